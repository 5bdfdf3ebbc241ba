const { existsSync, readFileSync, statSync } = require('node:fs');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const BUNDLE = join(__dirname, '../dist/bundle/main.js');

/** V8 accepts the bytecode of another Node build and then crashes, so a cache is named for the very file that made it. */
function binaryName() {
  try {
    const { dev, ino, size, ctimeMs } = statSync(process.execPath);
    return [process.version, dev, ino, size, ctimeMs].join('-');
  } catch {
    return `unknown-${process.pid}`;
  }
}

const CACHE = join(BUNDLE, `../${binaryName()}.cache`);

/** The bundled command line, with the bytecode that the build kept if this Node built it. */
function load() {
  const cachedData = existsSync(CACHE) ? readFileSync(CACHE) : undefined;
  const script = new Script(readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE, cachedData });
  const module = {};
  script.runInThisContext()(module, createRequire(BUNDLE), pathToFileURL(BUNDLE).href);
  return { main: module.exports.main, script };
}

module.exports = { CACHE, load };

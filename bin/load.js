import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath, URL } from 'node:url';
import { Script } from 'node:vm';

const BUNDLE = new URL('../dist/bundle/main.js', import.meta.url);

/** V8 accepts the bytecode of another Node build and then crashes, so a cache is named for the very file that made it. */
function binaryName() {
  try {
    const { dev, ino, size, ctimeMs } = statSync(process.execPath);
    return [process.version, dev, ino, size, ctimeMs].join('-');
  } catch {
    return `unknown-${process.pid}`;
  }
}

export const CACHE = new URL(`${binaryName()}.cache`, BUNDLE);

/** The bundled command line, with the bytecode that the build kept if this Node built it. */
export function load() {
  const cachedData = existsSync(CACHE) ? readFileSync(CACHE) : undefined;
  const script = new Script(readFileSync(BUNDLE, 'latin1'), { filename: fileURLToPath(BUNDLE), cachedData });
  const module = {};
  script.runInThisContext()(module, createRequire(BUNDLE), BUNDLE.href);
  return { main: module.exports.main, script };
}

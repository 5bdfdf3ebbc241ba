import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { URL } from 'node:url';
import { Script } from 'node:vm';

const BUNDLE = new URL('../dist/bundle/main.js', import.meta.url);
export const CACHE = new URL('../dist/bundle/main.cache', import.meta.url);

/** The bundled command line, with the bytecode that the build kept. V8 ignores a cache from another version. */
export function load() {
  const cachedData = existsSync(CACHE) ? readFileSync(CACHE) : undefined;
  const script = new Script(readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE.pathname, cachedData });
  const module = {};
  script.runInThisContext()(module, createRequire(BUNDLE), BUNDLE.href);
  return { main: module.exports.main, script };
}

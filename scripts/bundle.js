// Runs after tsc. Compiles the WebAssembly text, and bundles the command line: loading and compiling its
// modules one by one would take longer than settling a day.
import { isAscii } from 'node:buffer';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import binaryen from 'binaryen';
import { build } from 'esbuild';
import { CACHE, load } from '../bin/load.js';

// Node 20 does not inline WebAssembly's calls, and the sieve makes a dozen to a row.
binaryen.setAlwaysInlineMaxSize(400);
binaryen.setOptimizeLevel(3);
binaryen.setShrinkLevel(0);
const parts = ['imports', 'words', 'cells', 'skip', 'openings', 'stencils', 'sift'].map((name) =>
  readFileSync(`src/inputs/market/sieve/${name}.wat`, 'utf8'),
);
const sieve = binaryen.parseText(`(module ${parts.join('\n')})`);
sieve.setFeatures(binaryen.Features.SIMD128 | binaryen.Features.MutableGlobals);
if (!sieve.validate()) throw new Error("The sieve's WebAssembly is not valid");
sieve.optimize();
writeFileSync('dist/sieve.wasm', sieve.emitBinary());

rmSync('dist/bundle', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['dist/cli/main.js'],
  outfile: 'dist/bundle/main.js',
  bundle: true,
  format: 'cjs',
  platform: 'node',
  metafile: true,
  // Names and line breaks are kept, so that a stack trace can be read.
  minifyWhitespace: true,
  lineLimit: 200,
  // Rarely needed, and large.
  external: ['htmlparser2', 'jstat', 'ml-levenberg-marquardt', 'tinypool', 'undici', 'write-excel-file'],
  // bin/load.js supplies these.
  define: { 'import.meta.url': 'bundleUrl' },
  supported: { 'dynamic-import': false },
  banner: { js: '(function (module, require, bundleUrl) {' },
  footer: { js: '})' },
});

// It is loaded as Latin-1, which is faster. esbuild escapes strings, but not patterns or tagged templates.
if (!isAscii(readFileSync('dist/bundle/main.js')))
  throw new Error('dist/bundle/main.js is not ASCII; escape the character in src');

// V8 compiles a function when it is first called, so the cache is taken after a run on each kind of trades.
const { main, script } = load();
const [out, silent] = [mkdtempSync(join(tmpdir(), 'b3-settle-build-')), { write() {} }];
for (const args of [[], ['--only', 'DI1,DOL', '--trades', 'samples/inbox/b3/28-05-2025_NEGOCIOSAVISTA.zip']]) {
  const exit = await main(['run', 'samples/2025-05-28', ...args, '--out', out], {
    stdout: silent,
    stderr: silent,
  });
  if (exit !== 0) console.warn(`The sample day exited ${exit} while warming the cache`);
}
rmSync(out, { recursive: true });
writeFileSync(CACHE, script.createCachedData());

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const notices = [...packages].sort().map((folder) => {
  const { name, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : `${license} licence, by ${author}\n`}`;
});
writeFileSync('dist/bundle/LICENSES.txt', notices.join('\n---\n\n'));

// Runs after tsc. Compiles the WebAssembly text, and bundles the command line: loading and compiling its
// modules one by one would take longer than settling a day.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import binaryen from 'binaryen';
import { build } from 'esbuild';

// Node 20 does not inline WebAssembly's calls, and the scanner makes a dozen to a row.
binaryen.setAlwaysInlineMaxSize(400);
binaryen.setOptimizeLevel(3);
binaryen.setShrinkLevel(0);
const parts = ['imports', 'words', 'cells', 'row', 'skip', 'openings', 'stencils', 'scan'].map((name) =>
  readFileSync(`src/inputs/market/scanner/${name}.wat`, 'utf8'),
);
const scanner = binaryen.parseText(`(module ${parts.join('\n')})`);
scanner.setFeatures(binaryen.Features.SIMD128 | binaryen.Features.MutableGlobals);
if (!scanner.validate()) throw new Error("The scanner's WebAssembly is not valid");
scanner.optimize();
writeFileSync('dist/scanner.wasm', scanner.emitBinary());

rmSync('dist/bundle', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: ['dist/cli/main.js'],
  outfile: 'dist/bundle/main.cjs',
  bundle: true,
  format: 'cjs',
  platform: 'node',
  metafile: true,
  // Names and line breaks are kept, so that a stack trace can be read.
  minifyWhitespace: true,
  lineLimit: 200,
  // Rarely needed, and large.
  external: [
    'fflate',
    'htmlparser2',
    'jstat',
    'luxon',
    'ml-levenberg-marquardt',
    'saxes',
    'tinypool',
    'undici',
    'write-excel-file',
  ],
  define: { 'import.meta.url': 'bundleUrl' },
  supported: { 'dynamic-import': false },
  banner: { js: "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
});

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const notices = [...packages].sort().map((folder) => {
  const { name, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : `${license} licence, by ${author}\n`}`;
});
writeFileSync('dist/bundle/LICENSES.txt', notices.join('\n---\n\n'));

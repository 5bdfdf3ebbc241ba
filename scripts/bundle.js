// Runs after tsc. Compiles the tick sieve, and bundles the command line: loading its two hundred
// modules one by one would take longer than settling a day.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import loadWabt from 'wabt';

const sieve = (await loadWabt()).parseWat('sieve.wat', readFileSync('src/inputs/b3/ticks/sieve.wat', 'utf8'));
sieve.validate();
writeFileSync('dist/sieve.wasm', sieve.toBinary({}).buffer);

for (const stale of readdirSync('dist').filter((name) => name.startsWith('bundle-'))) rmSync(`dist/${stale}`);
const { metafile } = await build({
  entryPoints: ['dist/cli/main.js'],
  outdir: 'dist',
  entryNames: 'bundle-[name]',
  chunkNames: 'bundle-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  metafile: true,
  // Rarely needed, and large.
  external: ['read-excel-file', 'fflate', 'htmlparser2', 'jstat', 'tinypool'],
  banner: { js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);" },
});

const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
const notices = [...packages].sort().map((folder) => {
  const { name, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name}\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8') : `${license} licence, by ${author}\n`}`;
});
writeFileSync('dist/bundle-LICENSES.txt', notices.join('\n---\n\n'));

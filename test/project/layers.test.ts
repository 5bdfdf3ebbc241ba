import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from '../support/harness.js';

/** The rules that a small tree breaks, by the file that breaks them. */
function broken(files) {
  const cwd = folderWith(files);
  const args = ['src', '--config', resolve('.dependency-cruiser.js'), '--output-type', 'err'];
  const { status, stdout } = spawnSync(resolve('node_modules/.bin/depcruise'), args, { cwd, encoding: 'utf8' });
  return { status, rules: [...stdout.matchAll(/error (\S+): (\S+)/g)].map(([, rule, file]) => `${rule} ${file}`) };
}

const imports = (path) => `import type { A } from '${path}';\nexport type B = A;\n`;
const LEAF = 'export type A = string;\n';

it('lets a folder import from one before it', () => {
  expect(broken({ 'src/base/a.ts': LEAF, 'src/cli/b.ts': imports('../base/a.js') })).toEqual({
    status: 0,
    rules: [],
  });
});

it('fails each kind of forbidden import, even of a type alone', () => {
  const { status, rules } = broken({
    'src/pricing/contracts/dol.ts': LEAF,
    'src/pricing/engine/plan.ts': imports('../contracts/dol.js'),
    'src/inputs/books.ts': imports('../pricing/contracts/dol.js'),
    'src/tunnels/bands.ts': imports('node:fs'),
    'src/store/runs.ts': imports('node:https'),
    'src/loose/file.ts': imports('../pricing/contracts/dol.js'),
    'src/assembly/load.ts': imports('node:fs/promises'),
    'src/nightly/plan.ts': imports('node:fs'),
    'src/commands/run.ts': imports('./check/needs.js'),
    'src/commands/check/needs.ts': LEAF,
    'src/commands/check/check.ts': imports('./needs.js'),
    'src/day/a.ts': imports('./b.js'),
    'src/day/b.ts': imports('./a.js'),
  });
  expect(status).not.toBe(0);
  expect(rules.sort()).toEqual([
    'command-imports-command src/commands/run.ts',
    'in-no-layer src/loose/file.ts',
    'machine-only-at-the-ends src/tunnels/bands.ts',
    'network-only-in-fetch src/store/runs.ts',
    'no-cycle src/day/a.ts',
    'opens-no-path src/assembly/load.ts',
    'opens-no-path src/nightly/plan.ts',
    'reader-knows-no-pricing src/inputs/books.ts',
    'wrong-way src/pricing/engine/plan.ts',
  ]);
});

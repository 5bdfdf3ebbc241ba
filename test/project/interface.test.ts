import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const linesOf = (text) => text.trim().split('\n');
const now = linesOf(execFileSync('node_modules/.bin/tsx', ['scripts/interface.ts'], { encoding: 'utf8' }));
const isRequirement = (line) => line.endsWith(' required');

it.each(readdirSync('test/fixtures').filter((name) => name.startsWith('interface-')))(
  'keeps all of %s',
  (name) => {
    const released = linesOf(readFileSync(`test/fixtures/${name}`, 'utf8'));
    expect(released.filter((line) => !isRequirement(line) && !now.includes(line))).toEqual([]);

    const wasExported = (line) => released.includes(`export ${/^type (\w+)/.exec(line)[1]}`);
    const newlyRequired = now.filter(
      (line) => isRequirement(line) && wasExported(line) && !released.includes(line),
    );
    expect(newlyRequired).toEqual([]);
  },
);

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { scratch } from '../support/harness.js';

const date = '2025-05-28';

it('runs from its packed tarball in any folder, as a command and as a library', () => {
  const folder = scratch();
  const sh = (script, cwd = folder) => execFileSync('sh', ['-c', script], { cwd, encoding: 'utf8' });
  sh(`npm pack --ignore-scripts --silent --pack-destination '${folder}'`, '.');
  sh('tar xzf b3-settle-*.tgz');
  // Only the declared dependencies are linked in, so a missing one fails here.
  const { dependencies } = JSON.parse(sh('cat package/package.json'));
  mkdirSync(join(folder, 'node_modules'));
  for (const name of Object.keys(dependencies))
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name));
  symlinkSync(join(folder, 'package'), join(folder, 'node_modules', 'b3-settle'));

  expect(
    sh(`package/bin/b3-settle.js run package/samples/${date} --params package/params --only DI1 2>/dev/null`),
  ).toContain('15 of 15 maturities priced');
  expect(existsSync(join(folder, 'out', date, 'latest', 'report.html'))).toBe(true);
  const exported = sh(
    `node --input-type=module -e "console.log(Object.keys(await import('b3-settle')).join(' '))"`,
  );
  expect(exported.trim().split(' ')).toEqual(Object.keys(library).sort());
});

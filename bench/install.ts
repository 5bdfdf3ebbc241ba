import { execSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const DATA = 'bench/data';
const FOLDER = join(DATA, 'installed');

/** The product as a user gets it. */
export const PACKAGE = join(FOLDER, 'node_modules/b3-settle');

export const b3Settle = (...args: string[]): string[] => [join(PACKAGE, 'bin/b3-settle.js'), ...args];

/** Packs the build, and installs the tarball with its dependencies. */
export function install(): void {
  rmSync(PACKAGE, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(join(FOLDER, 'package.json'), '{ "private": true }\n');
  const tarball = execSync(`npm pack --ignore-scripts --silent --pack-destination ${FOLDER}`, {
    encoding: 'utf8',
  });
  execSync(`npm install --silent --prefer-offline --no-audit --no-package-lock ./${tarball.trim()}`, {
    cwd: FOLDER,
    stdio: 'inherit',
  });
}

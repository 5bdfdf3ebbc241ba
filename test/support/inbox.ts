import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CONTRACTS } from '../../scripts/samples/downloads.js';
import { drop } from '../../scripts/samples/inbox.js';
import { nightly } from '../../src/index.js';
import { cli, readCsv, scratch } from './harness.js';

/** An inbox and its results, for the contracts that public downloads can price. */
export function desk(...downloads) {
  const [inbox, out] = [scratch(), scratch()];
  // Each delivery is a minute later than the last, and all are long enough ago to be whole.
  let age = 100_000;
  const deliver = (...files) => drop(inbox, Object.assign({}, ...files), (age -= 60));
  const args = (date) => ['nightly', '--inbox', inbox, '--out', out, '--date', date, '--only', CONTRACTS.join()];
  deliver(...downloads);
  return {
    inbox,
    out,
    deliver,
    night: (date, options = {}) => nightly({ inbox, out, date, only: CONTRACTS, ...options }),
    command: (date, ...more) => cli([...args(date), ...more]),
    start(date) {
      const child = spawn(process.execPath, ['bin/b3-settle.js', ...args(date)], {
        stdio: ['ignore', 'pipe', 'ignore'],
      });
      return { child, ended: once(child, 'close') };
    },
    prices: (date) => readCsv(out, date, 'latest/settlements.csv'),
    runs: (date) => readdirSync(join(out, date)).filter((name) => name.startsWith('run-')),
  };
}

/** Changes if anything under the folder is written. */
export const snapshot = (folder) =>
  ['.', ...readdirSync(folder, { recursive: true })]
    .map((name) => `${name} ${statSync(join(folder, name)).mtimeMs}`)
    .sort();

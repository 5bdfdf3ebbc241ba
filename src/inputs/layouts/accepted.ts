import { quoted } from '../../base/wording.js';
import type { Acceptance } from '../../day/acceptance.js';
import { usersText } from '../cells/users-text.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRowsInOrder } from '../table/rows.js';

// Closed, because a misspelt contract column would accept the warning for every contract.
const LAYOUT = { name: 'accepted', required: ['code'], optional: ['contract', 'reason'], isClosed: true };

export async function readAccepted(sources: readonly Source[], reading: Reading): Promise<Acceptance[]> {
  const rows = await readRowsInOrder(sources, LAYOUT, reading, (row): [undefined, Acceptance[]] => {
    const code = row.text('code').toLowerCase();
    if (!/^[a-z]+(-[a-z]+)*$/.test(code))
      row.fail(`${quoted(code)} is not a warning's code; write it as the log does, as in no-offers`, 'code');
    const reason = row.has('reason') ? usersText(row, 'reason') : undefined;
    const contracts = row.optional('contract', 'code')?.split(/[\s,;]+/) ?? [undefined];
    return [undefined, contracts.map((contract) => ({ code, contract, reason }))];
  });
  return rows.flat();
}

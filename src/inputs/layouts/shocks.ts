// The shocks that make an option contract's tunnels. They have no sign, and the last three columns are optional.
//   contract,form,auction_low,auction_high,rejection_low,rejection_high,auction_width,rejection_width,pivot
//   PETR4,percent,10,20,40,50,0.05,0.20,
import { Decimal } from '../../base/decimal.js';
import { OPTION_TUNNELS, type Shocks, type Tunnel } from '../../tunnels/option-limits.js';
import { pivotIn } from '../cells/quotes.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRows } from '../table/rows.js';
import { optionContractOf } from './series.js';

export async function readShocks(sources: readonly Source[], reading: Reading): Promise<Map<string, Shocks>> {
  const sizes = OPTION_TUNNELS.flatMap((tunnel) => [`${tunnel}_low`, `${tunnel}_high`]);
  const widths = OPTION_TUNNELS.map((tunnel) => `${tunnel}_width`);
  const layout = {
    name: 'shocks',
    required: ['contract', 'form', ...sizes],
    optional: [...widths, 'pivot'],
    numbers: [...sizes, ...widths],
  };
  const rows = await readRows(sources, layout, reading, (row) => {
    const { code, on, underlying } = optionContractOf(row);
    const form = row.choice('form', { percent: 'percentual', absolute: 'absoluto' });
    if (underlying === 'rate-future' && form !== 'percent')
      row.fail(`${code}'s tunnels are percentages of its premium; write percent`, 'form');
    const size = (column: string): Decimal =>
      row.decimal(column).gte(0)
        ? row.decimal(column)
        : row.fail('a shock is a size, with no sign; remove the minus', column);
    const sized = (tunnel: Tunnel): Shocks['tunnels'][Tunnel] => ({
      low: size(`${tunnel}_low`),
      high: size(`${tunnel}_high`),
      width: row.has(`${tunnel}_width`) ? size(`${tunnel}_width`) : undefined,
    });
    const tunnels = { auction: sized('auction'), rejection: sized('rejection') };
    if (tunnels.rejection.low.lt(tunnels.auction.low) || tunnels.rejection.high.lt(tunnels.auction.high)) {
      row.fail(
        'the bands are inverted: a rejection shock is smaller than the auction shock; swap them',
        'rejection_low',
      );
    }
    const pivot = row.has('pivot') ? pivotIn(row, 'pivot', row.code('pivot'), on) : undefined;
    return [`the row of ${code}`, [code, { form, tunnels, pivot }] as const];
  });
  return new Map(rows);
}

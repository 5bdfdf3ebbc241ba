// Our own layout of a volatility surface, a row for each node. The delta is a call's, and both numbers are in percent.
//   contract,expiry,delta,volatility
//   DOL,2025-07-01,25,14.8
import type { SurfacePoint } from '../../options/surface.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRows } from '../table/rows.js';
import { optionContractOf, volatilityIn } from './series.js';

const LAYOUT = {
  name: 'surface',
  required: ['contract', 'expiry', 'delta', 'volatility'],
  // What `options --fit` writes beside them.
  optional: ['forward', 'forward_from', 'strikes', 'error', 'error_left_out'],
  numbers: ['delta', 'volatility'],
  isSmall: () => true,
};

export function readOwnSurface(sources: readonly Source[], reading: Reading): Promise<SurfacePoint[]> {
  return readRows(sources, LAYOUT, reading, (row) => {
    const contract = optionContractOf(row).code;
    const expiry = row.date('expiry');
    const delta = row.decimal('delta');
    if (delta.lt(1) || delta.gt(99))
      row.fail("the delta is a call's, in percent from 1 to 99; a 25-delta put is 75", 'delta');
    const point = {
      contract,
      expiry,
      delta: delta.div(100).toNumber(),
      volatility: volatilityIn(row).div(100).toNumber(),
      di1: /^DI1[A-Z]\d\d\b/.exec(row.optional('forward_from', 'code') ?? '')?.[0],
      place: row.place,
    };
    return [`delta ${delta.toFixed()} of ${contract} ${expiry}`, point];
  });
}

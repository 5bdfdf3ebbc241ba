import type { SurfacePoint } from '../../options/surface.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRows } from '../table/rows.js';
import { optionContractOf, volatilityIn } from './series.js';

export function readSurface(sources: readonly Source[], reading: Reading): Promise<SurfacePoint[]> {
  const layout = {
    name: 'surface',
    required: ['contract', 'expiry', 'delta', 'volatility'],
    // What `options --fit` writes beside them.
    optional: ['forward', 'forward_from', 'strikes', 'error', 'error_left_out'],
    numbers: ['delta', 'volatility'],
    isSmall: () => true,
  };
  return readRows(sources, layout, reading, (row) => {
    const [{ code: contract }, expiry, delta] = [optionContractOf(row), row.date('expiry'), row.decimal('delta')];
    if (delta.lt(1) || delta.gt(99))
      row.fail("the delta is a call's, in percent from 1 to 99; a 25-delta put is 75", 'delta');
    const point = {
      contract,
      expiry,
      delta: delta.div(100).toNumber(),
      volatility: volatilityIn(row).div(100).toNumber(),
    };
    return [`delta ${delta.toFixed()} of ${contract} ${expiry}`, point];
  });
}

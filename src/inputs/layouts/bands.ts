// The tunnels of futures: a row for each contract, or for each of its two groups. A band is a signed distance from the centre.
//   contract,form,bid_low,bid_high,ask_low,ask_high,auction_low,auction_high,pivots,daily_limit
//   BGI,additive,-6,3,-3,6,-1.5,1.5,1,5%
import { type Decimal, ONE } from '../../base/decimal.js';
import { didYouMean } from '../../base/wording.js';
import type { Catalogue } from '../../day/catalogue.js';
import { type Band, GOLD, legOfRoll, LIMIT_COLUMNS, type Limits, RETIRED, TUNNELS } from '../../tunnels/bands.js';
import { pivotIn } from '../cells/quotes.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { readRowsInOrder } from '../table/rows.js';

export function widthsIn(row: Row, form: Band['form']): Limits {
  const width = (column: string): Decimal => {
    if (row.isPercent(column) && form !== 'multiplicative')
      row.fail('a percentage needs the form multiplicative; change one of them', column);
    const value = row.decimal(column).div(row.isPercent(column) ? 100 : 1);
    return form === 'multiplicative' && value.abs().gte(ONE)
      ? row.fail('a multiplicative band is a fraction; write 0.02 or 2%', column)
      : value;
  };
  const tunnels = TUNNELS.filter((tunnel) => row.has(`${tunnel}_low`) || row.has(`${tunnel}_high`));
  return Object.fromEntries(
    tunnels.map((tunnel) => {
      const low = width(`${tunnel}_low`);
      const high = width(`${tunnel}_high`);
      if (low.gt(0) || high.lt(0))
        row.fail(
          `the ${tunnel} band is inverted or leaves out the centre; write the low one negative and the high one positive`,
          `${tunnel}_low`,
        );
      return [tunnel, { low, high }];
    }),
  );
}

function dailyLimitIn(row: Row, form: Band['form']): Band['dailyLimit'] {
  if (!row.has('daily_limit')) return undefined;
  if (GOLD.includes(row.code('contract')))
    row.fail('spot and forward gold have no settlement to measure it from; empty it', 'daily_limit');
  const size = row.positive('daily_limit');
  const isPercent = row.isPercent('daily_limit');
  if (isPercent || form !== 'multiplicative') return { size, isPercent };
  return size.lt(ONE)
    ? { size: size.times(100), isPercent: true }
    : row.fail('a multiplicative limit is a fraction; write 0.06 or 6%', 'daily_limit');
}

export async function readBands(
  sources: readonly Source[],
  catalogue: Catalogue,
  reading: Reading,
): Promise<Band[]> {
  const optional = [
    'pivots',
    'group',
    'max_quantity',
    'update_seconds',
    'update_percent',
    'pivot_days',
    'direct_without_auction',
    'daily_limit',
  ];
  const layout = {
    name: 'bands',
    required: ['contract', 'form', ...LIMIT_COLUMNS],
    optional,
    numbers: [...LIMIT_COLUMNS, 'update_percent', 'daily_limit'],
  };
  return readRowsInOrder(sources, layout, reading, (row) => {
    const contract = row.code('contract');
    if (
      !catalogue.contract(contract) &&
      ![...RETIRED, ...GOLD].includes(contract) &&
      !legOfRoll(catalogue, contract)
    ) {
      row.fail(
        `${contract} is not a known contract${didYouMean(contract, catalogue.codes)}; correct it or remove the row`,
        'contract',
      );
    }
    const form = row.choice('form', {
      additive: 'aditiva',
      multiplicative: 'multiplicativa',
      bp: 'bps pontosbase',
    });
    const group = row.has('group') ? row.choice('group', { liquid: 'liquidos', other: 'demais' }) : undefined;
    const pivots = (row.optional('pivots', 'code')?.split(/\s+/) ?? []).map((word) =>
      pivotIn(row, 'pivots', word, contract),
    );
    const updates = {
      updateSeconds: row.optional('update_seconds', 'positiveCount'),
      updatePercent: row.optional('update_percent', 'positive'),
    };
    const band = {
      contract,
      group,
      form,
      pivots,
      pivotDays: row.optional('pivot_days', 'count'),
      directWithoutAuction: row.optional('direct_without_auction', 'flag'),
      widths: widthsIn(row, form),
      maxQuantity: row.optional('max_quantity', 'positiveCount'),
      dailyLimit: dailyLimitIn(row, form),
      ...updates,
      place: row.place,
    };
    return [`the ${group ? `${group} ` : ''}band of ${contract}`, band];
  });
}

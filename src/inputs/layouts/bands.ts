import { type Decimal, ONE } from '../../base/decimal.js';
import { didYouMean, quoted } from '../../base/wording.js';
import type { Catalogue } from '../../day/catalogue.js';
import { parseFuture, parseRoll } from '../../instruments/ticker.js';
import { type Band, legOfRoll, LIMIT_COLUMNS, type Limits, RETIRED, TUNNELS } from '../../tunnels/bands.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { readRowsInOrder } from '../table/rows.js';

function widthsIn(row: Row, form: Band['form']): Limits {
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
      const [low, high] = [width(`${tunnel}_low`), width(`${tunnel}_high`)];
      if (low.gt(0) || high.lt(0))
        row.fail(
          `the ${tunnel} band is inverted or leaves out the centre; write the low one negative and the high one positive`,
          `${tunnel}_low`,
        );
      return [tunnel, { low, high }];
    }),
  );
}

export async function readBands(
  sources: readonly Source[],
  catalogue: Catalogue,
  reading: Reading,
): Promise<Band[]> {
  const optional = ['pivots', 'group', 'max_quantity', 'update_seconds', 'update_percent'];
  const layout = {
    name: 'bands',
    required: ['contract', 'form', ...LIMIT_COLUMNS],
    optional,
    numbers: [...LIMIT_COLUMNS, 'update_percent'],
  };
  return readRowsInOrder(sources, layout, reading, (row) => {
    const contract = row.code('contract');
    if (!catalogue.contract(contract) && !RETIRED.includes(contract) && !legOfRoll(catalogue, contract)) {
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
    const pivots = (row.optional('pivots', 'code')?.split(/\s+/) ?? []).map((pivot) =>
      pivot.length === 3 ? contract + pivot : pivot,
    );
    const stray = pivots.find((pivot) => (parseRoll(pivot) ?? parseFuture(pivot))?.code !== contract);
    if (stray)
      row.fail(
        `${quoted(stray)} is not a maturity of ${contract}; separate maturities by spaces, as in F27 F28`,
        'pivots',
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
      widths: widthsIn(row, form),
      maxQuantity: row.optional('max_quantity', 'positiveCount'),
      ...updates,
      place: row.place,
    };
    return [`the ${group ? `${group} ` : ''}band of ${contract}`, band];
  });
}

import { type Decimal, ONE } from '../decimal.js';
import type { Source } from '../inputs/files/source.js';
import type { Reading } from '../inputs/reading.js';
import type { Row } from '../inputs/table/row.js';
import { readRowsInOrder } from '../inputs/table/rows.js';
import type { Catalogue } from '../instruments/catalogue.js';
import { parseFuture, parseRoll } from '../instruments/ticker.js';
import type { Place } from '../problems.js';
import { didYouMean, quoted } from '../wording.js';

export interface Range {
  readonly low: Decimal;
  readonly high: Decimal;
}

const TUNNELS = ['bid', 'ask', 'auction'] as const;
export const LIMIT_COLUMNS = TUNNELS.flatMap((tunnel) => [`${tunnel}_low`, `${tunnel}_high`]);

/** Rejection tunnels for bids and for asks, and the auction tunnel. A contract may lack any of them. */
export type Limits = Readonly<Partial<Record<(typeof TUNNELS)[number], Range>>>;

export interface Band {
  readonly contract: string;
  /** `liquid` is the pivots and `other` the rest. The two differ in their auctions, and may in their bands. */
  readonly group?: 'liquid' | 'other';
  readonly form: 'additive' | 'multiplicative' | 'bp';
  readonly widths: Limits;
  /** Tickers. */
  readonly pivots: readonly string[];
  readonly maxQuantity?: number;
  readonly updateSeconds?: number;
  readonly updatePercent?: Decimal;
  readonly place: Place;
}

/** Circular 003/2011 has bands for these, though no settlement rule is held for them. */
const RETIRED = ['ISU', 'SOJ', 'CPG', 'OZ1'];
const ROLLS_OF_2011: Readonly<Record<string, string>> = { MR1: 'CCM', SR1: 'SOJ' };

export function legOfRoll(catalogue: Catalogue, code: string): string | undefined {
  return catalogue.contractOfRoll(code)?.code ?? ROLLS_OF_2011[code];
}

export function isInside(price: Decimal, range: Range | undefined): boolean {
  return !range || (price.gte(range.low) && price.lte(range.high));
}

/** Circular 003/2011, annex I. */
export function limitsAround(centre: Decimal, { form, widths }: Band): Limits {
  const limit = (width: Decimal): Decimal =>
    form === 'multiplicative'
      ? centre.plus(centre.abs().times(width))
      : centre.plus(form === 'bp' ? width.div(100) : width);
  return Object.fromEntries(
    Object.entries(widths).map(([tunnel, { low, high }]) => [tunnel, { low: limit(low), high: limit(high) }]),
  );
}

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

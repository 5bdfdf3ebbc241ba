import { Decimal, shown } from '../decimal.js';
import { maturityCode, parseFuture } from '../instruments/ticker.js';
import { type Indicator, indicatorLabel, Indicators } from '../market/indicators.js';
import { describePlace, type Place } from '../problems.js';
import { didYouMean, quoted } from '../wording.js';
import { readIndic } from './b3/indic.js';
import { readCentralBankSeries } from './central-bank.js';
import type { Source } from './files/source.js';
import { formatOf } from './formats.js';
import { implausibleIndicator, INDICATOR_KEYS, isSmallIndicator, type KeyKind } from './indicator-names.js';
import type { Reading } from './reading.js';
import type { Row } from './table/row.js';
import { type Layout, readTable } from './table/table.js';

export type IndicatorSink = (indicator: Indicator, place: Place) => void;

const nameOf = (row: Row): string => row.code('name').replace(/[\s-]+/g, '_');

const LAYOUT: Layout = {
  name: 'indicators',
  required: ['date', 'name', 'value'],
  optional: ['key'],
  numbers: ['value'],
  isSmall: (row) => isSmallIndicator(nameOf(row)),
};

const DAYS_PER: Readonly<Record<string, number>> = { '': 1, D: 1, W: 7, M: 30, Y: 360 };

function keyOf(row: Row, name: string, kind: KeyKind): string {
  if (kind === 'none') return row.has('key') ? row.fail(`${name} takes no key; empty it`, 'key') : '';
  if (!row.has('key'))
    row.fail(`${name} needs a key: its ${kind === 'name' ? 'index, share, contract or currency' : kind}`, 'key');
  const key = row.code('key');
  if (kind === 'tenor') {
    const [, n, unit = ''] =
      /^(\d{1,4})([DWMY]?)$/.exec(key === 'SW' ? '1W' : key) ??
      row.fail(`${quoted(key)} is not a tenor; write days (30) or 1W, 1M, 1Y`, 'key');
    return `${Number(n) * (DAYS_PER[unit] ?? 1)}`;
  }
  if (kind === 'name' || parseFuture(key)) return key;
  return name === 'NTNB'
    ? `DAP${maturityCode(row.month('key'))}`
    : row.fail(`${quoted(key)} is not a ticker; key ${name} by B3's, as in ISPH26`, 'key');
}

/** CME's `110'165` is 110 and 16½ thirty-seconds; a last digit of 2 or 7 is a quarter or three. */
function thirtySeconds(text: string): Decimal | undefined {
  const [, whole, parts, last = '0'] = /^(\d{2,3})['-]([0-2]\d|3[01])([0257+])?$/.exec(text) ?? [];
  const fraction = { '0': '0', '2': '0.25', '5': '0.5', '+': '0.5', '7': '0.75' }[last] ?? '0';
  return whole && parts ? new Decimal(parts).plus(fraction).div(32).plus(whole) : undefined;
}

function readOwnLayout(source: Source, reading: Reading, add: IndicatorSink): Promise<number> {
  return readTable(source, LAYOUT, reading, (row) => {
    const name = nameOf(row);
    const kind = INDICATOR_KEYS.get(name);
    if (!kind) {
      const hint = didYouMean(name, [...INDICATOR_KEYS.keys()]);
      return reading.findings.warn(
        'unknown-indicator',
        `${source.name}: the indicator ${quoted(name)} is not known${hint}, and is ignored`,
      );
    }
    const [date, key] = [row.date('date'), keyOf(row, name, kind)];
    const value = (key.startsWith('T10') && thirtySeconds(row.text('value'))) || row.decimal('value');
    add({ name, key, value, date: name === 'IPCA' ? `${date.slice(0, 8)}01` : date }, row.place);
  });
}

/** From our own layout, B3's Indic.txt or the central bank's exports. Files may overlap where they agree. */
export async function readIndicators(
  sources: readonly Source[],
  reading: Reading,
  beneath?: Indicators,
): Promise<Indicators> {
  const indicators = new Indicators(beneath);
  const seen = new Map<string, { value: Decimal; place: Place }>();
  const add: IndicatorSink = (indicator, place) => {
    const { name, date, key, value } = indicator;
    const label = indicatorLabel(name, date, key);
    const first = seen.get(label);
    const clash = first && !(first.value.eq(value) && first.place.file !== place.file) && first;
    const problem = clash
      ? `${label} is also at ${describePlace(clash.place)}, as ${shown(clash.value)}; keep one of the two rows`
      : implausibleIndicator(name, value);
    if (problem) return reading.findings.problem({ ...place, column: 'value' }, problem);
    seen.set(label, { value, place });
    indicators.set(indicator);
  };
  await reading.findings.each(sources, (source) => {
    const format = formatOf(source);
    return (format === 'indic' ? readIndic : format === 'central-bank' ? readCentralBankSeries : readOwnLayout)(
      source,
      reading,
      add,
    );
  });
  return indicators;
}

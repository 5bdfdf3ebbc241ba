// Our own layout of indicators. The key tells apart the figures that one name has on one day:
//
//   date,name,value,key
//   2025-02-03,FOREIGN_SETTLEMENT,6022.25,ISPH25
import { Decimal } from '../../base/decimal.js';
import { didYouMean, quoted } from '../../base/wording.js';
import { hasOwnFigure, INDICATOR_KEYS, isSmallIndicator, type KeyKind } from '../../day/indicator-names.js';
import { maturityCode, parseFuture } from '../../instruments/ticker.js';
import { usersText } from '../cells/users-text.js';
import type { Source } from '../files/source.js';
import type { IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import { type Layout, readTable } from '../table/table.js';

const nameOf = (row: Row): string => row.code('name').replace(/[\s-]+/g, '_');

const LAYOUT: Layout = {
  name: 'indicators',
  required: ['date', 'name', 'value'],
  // A stored run writes `unconfirmed`, so that a figure from one of B3's codes still warns when it is used again.
  optional: ['key', 'inbox_file', 'unconfirmed'],
  numbers: ['value'],
  isSmall: (row) => isSmallIndicator(nameOf(row)),
};

const DAYS_PER: Readonly<Record<string, number>> = { '': 1, D: 1, W: 7, M: 30, Y: 360 };

function keyOf(row: Row, name: string, kind: KeyKind): string {
  if (row.has('key') && hasOwnFigure(name, row.code('key'))) return row.code('key');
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
  if (kind === 'name' || parseFuture(key) || (name === 'OPEN_INTEREST' && /^\w+\*$/.test(key))) return key;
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

export function readOwnIndicators(source: Source, reading: Reading, add: IndicatorSink): Promise<number> {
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
    const date = row.date('date');
    const key = keyOf(row, name, kind);
    const unconfirmed = row.optional('unconfirmed', 'text');
    const value = (key.startsWith('T10') && thirtySeconds(row.text('value'))) || row.decimal('value');
    add(
      {
        ...(row.has('inbox_file') && { source: usersText(row, 'inbox_file') }),
        name,
        key,
        value,
        date: name === 'IPCA' ? `${date.slice(0, 8)}01` : date,
        ...(unconfirmed && { unconfirmed }),
      },
      row.place,
    );
  });
}

// Applies an entry of layouts.yaml to the cells of one file, so that its reader sees our own layout.
import { memoized } from '../../base/collections.js';
import { calendarsOn } from '../../calendar/calendars.js';
import type { IsoDate } from '../../calendar/date.js';
import { Catalogue } from '../../day/catalogue.js';
import type { Reading } from '../reading.js';
import { indexOfHeading } from '../table/columns.js';
import { type Cell, isFaulty, textOf } from '../table/grid.js';
import { ifSound, type Row, type Translation } from '../table/row.js';
import type { Mapping } from './mapping.js';
import { looksLikeSymbol, withTwoDigitYear } from './tickers.js';
import { dateInFormat, offsetOfZone, timeInFormat } from './times.js';
import { matches, rewritten } from './wildcards.js';

/** The symbol of every row of a file that has no ticker column: the entry's own, or one from the file's name. */
export function fixedSymbol({ ticker, starred = '', tickers }: Mapping): string | undefined {
  return ticker ?? (looksLikeSymbol(rewritten(starred, tickers).toUpperCase()) ? starred : undefined);
}

/** The day that the file's rows should be of. A prior's is the trading day before. */
function dayOfRows({ input }: Mapping, { date, closures }: Reading): IsoDate | undefined {
  return date && input === 'prior' ? calendarsOn(date, closures).trading.previous(date) : date;
}

function dateOfRow(row: Row): IsoDate | undefined {
  if (row.hasColumn('date')) return ifSound(() => row.optional('date', 'date'));
  return row.has('time') ? ifSound(() => row.moment('time').date) : undefined;
}

export function translationFor(
  mapping: Mapping,
  headings: readonly string[],
  columns: ReadonlyMap<string, number>,
  reading: Reading,
): Translation {
  const { timeFormat, dateFormat, zone } = mapping;
  const day = dayOfRows(mapping, reading);
  const catalogueOn = memoized((date: IsoDate) => new Catalogue(date, calendarsOn(date, reading.closures)));
  const conditions = mapping.where.map(({ heading, patterns }) => ({
    index: indexOfHeading(heading, headings),
    accepts: memoized((text: string) => patterns.some((pattern) => matches(pattern, text))),
  }));
  const meanings = new Map(
    [...mapping.values].map(([column, rewrites]) => [
      column,
      memoized((text: string) => rewritten(text, rewrites)),
    ]),
  );
  const renamed = memoized((symbol: string) => rewritten(symbol, mapping.tickers));
  const dateColumn = mapping.skipsOtherDays && day ? (columns.get('date') ?? columns.get('time')) : undefined;

  return {
    symbol: fixedSymbol(mapping),
    filtered: conditions.map(({ index }) => index),
    excludedBy(row: Row, cells: readonly Cell[]): number | undefined {
      const failed = conditions.find(({ index, accepts }) => !accepts(textOf(cells[index])));
      if (failed) return failed.index;
      return dateColumn !== undefined && (dateOfRow(row) ?? day) !== day ? dateColumn : undefined;
    },
    cell(column: string, cell: Cell | undefined): Cell | undefined {
      const meaning = isFaulty(cell) ? undefined : meanings.get(column)?.(textOf(cell));
      return meaning === undefined || meaning === textOf(cell) ? cell : meaning;
    },
    renamed,
    withFullYear(symbol: string, row: Row): string {
      if (/[A-Z]\d\d$/.test(symbol)) return symbol;
      const date = day ?? dateOfRow(row);
      return date ? withTwoDigitYear(symbol, catalogueOn(date)) : symbol;
    },
    time:
      timeFormat === undefined
        ? undefined
        : { format: timeFormat, read: (text) => timeInFormat(text, timeFormat) },
    date:
      dateFormat === undefined
        ? undefined
        : { format: dateFormat, read: memoized((text: string) => dateInFormat(text, dateFormat)) },
    offset: zone === undefined ? undefined : (date, time) => offsetOfZone(zone, date, time),
  };
}

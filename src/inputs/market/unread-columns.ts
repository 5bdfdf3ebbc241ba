// A column that no layout reads may still say which rows count: a date under a heading that we do not know, or a type that
// marks quotes or cancellations among the trades. The first rows show which columns to watch, and then every value is seen.
import type { Findings } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { folded } from '../table/columns.js';
import { parseDate } from '../table/moments.js';
import { ifSound, type Row } from '../table/row.js';
import { firstRows, type Table } from '../table/table.js';
import type { PlannedColumn } from './plan.js';

/** A date, with a space before it or a separator after. */
const DATE_BYTES = 11;
const OTHER_DATES = /venc|expir|matur|liquida|settl|entrega|deliver/;
const KIND_HEADINGS = /type|tipo|event|status|situacao|action|^acao/;

const KINDS = {
  trade: /^(trades?|negocio|last|fill)$/,
  quote: /^((best)?(bid|ask|offer)|quote|oferta(de)?(compra|venda)?|bidbest|askbest)$/,
  cancellation: /^(trade|negocio)?(cancel|bust|delet|exclu|anulad)/,
};
type RowKind = keyof typeof KINDS;

function dateIn(text: string): IsoDate | undefined {
  const date = parseDate(/^(\d{8}(?!\d)|\d{1,4}[-/.]\d\d?[-/.]\d{1,4})/.exec(text)?.[0] ?? '');
  return date?.startsWith('20') ? date : undefined;
}

function kindOf(text: string): RowKind | undefined {
  const word = folded(text);
  return (Object.keys(KINDS) as RowKind[]).find((kind) => KINDS[kind].test(word));
}

interface Watched {
  readonly index: number;
  readonly heading: string;
  readonly holds: 'dates' | 'kinds';
  /** The first row of each date or kind. */
  readonly firsts: Map<string, { readonly text: string; readonly line: number }>;
}

const CURE_OF_IGNORING = 'If it does not, list it under "ignore" in layouts.yaml';

export class UnreadColumns {
  private constructor(
    private readonly table: Table,
    private readonly watched: readonly Watched[],
  ) {}

  /** `read` are the places of any columns that the reader has a use for after all. */
  static async of(table: Table, today: IsoDate, read: readonly number[] = []): Promise<UnreadColumns> {
    const { ignored, headings, columns } = table.header;
    const unread = ignored.filter((index) => !read.includes(index));
    const rows = unread.length > 0 ? await firstRows(table) : [];
    const isDated =
      columns.has('date') ||
      rows.some((row) =>
        ['time', 'modified'].some((name) => row.has(name) && ifSound(() => row.moment(name, today).isDated)),
      );
    const watched = unread.flatMap((index): Watched[] => {
      const heading = headings[index] ?? '';
      const texts = rows.map((row) => row.textAt(index)).filter(Boolean);
      const column = { index, heading, firsts: new Map() };
      if (texts.length > 0 && texts.every(dateIn))
        return isDated || OTHER_DATES.test(folded(heading)) ? [] : [{ ...column, holds: 'dates' }];
      return KIND_HEADINGS.test(folded(heading)) || texts.some(kindOf) ? [{ ...column, holds: 'kinds' }] : [];
    });
    return new UnreadColumns(table, watched);
  }

  /** The scanner hands over the first row with each value. */
  get planned(): [number, PlannedColumn][] {
    return this.watched.map(({ index, holds }) => [
      index,
      { kind: 'word', prefix: holds === 'dates' ? DATE_BYTES : undefined, explain: () => ({}) },
    ]);
  }

  see(row: Row): void {
    for (const { index, holds, firsts } of this.watched) {
      const text = row.textAt(index);
      const key = holds === 'dates' ? dateIn(text) : kindOf(text);
      if (key !== undefined && !firsts.has(key)) firsts.set(key, { text, line: row.line });
    }
  }

  private reportDates({ heading, firsts }: Watched, today: IsoDate, findings: Findings): void {
    const { file } = this.table.sheet;
    const [date, first] = [...firsts].find(([each]) => each !== today) ?? [];
    if (date === undefined || !first) return;
    const cure = `If it is the date of each row, rename it to date. ${CURE_OF_IGNORING}`;
    if (firsts.has(today))
      findings.problem(
        { file, line: first.line, column: heading },
        `the column ${quoted(heading)} is not read, but it has ${date} here and ${today} elsewhere, so the file may mix days. ${cure}`,
      );
    // Later dates alone are expiries or the like.
    else if ([...firsts.keys()].some((each) => each < today))
      findings.warn(
        'unknown-column',
        `${file}:${first.line}: the column ${quoted(heading)} is not read, but it has ${date} and never ${today}. ${cure}`,
      );
  }

  private reportKinds({ heading, firsts }: Watched, findings: Findings): void {
    const { file } = this.table.sheet;
    const isTrades = this.table.layout.name === 'trades';
    const [trade, quote, cancellation] = ['trade', 'quote', 'cancellation'].map((kind) => firsts.get(kind));
    const stranger = isTrades ? (cancellation ?? quote) : (cancellation ?? trade);
    if (!stranger) return;
    const message = `the column ${quoted(heading)} is not read, but it marks this row as ${quoted(stranger.text)}. If it says which rows count, leave the others out, or select with "where" in layouts.yaml. ${CURE_OF_IGNORING}`;
    // Bids and asks alone may be the side that each trade hit.
    if (stranger === quote && !trade) findings.warn('unknown-column', `${file}:${stranger.line}: ${message}`);
    else findings.problem({ file, line: stranger.line, column: heading }, message);
  }

  report(today: IsoDate, findings: Findings): void {
    for (const column of this.watched) {
      if (column.holds === 'dates') this.reportDates(column, today, findings);
      else this.reportKinds(column, findings);
    }
  }
}

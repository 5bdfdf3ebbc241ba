// What the columns of a file of trades say about each trade, as its flags.
import { FLAG } from '../../day/trade.js';
import { folded } from '../table/columns.js';
import type { Header } from '../table/header.js';
import type { Row } from '../table/row.js';

const PHASES = { regular: 'normal continuo', call: 'leilao fechamento' };

/** By the name of the column. An empty cell says nothing. */
export const MARK_READERS: Readonly<Record<string, (row: Row) => number>> = {
  phase: (row) => (row.has('phase') ? FLAG[row.choice('phase', PHASES)] : 0),
  direct: (row) => (row.has('direct') ? (row.flag('direct') ? FLAG.direct : FLAG.indirect) : 0),
  auction: (row) => (row.optional('auction', 'flag') ? FLAG.auction : 0),
};

/** Nelogica's Profit names the side that took each trade, or else says that it was an auction or a direct trade. */
const PROFIT_MARKS: Readonly<Partial<Record<string, number>>> = {
  comprador: FLAG.regular | FLAG.indirect,
  vendedor: FLAG.regular | FLAG.indirect,
  rlp: FLAG.regular | FLAG.indirect,
  direto: FLAG.regular | FLAG.direct,
  leilao: FLAG.call | FLAG.indirect,
};

/** The place of Profit's column of marks, in a list of one, if this is an export of Profit's. */
export function profitColumn({ columns, headings, ignored }: Header): number[] {
  const isProfit = /^(agente)?comprador$/.test(folded(headings[columns.get('buyer') ?? -1] ?? ''));
  if (!isProfit || columns.has('phase') || columns.has('direct')) return [];
  return ignored.filter((index) => /^(tipo|agressor)$/.test(folded(headings[index] ?? ''))).slice(0, 1);
}

export function profitFlags(row: Row, index: number): number {
  const word = folded(row.textAt(index));
  return Object.hasOwn(PROFIT_MARKS, word) ? (PROFIT_MARKS[word] ?? 0) : 0;
}

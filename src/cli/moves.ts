import type { Move } from '../desk/moves.js';
import { aligned, withSign } from '../outputs/text.js';

/** The table of what a change moved, or nothing if it moved nothing. */
export function moveLines(moves: readonly Move[]): string[] {
  const rows = moves.map(({ ticker, before, after, change = '', reais = '' }) => [
    ticker,
    ...[before, after].flatMap(({ settlement = '', procedure }) => [settlement, procedure]),
    withSign(change),
    withSign(reais),
  ]);
  const head = ['Ticker', 'Before', 'By', 'After', 'By', 'Change', 'R$ a contract'];
  return rows.length > 0
    ? ['', ...aligned([head, ...rows], [1, 3, 5, 6]), '', 'Reais are for whoever is long the price or the PU.']
    : [];
}

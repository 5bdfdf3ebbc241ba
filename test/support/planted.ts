import { stringify } from 'csv-stringify/sync';
import { replay } from '../../src/index.js';
import { fileWith, scratch } from './harness.js';

/**
 * Moves some published prices, replays, and tells how many of them were wrongly called explained.
 * `shift` gives a row's changed cells, or nothing to leave it alone.
 */
export async function replayPlanted(rows, shift, options = {}) {
  const planted = new Set();
  const changed = rows.map((row, i) => {
    const cells = shift(row, i);
    if (cells) planted.add(`${row.date} ${row.ticker}`);
    return { ...row, ...cells };
  });
  const published = [fileWith(stringify(changed, { header: true }), 'published.csv')];
  const result = await replay({ published, out: scratch(), ...options });
  const errors = result.rows.filter(
    ({ date, ticker, status }) => status === 'differs' && planted.has(`${date} ${ticker}`),
  );
  return { errors: errors.length, explained: errors.filter(({ explained }) => explained === 'yes').length };
}

import { unsafeUniformIntDistribution, xoroshiro128plus } from 'pure-rand';
import { join } from 'node:path';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { fileWith, folderWith, scratch } from '../support/harness.js';

/** The annex that the synthetic days obey, and that calibrate is never shown. */
export const HIDDEN = {
  window: ['15:35:00', '15:45:00'],
  call: ['15:10:00', '15:15:00'],
  quantity: 150,
  spread: 7,
};

const DI1 = 'F26 N26 F27 N27 F28 N28 F29 N29 F30 N30 F31'.split(' ').map((code) => `DI1${code}`);

/**
 * A month of synthetic days with the prices that the hidden annex gives, worked out in whole thousandths apart from
 * the engine. Januaries are liquid and all move alike. A July has P1, P2, or else their change.
 */
export function hiddenMarket(from, to) {
  const generator = xoroshiro128plus(7);
  const between = (low, high) => unsafeUniformIntDistribution(low, high, generator);
  const rate = (thousandths) => (thousandths / 1000).toFixed(3);
  const [data, published] = [scratch(), ['date,ticker,settlement']];
  let level = 14_000;
  for (const date of calendarsOn(to).trading.between(from, to)) {
    const [prior, trades, books] = [[], [], []];
    const move = between(-40, 40);
    level += move;
    DI1.forEach((ticker, i) => {
      const onCurve = level + 100 * i;
      // Two trades, off by amounts that cancel, at the two ends of the window.
      const half = i % 2 === 0 ? 500 : between(50, 85);
      const [centre, gap] = [onCurve + (i % 2) * between(3, 9), between(15, 60)];
      for (const [time, offset, quantity] of [
        ['15:33:30', between(60, 300), 80],
        ['15:35:20', -gap, half],
        ['15:44:40', gap, half],
        ['15:46:30', between(60, 300), 80],
        ['16:12:00', between(60, 300), 500],
      ])
        trades.push(`${ticker},${time},${rate(centre + Number(offset))},${quantity}`);
      // The book holds the curve between its sides, so it bounds nothing.
      const [width, mid] = [10 * between(5, 10), onCurve - between(3, 9)];
      const price = 2 * half >= HIDDEN.quantity ? centre : width <= 10 * HIDDEN.spread ? mid : onCurve;
      books.push(
        `${ticker},15:00:00,bid,${rate(mid - width / 2)},900`,
        `${ticker},15:00:00,ask,${rate(mid + width / 2)},900`,
      );
      prior.push(`${ticker},${rate(onCurve - move)}`);
      published.push(`${date},${ticker},${rate(price)}`);
    });
    const frc = (between(500, 600) / 100).toFixed(2);
    trades.push(
      `FRCF26,14:00:00,4.10,200`,
      `FRCF26,15:09:30,4.20,200`,
      `FRCF26,15:14:58,${frc},900`,
      `FRCF26,16:03:00,4.30,200`,
    );
    published.push(`${date},FRCF26,${frc}`);
    folderWith(
      { prior: [...prior, 'FRCF26,5.5'].join('\n'), trades: trades.join('\n'), books: books.join('\n') },
      join(data, date),
    );
  }
  return { data, published: [fileWith(published.join('\n'))] };
}

import { describe, expect, it } from 'vitest';
import { NARROW, tunnels } from './board.js';

describe('a session', () => {
  const play = (events, band = ',100', more = {}) =>
    tunnels({ prior: 'CCMH25,10 | CCMK25,11', bands: `CCM,${NARROW},H25${band}`, events, ...more });
  const results = (rows, event) =>
    rows.filter((row) => row.event === event).map(({ time, result }) => `${time.slice(0, 8)} ${result}`);
  const start = (ticker = 'CCMH25', price = 10.3) =>
    `09:59:00,${ticker},ask,${price},10 | 10:00:00,${ticker},bid,${price},5`;

  it('accepts, rejects by price or quantity, or starts an auction', async () => {
    const orders = [
      'bid,8.50,100',
      'bid,8.49,1',
      'bid,10.51,1',
      'ask,9.49,1',
      'ask,11.50,101',
      'ask,10.20,1',
      'bid,10.50,1',
      'ask,10.45,1',
      'bid,10.45,1',
    ];
    const rows = (await play(orders.map((order, i) => `10:00:0${i},CCMH25,${order}`).join(' | '))).filter(
      ({ event }) => event === 'order',
    );
    expect(rows.map(({ result }) => result)).toEqual([
      'accepted',
      'rejected-price',
      'rejected-price',
      'rejected-price',
      'rejected-quantity',
      'accepted',
      'accepted',
      'accepted',
      'auction',
    ]);
  });

  it('moves the centre on the interval, or sooner on the percentage', async () => {
    const rows = await play(
      '10:00:00,CCMH25,,,,10.05 | 10:01:10,CCMH25,,,,10.10 | 10:01:20,CCMH25,,,,10.20',
      ',100,60,1',
    );
    expect(rows.map(({ time, ticker, centre }) => `${time.slice(3, 8)} ${ticker} ${centre}`)).toEqual([
      '01:00 CCMH25 10.05',
      '01:00 CCMK25 11.05',
      '01:20 CCMH25 10.20',
      '01:20 CCMK25 11.20',
    ]);
  });

  it('closes an auction at the one price that trades the most', async () => {
    // At 10.25, 10.30 and 10.40 the bids take 35, 35 and 30, and the asks give 8, 18 and 38.
    const rows = await play(
      `${start()} | 10:00:05,CCMH25,bid,10.40,30 | 10:00:06,CCMH25,ask,10.25,8 | 10:00:07,CCMH25,ask,10.40,20`,
    );
    expect(rows.find(({ result }) => result === 'closed')).toMatchObject({
      time: '10:01:00.000',
      price: '10.40',
      quantity: '30',
    });
  });

  const late = (ticker, price, times) =>
    `${start(ticker, price)} | ${times.map((time) => `${time},${ticker},bid,${price},1`).join(' | ')}`;

  it('extends a liquid auction twice by 30 seconds, and then ends it at a seeded random time', async () => {
    const events = late('CCMH25', 10.3, ['10:00:44', '10:00:45', '10:01:20', '10:01:59']);
    const end = async (seed) =>
      (await play(events, ',100', { seed })).find(({ result }) => result === 'closed').time;
    expect(results(await play(events), 'auction').slice(0, 3)).toEqual([
      '10:00:45 extended',
      '10:01:20 extended',
      '10:01:59 extended',
    ]);
    const ends = await Promise.all([1, 1, 2, 3].map(end));
    expect([new Set(ends).size, ends.every((time) => time > '10:02:00.000' && time <= '10:02:30.000')]).toEqual([
      3,
      true,
    ]);
  });

  it('gives a less liquid auction two minutes and three extensions of one, and ignores an order that changes nothing', async () => {
    const rows = await play(
      `${late('CCMK25', 11.3, ['10:01:30', '10:02:45', '10:03:59'])} | 10:04:50,CCMK25,bid,10,1`,
    );
    expect(results(rows, 'auction')).toEqual([
      '10:01:30 extended',
      '10:02:45 extended',
      '10:03:59 extended',
      '10:05:00 closed',
    ]);
  });
});

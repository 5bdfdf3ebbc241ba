import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Tape } from '../../src/day/tape.js';
import { TradeList } from '../../src/day/trade-list.js';
import { FLAG } from '../../src/day/trade.js';

const instant = fc.integer({ min: 0, max: 40 });
const listed = (rows) => rows.map((row, i) => ({ ...row, price: 1, quantity: 1, id: i, line: i + 2 }));

it('gives the trades from the start of a period to just before its end, in order of time or not', () => {
  const times = fc.array(instant, { maxLength: 200, size: 'max' });
  const isRight = fc.property(times, fc.boolean(), instant, instant, (all, isInOrder, start, end) => {
    const trades = listed((isInOrder ? all.toSorted((a, b) => a - b) : all).map((time) => ({ time, flags: 0 })));
    expect(TradeList.of(trades).filter(() => true, { period: { start, end } })).toEqual(
      trades.filter(({ time }) => time >= start && time < end),
    );
  });
  fc.assert(isRight, { seed: 14, numRuns: 300 });
});

it('counts a trade marked as the call however late it is, and no other late one', () => {
  const rows = [
    [9, FLAG.call],
    [10, 0],
    [20, 0],
    [30, FLAG.call],
  ].map(([time, flags]) => ({ time, flags }));
  const tape = new Tape();
  tape.byTicker.set('FRCF27', { list: TradeList.of(listed(rows)), cancelled: new Map() });
  const timesOf = (of) => tape.select('FRCF27', { period: { start: 10, end: 20 }, of }).map(({ time }) => time);
  expect([timesOf('call'), timesOf('all')]).toEqual([[10, 30], [10]]);
});

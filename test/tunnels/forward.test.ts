import { describe, expect, it } from 'vitest';
import { forwardTunnels } from '../../src/index.js';
import { DAY, FLAT } from '../support/examples.js';
import { fileWith, problemsOf } from '../support/harness.js';

const play = async (events, options = {}) =>
  (
    await forwardTunnels({
      date: DAY,
      events: fileWith(
        `ticker,event,price,low,high,rate,days | ${events.map((event) => `PETR4,${event}`).join(' | ')}`,
      ),
      ...options,
    })
  ).rows;
const states = (rows) =>
  rows.map(({ price_high, price_low, result = '' }) => `${price_high} ${price_low} ${result}`.trim());

describe('circular 039/2017, annex III', () => {
  it('gives its automatic sequence', async () => {
    const rows = await play([
      'trade,12.78',
      'trade,12.81',
      'declaration,12.75',
      'declaration,12.86',
      'trade,12.73',
      'declaration,12.75',
    ]);
    expect(states(rows)).toEqual([
      '12.78 12.78',
      '12.81 12.78',
      '12.81 12.78 rejected-price',
      '12.81 12.78 rejected-price',
      '12.81 12.73',
      '12.81 12.73 accepted',
    ]);
  });

  it('gives its manual sequence, whatever the cash market does until the limits are automatic again', async () => {
    const rows = await play([
      'manual,,12.72,12.85',
      'declaration,12.86',
      'declaration,12.75',
      'trade,13.00',
      'automatic',
    ]);
    expect(states(rows)).toEqual([
      '12.85 12.72',
      '12.85 12.72 rejected-price',
      '12.85 12.72 accepted',
      '12.85 12.72',
      '13.00 13.00',
    ]);
  });

  it("holds the rate to yesterday's curve plus the margins", async () => {
    // A day's DI is 1.14^(21/252/33); over 30 days, less 0.005% and plus 0.01% a day.
    const options = {
      prior: fileWith(`ticker,settlement | ${FLAT.given}`),
      maxPremium: '0.01',
      maxDiscount: '0.005',
    };
    const rows = await play(
      ['trade,10', ...[0.84, 0.85, 1.3, 1.31].map((rate) => `declaration,10,,,${rate},30`)],
      options,
    );
    expect(rows[1]).toMatchObject({ rate_low: '0.846245', rate_high: '1.300913' });
    expect(rows.slice(1).map(({ result }) => result)).toEqual([
      'rejected-rate',
      'accepted',
      'accepted',
      'rejected-rate',
    ]);
  });

  it('refuses inverted limits, and a rate that it cannot judge', async () => {
    expect(await problemsOf(play(['manual,,13,12']))).toEqual([expect.stringMatching(/inverted/)]);
    expect(await problemsOf(play(['declaration,10,,,1,30']))).toEqual([
      expect.stringMatching(/needs --prior or a stored run, --max-premium/),
    ]);
  });
});

import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import * as library from '../../src/index.js';
import { problemsOf, scratch } from '../support/harness.js';

const { businessDays, expiry, puToRate, rateToPu, run, settle } = library;

describe('settle', () => {
  const day = {
    date: '2025-05-29',
    trades: [
      { ticker: 'DI1F27', time: '16:12:00', price: '14.050', quantity: 500 },
      { ticker: 'DI1F27', time: '16:13:00', price: 14.08, quantity: 250 },
    ],
    prior: [{ ticker: 'DI1F27', settlement: '14.020' }],
  };

  it('prices rows with the packaged annex', async () => {
    // Model-labelled: (14.05 × 500 + 14.08 × 250) / 750.
    expect((await settle(day)).settlements).toMatchObject([
      { ticker: 'DI1F27', settlement: '14.060', procedure: 'P1' },
    ]);
  });

  it('makes the checks of run, and names the row', async () => {
    const trades = [day.trades[0], { ...day.trades[1], price: '0.1408' }];
    expect(await problemsOf(settle({ ...day, trades }))).toEqual([
      expect.stringMatching(/^trades:3 \(price\): 0.1408 looks like a fraction/),
    ]);
    expect(await problemsOf(settle({ ...day, strict: true }))).toContainEqual(
      expect.stringContaining('assumed-annex'),
    );
    expect(await problemsOf(settle({ ...day, only: [] }))).toEqual([expect.stringContaining('names no contract')]);
  });

  it('refuses a path in place of an input, and has no prices on a holiday', async () => {
    expect(await problemsOf(settle({ ...day, trades: 'trades.csv' }))).toEqual([
      expect.stringContaining('the option trades must be'),
    ]);
    expect(await settle({ ...day, date: '2025-05-01' })).toMatchObject({ isTradingDay: false, settlements: [] });
  });
});

describe('an option', () => {
  const functions = Object.entries(library).filter(([name]) => !['InputError', 'failsOn'].includes(name));

  it.each(functions)('that %s does not know is refused by name', async (_, call) => {
    const problems = await problemsOf(Promise.resolve().then(() => call({ noSuchOption: true })));
    expect(problems[0]).toContain('"noSuchOption" is not an option');
  });

  it.each([
    [{ overrides: ['desk.csv'] }, /"overrides" is not an option/],
    [{ only: 'DI1' }, /the option only must be a list of texts, not "DI1"/],
    [{ strict: 'false' }, /the option strict must be true or false/],
    [{ inputs: { override: ['desk.csv'] } }, /"override" is not an option \(did you mean overrides\?\)/],
  ])('such as %j stores nothing', async (options, message) => {
    const out = scratch();
    expect(await problemsOf(run({ folder: 'samples/2025-05-28', out, ...options }))).toEqual([
      expect.stringMatching(message),
    ]);
    expect(readdirSync(out)).toEqual([]);
  });
});

describe('conventions', () => {
  it('count business days by the holidays known on the trade date', () => {
    // 20 November became a national holiday in December 2023.
    const week = { from: '2024-11-18', to: '2024-11-25' };
    expect([businessDays(week), businessDays({ ...week, date: '2023-06-01' })]).toEqual([4, 5]);
  });

  it("give a ticker's expiry", () => {
    expect(['DI1F27', 'INDM25'].map((ticker) => expiry({ ticker, date: '2025-05-29' }))).toEqual([
      '2027-01-04',
      '2025-06-18',
    ]);
  });

  it('turn a rate into a PU and back', () => {
    // Model-labelled: 100,000 / 1.1465^(22/252), and 100,000 / (1 + 0.05 × 33/360).
    const date = '2025-05-29';
    expect(rateToPu({ ticker: 'DI1N25', date, rate: '14.65' })).toBe('98813.56');
    expect(rateToPu({ ticker: 'DDIN25', date, rate: '5' })).toBe('99543.76');
    expect(puToRate({ ticker: 'DI1N25', date, pu: '98813.56' })).toBe('14.650');
    expect(() => rateToPu({ ticker: 'DOLN25', date, rate: '5' })).toThrow('DOL has no PU');
  });
});

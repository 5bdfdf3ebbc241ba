import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { DAY } from '../support/examples.js';
import { settleDay } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';

describeWithRealData('the calendars, against every day of the published lists', () => {
  const disagreements = (calendar, file, from, to) => {
    const closed = new Set(
      readFileSync(data('calendars', file), 'utf8')
        .trim()
        .split(/\s+/)
        .map((day) => day.split('/').reverse().join('-')),
    );
    const wrong = [];
    for (const day = new Date(from); day <= new Date(to); day.setUTCDate(day.getUTCDate() + 1)) {
      const date = day.toISOString().slice(0, 10);
      if (calendar.isOpen(date) !== (day.getUTCDay() % 6 !== 0 && !closed.has(date))) wrong.push(date);
    }
    return wrong;
  };

  it.each([
    ['2023-12-22', 'national-holidays-as-known-before-2023-12-26.txt'],
    ['2023-12-26', 'national-holidays.txt'],
  ])('business days as known on %s', (known, file) => {
    // Both lists leave out two Good Fridays.
    expect(disagreements(calendarsOn(known).business, file, '1990-01-01', '2099-12-31')).toEqual([
      '1990-04-13',
      '2000-04-21',
    ]);
  });

  it('trading days', () => {
    expect(disagreements(calendarsOn(DAY).trading, 'b3-closed-2014-2025.txt', '2014-01-01', '2025-12-31')).toEqual(
      [],
    );
  });
});

describe('expiries', () => {
  const catalogue = new Catalogue(DAY, calendarsOn(DAY));

  it.each(
    Object.entries({
      DI1H25: '2025-03-05',
      DAPQ26: '2026-08-17',
      INDJ25: '2025-04-16',
      INDV22: '2022-10-13',
      ISPH25: '2025-03-21',
      BITJ25: '2025-04-25',
      BGIZ25: '2025-12-30',
      EURQ25: '2025-08-01',
      EURG26: '2026-02-18',
      EURH26: '2026-03-17',
      EURJ26: '2026-04-14',
      EURK26: '2026-05-19',
      EURM26: '2026-06-16',
      CADH26: '2026-03-18',
      ARBH26: '2026-03-02',
      PETRPJ25: '2025-04-17',
    }),
  )('%s is %s', (ticker, expiry) => {
    expect(catalogue.find(ticker).expiry).toBe(expiry);
  });
});

describe("a user's closures", () => {
  const days = async (files) => (await settleDay(DAY, { given: 'DI1H25,13', ...files })).entry('DI1H25');

  it('shorten the count from the date on which they were known', async () => {
    expect((await days({ closures: 'date | 2025-02-10' })).business_days).toBe(19);
    expect((await days({ closures: 'date,known_from | 2025-02-10,2025-02-04' })).business_days).toBe(20);
  });

  it('can close the exchange alone, which moves an expiry', async () => {
    expect(await days({ closures: 'date,calendar | 2025-03-05,trading' })).toMatchObject({
      expiry: '2025-03-06',
      business_days: 21,
    });
  });

  it('can open a holiday, and an expiry can be given outright', async () => {
    expect((await days({ closures: 'date,status | 2025-03-03,open' })).expiry).toBe('2025-03-03');
    expect((await days({ instruments: 'ticker,expiry | DI1H25,2025-03-07' })).business_days).toBe(22);
  });
});

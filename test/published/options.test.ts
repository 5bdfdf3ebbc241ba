import { readFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { groupBy } from '../../src/base/collections.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { addMonths } from '../../src/calendar/date.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { optionPremiums } from '../../src/index.js';
import { fileWith } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';

const date = '2014-12-12';
const PTAX = 2.6271;
const linesOf = (name) => readFileSync(data('options', name), 'latin1').trimEnd().split('\n');
const quantile = (values, q) => values.toSorted((a, b) => a - b)[Math.floor(q * (values.length - 1))];

/** B3's PRE and dollar coupon curves have a vertex on each futures expiry, which gives DI1, and DOL by parity. */
function settlements() {
  const catalogue = new Catalogue(date, calendarsOn(date));
  const vertices = new Map(
    linesOf('TaxaSwap_20141212_excerpt.txt').map((line) => [
      `${line.slice(21, 24)} ${Number(line.slice(41, 46))}`,
      Number(line.slice(51, 66)),
    ]),
  );
  return Array.from({ length: 120 }, (_, i) => catalogue.maturity('DI1', addMonths('2015-01', i))).flatMap(
    ({ ticker, businessDays, calendarDays }) => {
      const [rate, coupon] = ['PRE', 'DOL'].map((curve) => vertices.get(`${curve} ${calendarDays}`) / 1e7);
      const dollar =
        (PTAX * 1000 * (1 + rate / 100) ** (businessDays / 252)) / (1 + (coupon * calendarDays) / 36_000);
      return rate
        ? [
            `${ticker},${rate.toFixed(3)}`,
            `OC1${ticker.slice(3)},${rate.toFixed(3)}`,
            `DOL${ticker.slice(3)},${dollar.toFixed(3)}`,
          ]
        : [];
    },
  );
}

describeWithRealData('the reference premiums of 2014-12-12', () => {
  let options;
  beforeAll(async () => {
    const volatilities = new Map(
      linesOf('DeltaOpcoes_20141212.txt').map((line) => [line.slice(8, 16), Number(line.slice(64, 83)) / 1e7]),
    );
    // That day's IDI premiums fit an index of 129,479, which is ITC's level and not IDI's.
    const published = linesOf('Premio_20141212.txt')
      .map((line) => {
        const scale = 10 ** Number(line[67]);
        const [ticker, contract, type] = [
          line.slice(19, 27),
          line.slice(19, 22).replace('IDI', 'ITC'),
          line[27] === 'C' ? 'call' : 'put',
        ];
        return {
          ticker,
          contract,
          type,
          expiry: line.slice(29, 37),
          strike: line.slice(37, 52) / scale,
          premium: line.slice(52, 67) / scale,
          volatility: volatilities.get(ticker),
        };
      })
      .filter(({ contract, volatility }) => ['DOL', 'ITC', 'D11', 'D12', 'D13'].includes(contract) && volatility);
    const { rows } = await optionPremiums({
      date,
      prices: fileWith(`ticker,settlement | ${settlements().join(' | ')}`),
      series: fileWith(
        `ticker,contract,type,strike,expiry,volatility | ${published.map((each) => [each.ticker, each.contract, each.type, each.strike, each.expiry, each.volatility].join()).join(' | ')}`,
      ),
      indicators: [data('options', 'Indic_20141212.txt')],
    });
    options = published.map((option, i) => ({ ...option, ours: rows[i] }));
  });

  it('satisfy put-call parity on our dollar forward and discount', () => {
    const pairs = [
      ...groupBy(
        options.filter(({ contract, premium }) => contract === 'DOL' && premium > 0.001),
        ({ expiry, strike }) => `${expiry} ${strike}`,
      ).values(),
    ].filter((pair) => pair.length === 2);
    expect(pairs.length).toBeGreaterThan(300);
    for (const ofExpiry of groupBy(pairs, ([{ expiry }]) => expiry).values()) {
      const gaps = ofExpiry.map((pair) => {
        const [call, put] = ['call', 'put'].map((type) => pair.find((option) => option.type === type));
        return call.premium - put.premium - call.ours.discount * (call.ours.forward - call.strike);
      });
      // A wrong discount would make the gap drift with the strike; a wrong forward would shift it.
      expect(Math.max(...gaps) - Math.min(...gaps)).toBeLessThan(0.002);
      expect(Math.abs(gaps[0] / ofExpiry[0][0].ours.forward)).toBeLessThan(1e-4);
    }
  });

  // These are the figures of docs/options.md, rounded up.
  it.each([
    ['DOL', 0.004, 0.11],
    ['ITC', 0.001, 0.001],
    ['D11', 0.001, 0.02],
    ['D12', 0.001, 0.02],
    ['D13', 0.001, 0.02],
  ])("come close for %s at B3's printed volatilities", (code, median, ninthDecile) => {
    const errors = options
      .filter(({ contract, premium }) => contract === code && premium >= 1)
      .map(({ premium, ours }) => Math.abs(ours.premium / premium - 1));
    expect(quantile(errors, 0.5)).toBeLessThan(median);
    expect(quantile(errors, 0.9)).toBeLessThan(ninthDecile);
  });
});

import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { groupBy, unique } from '../../src/base/collections.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { addMonths } from '../../src/calendar/date.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { fitSurface, optionPremiums } from '../../src/index.js';
import { tickerOf } from '../../src/instruments/ticker.js';
import { fileWith } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';

const date = '2014-12-12';
const PTAX = 2.6271;
const CLEAN_SPOT = 2.6645;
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
    ({ ticker, month, businessDays, calendarDays }) => {
      const [rate, coupon] = ['PRE', 'DOL'].map((curve) => vertices.get(`${curve} ${calendarDays}`) / 1e7);
      const dollar =
        (PTAX * 1000 * (1 + rate / 100) ** (businessDays / 252)) / (1 + (coupon * calendarDays) / 36_000);
      // The curves also have a vertex in months that had no DDI, which was listed for four months and then by quarter.
      const isDdi = month <= '2015-04' || /[FJNV]\d\d$/.test(ticker);
      return rate
        ? [
            `${ticker},${rate.toFixed(3)}`,
            ...(isDdi ? [`DDI${ticker.slice(3)},${coupon.toFixed(2)}`] : []),
            `OC1${ticker.slice(3)},${rate.toFixed(3)}`,
            `DOL${ticker.slice(3)},${dollar.toFixed(3)}`,
          ]
        : [];
    },
  );
}

const csv = (rows, columns) =>
  fileWith([columns.join(), ...rows.map((row) => columns.map((column) => row[column]).join())].join('\n'));
const SERIES = ['ticker', 'contract', 'type', 'strike', 'expiry', 'volatility', 'underlying'];

/** That day's IDI premiums were made from ITC's level, and not from IDI's 173,700.94. Gold's close is from put-call parity. */
const indicators = () => [
  fileWith(`date,name,value,key | ${date},CDI,11.59 | ${date},IDI,129478.51 | 2014-12-11,PTAX,${PTAX}
    ${date},USD_CLEAN,${CLEAN_SPOT} | ${date},CLOSE,104.5,OZ1D`),
];

/** Read apart from the product's reader. */
function premiums() {
  const printed = new Map(
    linesOf('DeltaOpcoes_20141212.txt').map((line) => [line.slice(8, 16), Number(line.slice(64, 83)) / 1e7]),
  );
  return linesOf('Premio_20141212.txt').map((line) => {
    const scale = 10 ** Number(line[67]);
    return {
      line,
      scale,
      ticker: line.slice(19, 27),
      contract: line.slice(19, 22),
      type: line[27] === 'C' ? 'call' : 'put',
      expiry: line.slice(29, 37).replace(/(....)(..)/, '$1-$2-'),
      strike: line.slice(37, 52) / scale,
      premium: line.slice(52, 67) / scale,
      printed: printed.get(line.slice(19, 27)),
    };
  });
}

const expiryOf = ({ contract, expiry }) => `${contract} ${expiry}`;

// The figures are those of docs/options.md.
describeWithRealData('the reference premiums of 2014-12-12', () => {
  describe("at B3's printed volatilities", () => {
    let options;
    beforeAll(async () => {
      const published = premiums().filter(({ contract, printed }) => ['DOL', 'IDI'].includes(contract) && printed);
      const { rows } = await optionPremiums({
        date,
        prices: fileWith(`ticker,settlement | ${settlements().join(' | ')}`),
        series: csv(
          published.map((each) => ({ ...each, volatility: each.printed })),
          SERIES,
        ),
        indicators: indicators(),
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
        expect(Math.abs(gaps[0])).toBeLessThan(0.002);
      }
    });

    it.each([
      ['DOL', 0.004, 0.11],
      ['IDI', 0.001, 0.001],
    ])('come close for %s', (code, median, ninthDecile) => {
      const errors = options
        .filter(({ contract, premium }) => contract === code && premium >= 1)
        .map(({ premium, ours }) => Math.abs(ours.premium / premium - 1));
      expect(quantile(errors, 0.5)).toBeLessThan(median);
      expect(quantile(errors, 0.9)).toBeLessThan(ninthDecile);
    });

    it("show IDI's volatility to be geometric in strike, and not linear", () => {
      const calls = options.filter(({ contract, type }) => contract === 'IDI' && type === 'call');
      const triples = [...groupBy(calls, expiryOf).values()]
        .map((expiry) => expiry.sort((a, b) => a.strike - b.strike))
        .flatMap((expiry) => expiry.slice(2).map((_, i) => expiry.slice(i, i + 3)))
        .filter(([a, , c]) => a.printed !== c.printed);
      const straight = (f) =>
        triples.filter(([a, b, c]) => {
          const weight = (b.strike - a.strike) / (c.strike - a.strike);
          return Math.abs((1 - weight) * f(a.printed) + weight * f(c.printed) - f(b.printed)) < 1e-6;
        }).length;
      // A run that spans a node is straight in neither.
      expect([triples.length, straight(Math.log), straight(Number)]).toEqual([153, 71, 0]);
    });
  });

  describe('on a fitted surface', () => {
    const rates = () => settlements().filter((row) => /^(DI1|DDI|DOL)/.test(row));
    const fit = async (path) =>
      (
        await fitSurface({
          date,
          fit: path,
          prices: fileWith(`ticker,settlement | ${rates().join(' | ')}`),
          indicators: indicators(),
        })
      ).rows;

    /** No file has that day's other futures, so each is the forward that the fit found, under the ticker of its month. */
    async function priced(options, surface, forwards = surface) {
      const expiries = new Map(forwards.map((node) => [expiryOf(node), node]));
      const futures = [...expiries.values()]
        .filter(({ forward_from }) => forward_from === 'parity')
        .map(({ contract, expiry, forward }) => {
          const month = addMonths(expiry.slice(0, 7), ['ICF', 'KFE', 'SFI'].includes(contract) ? 1 : 0);
          return `${tickerOf(contract, month)},${forward}`;
        });
      const series = options.filter((option) => expiries.has(expiryOf(option)));
      const { rows } = await optionPremiums({
        date,
        prices: fileWith(`ticker,settlement | ${[...rates(), ...futures].join(' | ')}`),
        series: csv(series, SERIES),
        surface: csv(surface, ['contract', 'expiry', 'delta', 'volatility', 'forward_from']),
        indicators: indicators(),
      });
      return series.map((option, i) => ({
        ...option,
        ours: rows[i],
        units: Math.round(Math.abs(rows[i].premium - option.premium) * option.scale),
      }));
    }

    let surface;
    let inFit;
    let leftOut;
    beforeAll(async () => {
      const all = premiums();
      surface = await fit(data('options', 'Premio_20141212.txt'));
      inFit = await priced(all, surface);
      // Every third strike is hidden in turn, call and put alike, but for an expiry's lowest and highest.
      const turns = [...groupBy(all, expiryOf).values()].flatMap((expiry) => {
        const inner = unique(expiry.map(({ strike }) => strike))
          .sort((a, b) => a - b)
          .slice(1, -1);
        return expiry.map((option) => ({ ...option, turn: inner.indexOf(option.strike) % 3 }));
      });
      leftOut = [];
      for (const turn of [0, 1, 2]) {
        const seen = turns.filter((option) => option.turn !== turn).map(({ line }) => line);
        const blind = await fit(fileWith(seen.join('\n'), 'Premio.txt'));
        leftOut.push(
          ...(await priced(
            turns.filter((option) => option.turn === turn),
            blind,
          )),
        );
      }
    });

    const tally = (options, isWanted) => {
      const units = options.filter(isWanted).map(({ units }) => units);
      return { count: units.length, missed: units.filter((gap) => gap > 1).length, worst: Math.max(...units) };
    };

    // Series; how many are off by more than one unit of the last decimal; and the worst, in those units.
    it.each([
      ['DOL', '2015-07-01', [626, 0, 1], [598, 0, 1]],
      ['DOL', '2099', [856, 0, 1], [776, 7, 99]],
      ['IND', '2099', [514, 0, 1], [486, 3, 2]],
      ['D11 D12 D13', '2099', [256, 0, 1], [228, 20, 36]],
      ['D14', '2099', [116, 0, 1], [100, 11, 184]],
      ['IDI', '2099', [122, 0, 1], [114, 0, 1]],
      ['ACF BGI CCM ICF KFE SFI', '2099', [1378, 0, 1], [1294, 0, 1]],
      ['ETH', '2099', [74, 0, 0], [58, 16, 118]],
      ['OZ1', '2099', [12, 0, 0], [8, 4, 14]],
    ])('come back for %s through %s, in the fit and left out of it', (codes, through, ...expected) => {
      [inFit, leftOut].forEach((options, i) => {
        const { count, missed, worst } = tally(
          options,
          ({ contract, expiry }) => codes.includes(contract) && expiry <= through,
        );
        expect(count).toBe(expected[i][0]);
        expect(missed).toBeLessThanOrEqual(expected[i][1]);
        expect(worst).toBeLessThanOrEqual(expected[i][2]);
      });
    });

    it("come from volatilities of two decimals, in the dollar's first seven expiries", () => {
      const nodes = surface.filter(({ contract, expiry }) => contract === 'DOL' && expiry <= '2015-07-01');
      const gaps = nodes.map(({ volatility }) => Math.abs(volatility - Number(volatility).toFixed(2)));
      expect(gaps).toHaveLength(63);
      expect(Math.max(...gaps)).toBeLessThan(0.003);
    });

    it('are only approached for a dollar expiry that the surface lacks', async () => {
      const gaps = [];
      for (const expiry of ['2015-02-02', '2015-03-02', '2015-04-01', '2015-05-04', '2015-06-01']) {
        const own = inFit.filter((option) => expiryOf(option) === `DOL ${expiry}`);
        const blind = await priced(
          own,
          surface.filter((node) => node.expiry !== expiry),
          surface,
        );
        gaps.push(...blind.map(({ ours }, i) => Math.abs(ours.volatility - own[i].ours.volatility)));
      }
      expect(quantile(gaps, 0.5)).toBeLessThan(0.07);
      expect(quantile(gaps, 1)).toBeLessThan(1.12);
    });
  });
});

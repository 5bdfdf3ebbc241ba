import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { Decimal } from '../../src/base/decimal.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { clock } from '../../src/calendar/time.js';
import { TimesEvidence } from '../../src/calibrate/times.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { calibrate, replay, run } from '../../src/index.js';
import { CALL, period, WINDOW } from '../support/examples.js';
import { fileWith, problemsOf, scratch } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';
import { HIDDEN, hiddenMarket } from './hidden-market.js';

const annexOf = (month, contracts) => fileWith(JSON.stringify({ month, contracts }), 'annex.yaml');
const written = ({ months }) => parse(readFileSync(months[0].annex, 'utf8')).contracts;
const inference = ({ months }, contract, key) =>
  months[0].inferences.find((each) => each.contract === contract && each.path.at(-1) === key);

describe('a hidden annex', () => {
  const market = hiddenMarket('2025-03-06', '2025-04-15');
  const starting = (assumed) =>
    annexOf('2025-03', {
      DI1: { ...WINDOW, assumed, groups: [{ min_quantity: 40, max_spread: '10bp' }] },
      FRC: { ...CALL, assumed },
      ICF: { ...WINDOW, assumed },
    });
  const toFolder = scratch();
  let result;
  beforeAll(async () => {
    result = await calibrate({ ...market, params: starting(true), toFolder });
  });

  it('is recovered from its days: the window, the call, the quantity and the spread', () => {
    const { DI1, FRC } = written(result);
    expect(DI1).toMatchObject({
      window: period(...HIDDEN.window),
      groups: [{ min_quantity: HIDDEN.quantity, max_spread: `${HIDDEN.spread}bp` }],
    });
    expect(FRC.call).toEqual(period(...HIDDEN.call));
  });

  it('comes with the range that the evidence allows, and keeps what it cannot tell', () => {
    expect(inference(result, 'DI1', 'max_spread').range).toBe('7bp to 7.5bp');
    expect(inference(result, 'DI1', 'min_trades')).toMatchObject({ range: 'up to 2' });
    expect(inference(result, 'DI1', 'min_trades').value).toBeUndefined();
    expect(written(result).ICF).toEqual({ ...WINDOW, assumed: true });
    expect(readFileSync(result.months[0].annex, 'utf8')).toMatch(
      /# window: inferred\. The evidence allows a start/,
    );
  });

  it('is scored on the month after too, which it never saw', () => {
    const { sameMonth, monthAfter } = result.months[0].fits.find(({ contract }) => contract === 'DI1');
    expect([sameMonth.inferred, monthAfter.inferred, monthAfter.starting]).toEqual([
      { prices: 198, matched: 198 },
      { prices: 110, matched: 110 },
      { prices: 110, matched: 0 },
    ]);
  });

  it('is marked in a run and in a replay that use it', async () => {
    const { audit, warnings } = await run({
      folder: join(market.data, '2025-03-10'),
      params: toFolder,
      out: scratch(),
    });
    expect([audit[0].inferred, warnings.map(({ code }) => code)]).toEqual([
      ['DI1'],
      expect.arrayContaining(['inferred-annex']),
    ]);
    const { summary } = await replay({ ...market, params: toFolder, out: scratch() });
    expect(summary).toMatch(/match \(100\.0%\), with inferred annex values for DI1, FRC/);
  });

  it('never changes an entry that is not assumed, and says that the trades disagree with it', async () => {
    const kept = await calibrate({ ...market, to: '2025-03-31', params: starting(false), toFolder: scratch() });
    expect(written(kept).DI1).toEqual({
      ...WINDOW,
      assumed: false,
      groups: [{ min_quantity: 40, max_spread: '10bp' }],
    });
    expect(kept.warnings.filter(({ code }) => code === 'annex-contradicted')).toHaveLength(2);
  });

  it('does not replace an annex that a person has edited', async () => {
    const options = { published: market.published, toFolder: scratch() };
    await calibrate(options);
    appendFileSync((await calibrate(options)).months[0].annex, '# checked by the desk\n');
    expect(await problemsOf(calibrate(options))).toEqual([expect.stringMatching(/^2025-03.yaml: .*not replaced/)]);
  });
});

describe("BGI's blocks and keys, from published prices alone", () => {
  // Until `last`, X25 follows Z25 and not the front, and G26 and H26 follow F26. After it all follow the front.
  const calibrated = (last) => {
    const days = calendarsOn('2025-09-30').trading.between('2025-09-01', '2025-09-20');
    const rows = days.flatMap((date, i) =>
      Object.entries({ V25: [1, 900], X25: [3, 0], Z25: [3, 50], F26: [7, 40], G26: [7, 0], H26: [7, 0] }).map(
        ([code, [pace, traded]]) =>
          `${date},BGI${code},${(320 + (i % 3) * (date > last && !traded ? 1 : pace) * 0.05).toFixed(2)},${traded}`,
      ),
    );
    const published = [fileWith(['date,ticker,settlement,traded_contracts', ...rows].join('\n'))];
    const params = annexOf('2025-09', {
      BGI: { ...WINDOW, assumed: true, blocks: [{ maturities: 'F G H J K M N Q U V X Z' }] },
    });
    return calibrate({ published, params, toFolder: scratch() });
  };

  it('are found', async () => {
    const result = await calibrated('2025-09-30');
    const [{ sameMonth }] = result.months[0].fits;
    expect(sameMonth.inferred).toEqual({ prices: 42, matched: 42 });
    expect(sameMonth.starting.matched).toBeLessThan(42);
    expect(written(result).BGI.blocks[1].maturities).toMatch(/^(X25|F26)/);
  });

  it('are not proposed if they fail on the last days, which were not fitted', async () => {
    const result = await calibrated('2025-09-15');
    expect(written(result).BGI.blocks).toHaveLength(1);
    expect(inference(result, 'BGI', 'blocks').evidence).toEqual([expect.stringContaining('last days')]);
  });
});

it('does not propose a window that the last days contradict', () => {
  // For eight days the price is that of the trade at 15:05, and then for four that of the one at 16:15.
  const evidence = new TimesEvidence({
    month: '2025-03',
    contracts: [],
    parameters: new Map([
      ['BIT', { assumed: true, groups: [], window: { start: clock(16, 10), end: clock(16, 20) } }],
    ]),
  });
  const valueAfter = (first, end) => {
    for (const [i, date] of calendarsOn('2025-04-30')
      .trading.between('2025-03-06', '2025-04-30')
      .slice(first, end)
      .entries()) {
      const catalogue = new Catalogue(date, calendarsOn(date));
      const trades = [clock(15, 5), clock(16, 15)].map((time, j) => ({
        time,
        price: (100 + 50 * j) * 1e6,
        quantity: 1,
        flags: 0,
      }));
      const tickers = ['BITM25', 'BITN25', 'BITQ25'];
      evidence.add({
        catalogue,
        annex: { parameters: new Map() },
        overrides: new Map(),
        maturities: tickers.map((ticker) => catalogue.find(ticker)),
        tape: { tickers, has: () => true, where: () => trades },
        mode: { prices: new Map(tickers.map((ticker) => [ticker, new Decimal(first + i < 8 ? 100 : 150)])) },
      });
    }
    return evidence.infer()[0].value;
  };
  expect(valueAfter(0, 8)).toBeDefined();
  expect(valueAfter(8, 12)).toBeUndefined();
});

describeWithRealData("calibrate on B3's prices", () => {
  it("recovers DOL's window from the trades of 2016-09-12", async () => {
    const params = annexOf('2016-09', { DOL: { assumed: true, window: period('11:00:00', '11:10:00') } });
    const result = await calibrate({
      published: [data('expected', '2016-09-12.csv')],
      data: data('days'),
      params,
      toFolder: scratch(),
    });
    expect(written(result).DOL.window).toEqual(period('15:50:00', '16:00:00'));
  });

  it('gives annexes that do no worse than the packaged one on the month after', async () => {
    const published = [data('published', 'nine-families_2025-06-10_2026-02-27.csv')];
    const { months } = await calibrate({ published, toFolder: scratch() });
    const after = months.flatMap(({ fits }) => fits.flatMap((fit) => fit.monthAfter ?? []));
    expect(after).toHaveLength(16);
    expect(after.filter(({ inferred, starting }) => inferred.matched < starting.matched)).toEqual([]);
  });
});

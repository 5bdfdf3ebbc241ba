import { beforeAll, expect, it } from 'vitest';
import { Decimal } from '../../src/base/decimal.js';
import { Findings } from '../../src/base/problems.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { pricesOf } from '../../src/curves/unit-price.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { replay } from '../../src/index.js';
import { readSettlements } from '../../src/inputs/day/settlements.js';
import { openSources } from '../../src/sources/files.js';
import { priceStepOf } from '../../src/instruments/contract.js';
import { pinnedByOffers } from '../../src/reconcile/evidence/last-offers.js';
import { readCsv, scratch } from '../support/harness.js';
import { replayPlanted } from '../support/planted.js';
import { data, describeWithRealData } from '../support/shared.js';

const UNITS = [1, -1, 2, -2, 3, -3, 5, -5];
const NINE_FAMILIES = data('published', 'nine-families_2025-06-10_2026-02-27.csv');

describeWithRealData('wider pivots, against chance', () => {
  let rows, matching;
  beforeAll(async () => {
    rows = readCsv(NINE_FAMILIES);
    const result = await replay({
      published: [NINE_FAMILIES],
      only: ['FRC', 'DI1', 'BGI', 'CCM'],
      out: scratch(),
    });
    matching = new Set(
      result.rows
        .filter(({ status, traded }) => status === 'match' && traded === 'no')
        .map(({ date, ticker }) => `${date} ${ticker}`),
    );
    const frc = result.rows.filter(({ contract, status }) => contract === 'FRC' && status === 'differs');
    expect(frc.filter(({ explained }) => explained === 'yes').length / frc.length).toBeGreaterThan(0.4);
  });

  it.each([
    ['FRC', '0.01'],
    ['DI1', '0.001'],
    ['BGI', '0.05'],
    ['CCM', '0.01'],
  ])('leave 95% of the errors planted in %s unexplained', async (code, unit) => {
    const own = rows.filter(({ ticker }) => ticker.startsWith(code));
    // Every third row, so that most errors have true neighbours.
    const shift = ({ date, ticker, settlement }, i) =>
      i % 3 === 0 &&
      settlement &&
      matching.has(`${date} ${ticker}`) && {
        settlement: new Decimal(unit)
          .times(UNITS[(i / 3) % UNITS.length])
          .plus(settlement)
          .toFixed(),
        pu: '',
      };
    const { errors, explained } = await replayPlanted(own, shift);
    expect(errors).toBeGreaterThan(80);
    expect(explained / errors).toBeLessThanOrEqual(0.05);
  });
});

describeWithRealData("the day's last offers", () => {
  const REPORT = data('b3', 'PR210423.zip');

  it('pin the two ETH of 2021-04-23 that we miss, and price neither', async () => {
    const { rows } = await replay({ published: [REPORT], only: ['ETH'], out: scratch() });
    expect(
      rows
        .filter(({ explained }) => explained === 'yes')
        .map(({ ticker, cause }) => `${ticker} ${cause.split(':')[0]}`),
    ).toEqual(expect.arrayContaining(['ETHX21 at the mid of the last offers', 'ETHH22 at the last bid']));
  });

  it('leave 95% of planted errors unexplained, even inside the spread', async () => {
    const records = await readSettlements(await openSources(REPORT), { findings: new Findings() });
    const catalogue = new Catalogue('2021-04-23', calendarsOn('2021-04-23'));
    const quoted = records.filter(({ ticker, lastBid, lastAsk }) => catalogue.find(ticker) && lastBid && lastAsk);
    // Our price is taken to be right. B3's is moved, as if we had missed it by so much.
    const causes = quoted.flatMap((record) => {
      const maturity = catalogue.find(record.ticker);
      const price = pricesOf(record, maturity).settlement;
      const entry = { settlement: price.toFixed(), bounds: [], steps: [{ procedure: 'P2', outcome: 'skipped' }] };
      return UNITS.map((units) =>
        pinnedByOffers(entry, {
          record,
          maturity,
          price: price.plus(priceStepOf(maturity.contract).times(units)),
        }),
      );
    });
    expect(causes.length).toBeGreaterThan(300);
    expect(causes.filter(Boolean).length / causes.length).toBeLessThanOrEqual(0.05);
  });
});

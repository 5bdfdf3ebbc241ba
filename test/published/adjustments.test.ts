// Each of B3's files that gives the "valor do ajuste por contrato" becomes a stored run. One contract of each maturity
// is then held through the day, and another is bought at yesterday's price.
import { expect, it } from 'vitest';
import { Decimal, fixed, truncate } from '../../src/base/decimal.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { adjustments } from '../../src/index.js';
import { eachEntry } from '../../src/inputs/b3/xml-report.js';
import { wholeText } from '../../src/inputs/files/text.js';
import { familyOf } from '../../src/instruments/families.js';
import { openSources } from '../../src/sources/files.js';
import { fileWith } from '../support/harness.js';
import { publishedRun, recordsIn } from '../support/published-run.js';
import { data, describeWithRealData } from '../support/shared.js';

/** B3's amounts by ticker, cut to cents, for whoever is long the price or the PU. */
const AMOUNTS = {
  /** The page and the bulletin's reader give no sign, so it is that of the move. */
  async unsigned(_, records) {
    return records.flatMap(({ ticker, adjustment, priceOrPu, previous }) =>
      adjustment && previous ? [[ticker, priceOrPu.lt(previous) ? adjustment.neg() : adjustment]] : [],
    );
  },
  async priceReport(sources) {
    const amounts = [];
    await eachEntry(sources.at(-1), 'PricRpt', new Set(['TckrSymb', 'AdjstdValCtrct']), (entry) => {
      const amount = entry.number('AdjstdValCtrct');
      if (amount) amounts.push([entry.text('TckrSymb'), truncate(amount, 2)]);
    });
    return amounts;
  },
  /** BD_Final shows zero for a maturity that nobody holds. */
  async bdFinal([source], records) {
    const lines = (await wholeText(source)).split('\n');
    const withAmounts = records.map((record) => ({
      ...record,
      adjustment: new Decimal(lines[record.place.line - 1].slice(260, 273)).div(100),
    }));
    return AMOUNTS.unsigned(
      source,
      withAmounts.filter(({ adjustment }) => !adjustment.isZero()),
    );
  },
};

const dated = (date, rates) => Object.entries(rates).map(([name, value]) => `${date},${name},${value},`);

const isInThirdCurrency = ({ point }) => /^[A-Z]{3}$/.test(point.unit) && !['BRL', 'USD'].includes(point.unit);

// `solved` are rates that no file at hand has. Each was worked out from B3's rows, and has to fit all that use it.
// prettier-ignore
const FILES = [
  { file: 'BF150102.zip', date: '2015-01-02', amounts: AMOUNTS.bdFinal, rows: 160, indicatorFiles: ['b3/ID150102.zip'] },
  { file: 'BD_Final_20150904.txt', date: '2015-09-04', amounts: AMOUNTS.bdFinal, rows: 195,
    solved: [...dated('2015-09-04', { USD_B3: 3.8481, IPCA_PRORATA: 4344.1 }), ...dated('2015-09-03', { IPCA_PRORATA: 4343.6 })] },
  { file: 'BF170720.zip', date: '2017-07-20', amounts: AMOUNTS.bdFinal, rows: 164, indicatorFiles: ['b3/ID170720.zip'] },
  { file: 'PR210423.zip', date: '2021-04-23', amounts: AMOUNTS.priceReport, rows: 397,
    only: (contract) => !isInThirdCurrency(contract),
    solved: [...dated('2021-04-23', { USD_B3: 5.4949, IPCA_PRORATA: 5679.98 }), ...dated('2021-04-22', { IPCA_PRORATA: 5678.93 })] },
  // That report converts the other currencies through another dollar, so no single run gives both parts of it.
  { file: 'PR210423.zip', date: '2021-04-23', amounts: AMOUNTS.priceReport, rows: 64, only: isInThirdCurrency,
    solved: dated('2021-04-23', {
      USD_B3: 5.4661, SPOT_CAD: 1.2497, SPOT_JPY: 108.09, SPOT_ARS: 93.0742, SPOT_TRY: 8.3203, SPOT_MXN: 19.937,
      SPOT_ZAR: 14.3229, SPOT_CHF: 0.9182, SPOT_RUB: 75.5308, SPOT_SEK: 8.4377, SPOT_CNH: 6.4965, SPOT_NOK: 8.3752,
      SPOT_CLP: 706.8 }) },
  { file: 'ajustes_2025-02-13.html', date: '2025-02-13', amounts: AMOUNTS.unsigned, rows: 563,
    solved: dated('2025-02-13', {
      USD_B3: 5.7801, SPOT_EUR: 1.0414, SPOT_JPY: 153.22, SPOT_ARS: 1056.8, SPOT_ZAR: 18.543, SPOT_CAD: 1.4235,
      SPOT_CLP: 943.75, SPOT_CNH: 7.295, SPOT_MXN: 20.493, SPOT_NOK: 11.2045, SPOT_RUB: 89.4955, SPOT_SEK: 10.7973,
      SPOT_CHF: 0.9044, SPOT_TRY: 36.135 }) },
  // B3's PUs of two SFRs count the days to 1 December, for a cause that is not known, so they are not the PUs of its rates.
  { file: 'bulletin_2026-10-30_excerpt.csv', date: '2026-10-30', amounts: AMOUNTS.unsigned, rows: 53, misses: ['SFRZ26', 'SFRZ31'],
    indicatorFiles: ['more-indicators/ptax-cdi_2026-10-30.csv'],
    solved: [
      ...dated('2026-10-30', { USD_B3: 5.454, SPOT_EUR: 1.1166, IPCA_PRORATA: 7704.28 }),
      ...dated('2026-10-29', {
        IPCA_PRORATA: 7703.51, USD_B3: 5.4098, SPOT_EUR: 1.1162, SPOT_MXN: 18.8438, SOFR: 3.94, ESTR: 2.439, TIIE: 6.55 }),
      ...dated('2026-10-28', { PTAX: 5.342 })] },
];

async function compared({ file, date, amounts, only, ...inputs }) {
  const catalogue = new Catalogue(date, calendarsOn(date));
  const all = await recordsIn(file);
  const theirs = new Map<string, Decimal>(await amounts(await openSources(data('b3', file)), all));
  const contractOf = ({ ticker }) => catalogue.find(ticker)?.contract;
  const records = all
    .filter((record) => record.previous && theirs.has(record.ticker) && contractOf(record))
    // An FRA is never held.
    .filter((record) => !familyOf(contractOf(record)).isFra && (only?.(contractOf(record)) ?? true));

  const held = records.map((record) => `held,${record.ticker},${contractOf(record).unitPrice ? -1 : 1}`);
  const bought = records
    .filter((record) => !contractOf(record).unitPrice)
    .map(({ ticker, previous }) => `bought,${ticker},1,${previous}`);
  const { rows } = await adjustments({
    date,
    out: await publishedRun(date, records, inputs),
    positions: fileWith(['account,ticker,quantity', ...held].join(' | ')),
    fills: fileWith(['account,ticker,quantity,price', ...bought].join(' | ')),
  });
  expect(rows).toHaveLength(held.length + bought.length);
  return {
    rows: held.length,
    misses: rows
      .filter(({ ticker, adjustment_brl }) => adjustment_brl !== fixed(theirs.get(ticker), 2))
      .map(({ ticker }) => ticker),
  };
}

describeWithRealData("B3's adjustment for one contract", () => {
  it.each(FILES)('is ours to the cent in $rows rows of $file', { timeout: 120_000 }, async (day) => {
    expect(await compared(day)).toEqual({ rows: day.rows, misses: day.misses ?? [] });
  });
});

import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Findings } from '../../src/base/problems.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { run } from '../../src/index.js';
import { emptyAnnex } from '../../src/inputs/annex/read.js';
import { readIndicators } from '../../src/inputs/day/indicators.js';
import { readSettlements } from '../../src/inputs/day/settlements.js';
import { openSources } from '../../src/sources/files.js';
import { dailyAdjustment } from '../../src/pricing/adjustments/daily.js';
import { Ledger } from '../../src/pricing/engine/ledger.js';
import { publishedDay } from '../../src/assembly/published-day.js';
import { dayFolder, fileWith, readCsv, scratch, settleDay } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';

const quotesIn = async (name) =>
  readSettlements(await openSources(data('b3', name)), { findings: new Findings() });

describeWithRealData('real days', () => {
  it('give every settlement and PU that B3 published, 475 of them computed', async () => {
    let computed = 0;
    for (const date of ['2016-09-12', '2025-02-03', '2025-07-30', '2025-07-31', '2025-08-01']) {
      const { settlements } = await run({ folder: data('days', date), out: scratch() });
      const figures = (rows) =>
        Object.fromEntries(rows.map(({ ticker, settlement, pu }) => [ticker, [settlement, pu]]));
      expect(figures(settlements)).toEqual(figures(readCsv(data('expected', `${date}.csv`))));
      computed += settlements.filter(({ procedure }) => procedure !== 'GIVEN').length;
    }
    expect(computed).toBe(475);
  });

  it.each([
    ['SPRD250203.zip', '2025-02-04', 'DI1H25', '13.160'],
    ['TradeInformationConsolidatedFile_20250127_1.csv', '2025-01-28', 'DI1F26', '15.148'],
    ['ajustes_2025-02-13.html', '2025-02-14', 'ABEVOH25', '11.07'],
    ['BD_Final_20150904.txt', '2015-09-08', 'ACFU15', '49.54'],
  ])('take %s as the prior', async (name, date, ticker, previous) => {
    const folder = dayFolder(date, {});
    copyFileSync(data('b3', name), join(folder, name));
    expect((await run({ folder, out: scratch() })).settlements.find((row) => row.ticker === ticker).previous).toBe(
      previous,
    );
  });

  it.each([
    ['ticks_2025-08-29_11-columns.txt', '2025-08-29', 'DI1F26'],
    ['ticks_2026-09-10_12-columns.txt', '2026-09-10', 'ETHF27'],
  ])('read the excerpt %s', async (name, date, ticker) => {
    expect(
      (await settleDay(date, { annex: 'packaged', [name]: readFileSync(data('b3', name)) })).prices,
    ).toHaveProperty(ticker);
  });

  it('read the excerpt with the English header, which has test symbols only', async () => {
    const { entry } = await settleDay('2021-02-19', {
      prior: 'DOLH21,5400',
      'ticks.txt': readFileSync(data('b3', 'ticks_2021-02-19_english.txt')),
    });
    expect(entry('DOLH21').steps.at(-1).explanation).toMatch(/^no trades in the window/);
  });
});

describeWithRealData('the page of 2025-02-13', () => {
  it('has our carried previous price and our adjustment in reais on every row', async () => {
    const date = '2025-02-13';
    // No file at hand has B3's rates of that day. Each was solved from the page, and has to fit all of its currency's rows.
    const spots = {
      EUR: 1.0414,
      JPY: 153.22,
      ARS: 1056.8,
      ZAR: 18.543,
      CAD: 1.4235,
      CLP: 943.75,
      CNH: 7.295,
      MXN: 20.493,
      NOK: 11.2045,
      RUB: 89.4955,
      SEK: 10.7973,
      CHF: 0.9044,
      TRY: 36.135,
    };
    const solved = fileWith(
      `date,name,value | ${date},USD_B3,5.7801 | ${Object.entries(spots)
        .map(([iso, rate]) => `${date},SPOT_${iso},${rate}`)
        .join(' | ')}`,
    );
    const sources = [...(await openSources(data('indicators.csv'))), ...(await openSources(solved))];
    const indicators = await readIndicators(sources, { findings: new Findings() });
    const catalogue = new Catalogue(date, calendarsOn(date));
    const records = (await quotesIn('ajustes_2025-02-13.html')).filter(({ previous }) => previous);
    // Yesterday's rates are recovered to their three decimals, so a PU comes back only with the right factor.
    const ledger = new Ledger(
      publishedDay(
        { catalogue, indicators, closures: [], annex: emptyAnnex('2025-02').annex },
        records,
        undefined,
      ),
    );

    const ours = records.map(({ ticker, priceOrPu }) => {
      const { carried, amount } = dailyAdjustment(ledger, { maturity: catalogue.find(ticker), price: priceOrPu });
      return `${ticker} ${carried} ${amount?.abs()}`;
    });
    expect(records.length).toBeGreaterThan(600);
    expect(ours).toEqual(records.map(({ ticker, previous, adjustment }) => `${ticker} ${previous} ${adjustment}`));
  });
});

// The lines are synthetic, in the layouts of B3's files. The last test reads real ones.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { contentOf } from '../../support/downloads.js';
import { lines, settleDay } from '../../support/harness.js';
import { data, describeWithRealData } from '../../support/shared.js';

function indic(...rows) {
  return rows
    .map(([date, code, value]) => {
      const [whole, fraction = ''] = value.split('.');
      const digits = (whole + fraction).padStart(24, '0');
      return `00000100101${date.replaceAll('-', '')}${code.padEnd(27)}+${digits}0${fraction.length}\r\n`;
    })
    .join('');
}

const table = (name, columns, ...values) =>
  JSON.stringify({ table: { name, values, pageCount: 2, columns: columns.map((column) => ({ name: column })) } });

describe("B3's codes", () => {
  it('give the closing fixings, but not the peso, a figure that is not out, or the euro of the years of another rate', async () => {
    const file = indic(
      ['2025-01-31', 'RTDAU-W1', '0.6215500'],
      ['2025-01-31', 'RTDCL-W1', '980.50'],
      ['2025-01-31', 'RTDCA-W1', '0.0000000'],
      ['2025-01-31', 'RTEDO-W1', '1.0396500'],
      ['2014-12-31', 'RTEDO-W1', '1.2100500'],
    );
    expect(await contentOf({ 'Indic.txt': file })).toEqual([
      '2025-01-31 FIXING_AUD 0.62155',
      '2025-01-31 FIXING_EUR 1.03965 (RT EDO-W1)',
    ]);
  });

  it("give a final price to the month's maturity, and keep the day's own over the next day's restatement", async () => {
    const today = indic(['2025-01-31', 'IABOIDI-MD-R$', '325.10']);
    const next = indic(['2025-01-31', 'IABOIDI-MD-R$', '325.20'], ['2025-02-03', 'IAETH-MD-R$/M3', '2930.50']);
    expect(await contentOf({ 'next.txt': next, 'today.txt': today })).toEqual([
      '2025-01-31 FINAL_SETTLEMENT BGIF25 325.1 (IA BOIDI-MD-R$)',
      '2025-02-03 FINAL_SETTLEMENT ETHG25 2930.5 (IA ETH-MD-R$/M3)',
    ]);
  });

  it("are read from the bulletin's tables, whose TckrSymb is the asset", async () => {
    const day = '2029-11-16T00:00:00';
    expect(
      await contentOf({
        'a.json': table(
          'HistoricalExchange',
          ['RptDt', 'TckrSymb', 'Symb ', 'PricVal '],
          [day, 'DOL', 'RTDOLD2', 5.09],
          [day, 'DOL', 'RTDOLD1', 5.08],
        ),
        'b.json': table(
          'EconomicIndicators',
          ['RptDt', 'TckrSymb', 'IndcSymb', 'IndxVal'],
          [day, 'CCM', 'CNILIQ', 68.31],
          [day, 'ICF', 'KCH0 - Ajuste', 301.5],
          [day, 'BGI', 'BGILIQ', null],
        ),
      }),
    ).toEqual([
      '2029-11-16 FINAL_SETTLEMENT CCMX29 68.31 (CNILIQ)',
      '2029-11-16 FOREIGN_SETTLEMENT ICFH30 301.5 (KCH0 - Ajuste)',
      '2029-11-16 USD_B3 5.08',
    ]);
  });
});

describe("IND's expiry", () => {
  const files = { prior: 'INDV25,141688', 'Indic.txt': indic(['2025-10-15', 'RTIBV-PL', '142600']) };

  it("is priced from B3's figure, with a warning that names its code", async () => {
    const { prices, warnings } = await settleDay('2025-10-15', files);
    expect(prices).toEqual({ INDV25: '142600 EXPIRY' });
    expect(warnings.find(({ code }) => code === 'unconfirmed-indicator')?.message).toContain('RT IBV-PL');
  });

  it('gives no warning on a day that does not use the figure', async () => {
    const eve = { 'Indic.txt': indic(['2025-10-14', 'RTIBV-PL', '141700']), given: 'INDV25,141688' };
    const { prices, codes } = await settleDay('2025-10-14', eve);
    expect(prices.INDV25).toMatch(/^141688/);
    expect(codes).not.toContain('unconfirmed-indicator');
  });

  it("is priced from the index's own values, which outrank it", async () => {
    const annex = { IND: { settlement_window: { start: '15:00:00', end: '15:01:30' } } };
    const index_values = 'index,time,value | IBOV,15:00:00,142000 | IBOV,15:00:30,142010 | IBOV,15:01:00,142020';
    expect((await settleDay('2025-10-15', { ...files, annex, index_values })).prices).toEqual({
      INDV25: '142010 EXPIRY',
    });
  });

  it('is priced from a typed figure, which outranks it', async () => {
    const indicators = lines('2025-10-15,FINAL_SETTLEMENT,142605,INDV25');
    const { prices, codes } = await settleDay('2025-10-15', { ...files, indicators });
    expect(prices).toEqual({ INDV25: '142605 EXPIRY' });
    expect(codes).not.toContain('unconfirmed-indicator');
  });
});

describeWithRealData("B3's Indic.txt of 2015-01-02", () => {
  it("gives B3's expiry prices of ten currencies", async () => {
    // From B3's BD_Final.txt of that day.
    const published = {
      AUD: '2173.701',
      CAD: '2293.287',
      CHF: '2673.175',
      CNY: '4281.431',
      GBP: '4141.680',
      JPY: '2215.439',
      MXN: '1802.066',
      NZD: '2076.086',
      TRY: '1136.221',
      ZAR: '2296.013',
    };
    const { settlements } = await settleDay('2015-01-02', {
      'ID150102.zip': readFileSync(data('b3', 'ID150102.zip')),
      instruments: Object.keys(published)
        .map((code) => `${code}F15`)
        .join('\n'),
    });
    expect(Object.fromEntries(settlements.map((row) => [row.contract, row.settlement]))).toEqual(published);
  });
});

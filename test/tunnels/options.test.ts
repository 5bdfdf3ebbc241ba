import { describe, expect, it } from 'vitest';
import { optionTunnels } from '../../src/index.js';
import { BEFORE, DAY, FLAT } from '../support/examples.js';
import { fileWith, problemsOf } from '../support/harness.js';

// Model-labelled examples: Black's formula evaluated apart from this code, on a flat curve of 14%.
const seriesFile = (rows) =>
  fileWith(`ticker,contract,type,strike,expiry,volatility,underlying,premium,arbitrated | ${rows}`);
const indicators = (rows) => [fileWith(`date,name,value,key | ${rows}`)];

describe('option tunnels, circular 039/2017, annex II', () => {
  const tunnels = async ({ date = DAY, prior = 'SJCH30,23', series, shocks, ranges, more = `${BEFORE},CDI,14` }) =>
    (
      await optionTunnels({
        date,
        prior: fileWith(`ticker,settlement | ${date === DAY ? FLAT.given : 'DI1K17,11 | DI1F19,10'} | ${prior}`),
        series: seriesFile(series),
        shocks: fileWith(
          `contract,form,auction_low,auction_high,rejection_low,rejection_high,auction_width,rejection_width,pivot | ${shocks}`,
        ),
        underlyings: fileWith(`ticker,low,high | ${ranges}`),
        indicators: indicators(more),
      })
    ).rows;
  const limits = ({ auction_low, auction_high, rejection_low, rejection_high }) =>
    [auction_low, auction_high, rejection_low, rejection_high].join(' ');
  const share = (shocks, code = 'PETR4', underlying = code) =>
    tunnels({
      series: `C,${code},call,38,2025-03-21,39.36 | P,${code},put,38,2025-03-21,39.36`,
      shocks: `${code},${shocks}`,
      ranges: `${underlying},37,38`,
    });

  it("shocks the circular's 39.36 by 10, 20, 40 and 50%, at the low for a call and the high for a put", async () => {
    expect((await share('percent,10,20,40,50')).map(limits)).toEqual([
      '1.69 2.85 1.07 3.48',
      '1.60 2.68 0.98 3.31',
    ]);
  });

  it('takes absolute shocks, and gold from the spot bar', async () => {
    expect(limits((await share('absolute,2,2,2,2', 'OZ1', 'OZ1D'))[0])).toBe('1.793 2.541 1.793 2.541');
  });

  it('uses the minimum band only where it is wider', async () => {
    const [call] = await share('percent,10,20,40,50,1,1');
    expect([call.centre, limits(call), call.minimum_band]).toEqual(['2.27', '1.27 3.27 1.07 3.48', 'auction']);
  });

  it('carries both tunnels to an arbitrated centre', async () => {
    const [call] = await tunnels({
      series: 'C,PETR4,call,38,2025-03-21,39.36,,,3.27',
      shocks: 'PETR4,percent,10,20,40,50',
      ranges: 'PETR4,37,38',
    });
    expect([call.centre, limits(call)]).toEqual(['3.27', '2.69 3.85 2.07 4.48']);
  });

  it.each([
    ['its place', '1', '5890.000'],
    ['a maturity that has expired', 'F25', '5890.000'],
    ['a later maturity', 'J25', '5700.000'],
  ])('takes a pivot named by %s', async (_, pivot, low) => {
    const [row] = await tunnels({
      prior: 'DOLH25,5850 | DOLJ25,5900',
      series: 'X,DOL,call,6000,2025-04-01,15',
      shocks: `DOL,percent,10,20,40,50,,,${pivot}`,
      ranges: 'DOLH25,5840,5860 | DOLJ25,5700,5710',
    });
    expect(row.underlying_low).toBe(low);
  });

  it("gives the table of the dollar's underlyings", async () => {
    const table = {
      K17: ['05-02', 3161.297, 3135],
      M17: ['06-01', 3185.677, 3159.38],
      N17: ['07-03', 3206.892, 3180.59],
      Q17: ['08-01', 3226.026, 3199.73],
      U17: ['09-01', 3247.202, 3220.9],
      V17: ['10-02', 3263.135, 3236.84],
      X17: ['11-01', 3280.766, 3254.47],
    };
    const each = (make) => Object.entries(table).map(make).join(' | ');
    const rows = await tunnels({
      date: '2017-04-24',
      prior: each(([maturity, [, settlement]]) => `DOL${maturity},${settlement}`),
      series: each(([maturity, [expiry]]) => `${maturity},DOL,call,3200,2017-${expiry},15`),
      shocks: 'DOL,percent,10,20,40,50,,,K17',
      ranges: 'DOLK17,3135,3135',
    });
    // The table prints two decimals, and rounds its two ties (3180.595 and 3220.905) down.
    Object.values(table).forEach(([, , printed], i) =>
      expect(Math.abs(rows[i].underlying_low - printed)).toBeLessThan(0.00501),
    );
  });

  it('gives the table of synthetic index months', async () => {
    const rows = await tunnels({
      date: '2017-04-24',
      prior: 'INDM17,64509 | INDQ17,65473 | INDV17,66320',
      series: ['05-17', '06-14', '07-12', '08-16', '09-13', '10-18']
        .map((day) => `${day},IND,call,65000,2017-${day},20`)
        .join(' | '),
      shocks: 'IND,percent,10,20,40,50',
      ranges: 'INDM17,65370,65370',
    });
    expect(rows.map(({ underlying_low }) => underlying_low)).toEqual([
      '64956',
      '65370',
      '65784',
      '66334',
      '66706',
      '67181',
    ]);
  });

  it('gives the IDI forward of its example, 92 business days out', async () => {
    const rows = await tunnels({
      date: '2017-04-24',
      series: 'X,IDI,call,242000,2017-09-01,0.2',
      shocks: 'IDI,percent,10,20,40,50',
      ranges: 'DI1U17,10.165,10.165',
      more: '2017-04-24,IDI,233669.55',
    });
    expect(rows[0].underlying_low).toBe('242075.806');
  });

  it("takes percentages of a DI1 option's premium", async () => {
    expect(
      limits(
        (
          await tunnels({
            series: 'X,D12,call,14,2026-01-02,,,200',
            shocks: 'D12,percent,10,20,40,50',
            ranges: 'DI1F26,14,14',
          })
        )[0],
      ),
    ).toBe('180.00 240.00 120.00 300.00');
  });

  it.each([
    [{ shocks: 'DOL,percent,40,50,10,20' }, /the bands are inverted/],
    [{ ranges: 'DOLH25,5900,5800' }, /the low is above the high/],
    [{ ranges: 'DOLH25,5.80,5.90' }, /^file.csv:2 \(low\): .*reais per dollar/],
    [{ ranges: 'DOLH25,5800,5900 | DI1F26,0.14,0.15' }, /^file.csv:3 \(low\): .*looks like a fraction/],
  ])('refuses %j', async (files, message) => {
    const sound = {
      prior: 'DOLH25,5850',
      series: 'X,DOL,call,6000,2025-03-05,15',
      shocks: 'DOL,percent,10,20,40,50',
      ranges: 'DOLH25,5800,5900',
    };
    expect(await problemsOf(tunnels({ ...sound, ...files }))).toEqual([expect.stringMatching(message)]);
  });
});

describe('option tunnels before any trade', () => {
  const opening = ({ series, known, date = DAY, prior = `${FLAT.given} | DOLJ25,5900`, ...more }) =>
    optionTunnels({
      date,
      prior: fileWith(`ticker,settlement | ${prior}`),
      series: seriesFile(`X,${series}`),
      shocks: fileWith(
        `contract,form,auction_low,auction_high,rejection_low,rejection_high
        ${['DOL', 'IDI', 'ITC', 'PETR4', 'OZ1'].map((code) => `${code},percent,0,0,40,50`).join(' | ')}`,
      ),
      indicators: known && indicators(known),
      ...more,
    });

  it('stand on the settlement, and say which option each row is', async () => {
    expect(await opening({ series: 'DOL,call,6000,2025-04-01,15' })).toMatchObject({
      rows: [
        {
          centre: '93.771',
          underlying_high: '5900.000',
          contract: 'DOL',
          type: 'call',
          strike: '6000',
          expiry: '2025-04-01',
        },
      ],
      warnings: [],
    });
  });

  it.each([
    ['PETR4', 'PETR4', '37.50'],
    ['OZ1', 'OZ1D', '37.500'],
  ])('stand on the last close for %s', async (contract, key, low) => {
    const { rows } = await opening({
      series: `${contract},call,38,2025-04-01,30`,
      known: `${BEFORE},CLOSE,37.5,${key}`,
    });
    expect(rows[0].underlying_low).toBe(low);
  });

  // 50000 × 1.14^(1/252) = 50026.00; once more, 50052.02. B3 was closed on 2024-12-31, a business day.
  it.each([
    ['IDI', DAY, `${BEFORE},IDI,50000 | ${BEFORE},CDI,14`, '50026.00'],
    ['ITC', DAY, `${BEFORE},ITC,50000 | ${BEFORE},SELIC,14`, '50026.00'],
    ['IDI', '2025-01-02', '2024-12-30,IDI,50000 | 2024-12-30,CDI,14', '50052.02'],
    ['IDI', DAY, `${BEFORE},IDI,50000 | ${BEFORE},CDI,14 | ${DAY},IDI,50030`, '50030.00'],
  ])('take the %s of %s from %s', async (contract, date, known, index) => {
    const { rows } = await opening({ date, series: `${contract},call,50000,${date},0.2`, known });
    expect(rows[0].underlying_low).toBe(index);
  });

  it('warn when the file of ranges lacks an underlying', async () => {
    const underlyings = fileWith('ticker,low,high | INDG25,126000,127000');
    expect(await opening({ series: 'DOL,call,6000,2025-04-01,15', underlyings })).toMatchObject({
      rows: [{ centre: '93.771' }],
      warnings: [{ code: 'no-range', message: expect.stringContaining('no low and high for DOL') }],
    });
  });

  it.each([
    ['IND,call,126000,2025-04-16,20', /a row for IND in the shocks/],
    ['IDI,call,50000,2025-04-01,0.2', /IDI of 2025-02-03, or of 2025-01-31/],
    ['PETR4,call,38,2025-04-01,30', /low and high of PETR4, or CLOSE PETR4 of 2025-01-31/],
  ])('leave %s without limits, and say why', async (series, reason) => {
    const { rows, unpriced } = await opening({ series });
    expect([rows[0].centre, unpriced]).toMatchObject([
      undefined,
      [{ tickers: ['X'], reason: expect.stringMatching(reason) }],
    ]);
  });
});

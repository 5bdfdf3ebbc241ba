import { describe, expect, it } from 'vitest';
import { fitSurface, optionPremiums } from '../../src/index.js';
import { DAY, FLAT } from '../support/examples.js';
import { fileWith, problemsOf } from '../support/harness.js';

// Synthetic files in B3's layouts. The premiums are those of the model-labelled examples beside this file.
const digits = (value, width) => `${value}`.padStart(width, '0');
const file = (name, lines) => fileWith(`${lines.join('\r\n')}\r\n`, name);
const prices = () => fileWith(`ticker,settlement | ${FLAT.given} | DOLJ25,5900 | BGIJ25,320 | INDG25,126000`);
const ownSeries = (rows) => fileWith(`ticker,contract,type,strike,expiry | ${rows}`);
const priced = (options) =>
  optionPremiums({ date: DAY, prices: prices(), series: ownSeries('X,DOL,call,6000,2025-04-01'), ...options });

const NODES = [
  ['DL7', 90, 12],
  ['DL5', 50, 14],
  ['DL3', 10, 20],
];
const supVol = (date = '20250203', days = 57) => [
  `${date};Synthetic sample`,
  ...[...NODES, ['DJ5', 50, 99]].map(
    ([code, delta, volatility]) =>
      `${code};VOL DOLAR DELTA ${delta}   ;0039;${digits(days, 4)};${digits(volatility * 1e7, 21)}`,
  ),
];
const TAXA_V1 = NODES.map(
  ([code, , volatility]) =>
    `0000010010120250203V1${code}  VOL DOLAR DELTA0005700039+${digits(volatility * 1e7, 14)}M00057`,
);

describe("B3's volatility files", () => {
  it.each([
    ['SupVol.txt', supVol()],
    ['TaxaV1.txt', TAXA_V1],
  ])('%s gives the nodes', async (name, lines) => {
    expect(await priced({ surface: file(name, lines) })).toMatchObject({
      rows: [{ premium: '91.402' }],
      warnings: [],
    });
  });

  it("keep an earlier day's nodes at their expiries, with a warning", async () => {
    expect(await priced({ surface: file('SupVol.txt', supVol('20250131', 60)) })).toMatchObject({
      rows: [{ premium: '91.402' }],
      warnings: [{ code: 'stale-surface' }],
    });
  });

  it.each([
    ['of a later day', supVol('20250204'), /of 2025-02-04; supply those of 2025-02-03/],
    ['cut inside a volatility', [...supVol().slice(0, 3), supVol()[3].slice(0, -2)], /^B3.txt:4: .*truncated/],
    ['with a node twice', [...TAXA_V1, TAXA_V1[0]], /^B3.txt:4: this node is also at B3.txt:1/],
    ['of two days', [...TAXA_V1, TAXA_V1[0].replace('0203V1', '0131V1')], /^B3.txt:4: .*keep one day/],
    ['with a volatility of zero', [TAXA_V1[0].replace('+0000012', '+0000000')], /^B3.txt:1: .*impossible/],
  ])('are refused when %s', async (_, lines, message) => {
    expect(await problemsOf(priced({ surface: file('B3.txt', lines) }))).toEqual([expect.stringMatching(message)]);
  });
});

/** A line of BD_Final, from its fields by position. */
function bulletinLine(series, expiry, strike, premium, decimals, underlying, ticker) {
  const fields = {
    1: '0000010010120250203PR',
    22: series,
    37: expiry,
    45: digits(strike, 13),
    232: digits(premium, 13),
    316: decimals,
    394: underlying,
    455: ticker.padEnd(20),
  };
  return Object.entries(fields).reduce(
    (line, [at, text]) => line.slice(0, at - 1) + text + line.slice(at - 1 + text.length),
    '0'.repeat(500),
  );
}

describe('the options in BD_Final', () => {
  const bulletin = () =>
    file('BD_Final.txt', [
      bulletinLine('DOL2*J25 ', '20250401', 0, 5900000, '33', '    ', 'DOLJ25'),
      bulletinLine('DOL3CJ001', '20250401', 6000000, 93771, '33', '0000', 'DOLJ25C006000'),
      bulletinLine('DOL3VJ002', '20250401', 5000000, 0, '33', '0000', 'DOLJ25P005000'),
      bulletinLine('D144CF001', '20260102', 1400, 19631, '22', 'N26 ', 'D14F26C001400'),
      bulletinLine('VTC3CJ001', '20250401', 1, 0, '33', '0000', 'VTCJ25C000001'),
    ]);

  it("are priced under B3's tickers, a D14 on the DI1 that its line names", async () => {
    const surface = fileWith('contract,expiry,delta,volatility | DOL,2025-04-01,50,15 | D14,2026-01-02,50,10');
    const { rows, warnings } = await priced({ series: bulletin(), surface });
    expect(rows).toMatchObject([
      { ticker: 'DOLJ25C006000', premium: '93.771' },
      { ticker: 'DOLJ25P005000', type: 'put', strike: '5000' },
      { ticker: 'D14F26C001400', premium: '196.31', underlying: 'DI1N26 (interpolated)' },
    ]);
    expect(warnings[0]).toMatchObject({ code: 'unknown-option', message: expect.stringContaining('VTC') });
  });

  it('are fitted, but for one that has no premium', async () => {
    const { rows } = await fitSurface({ date: DAY, fit: bulletin(), prices: prices() });
    expect(
      new Set(
        rows.map(({ contract, volatility, strikes }) => `${contract} ${Number(volatility).toFixed(2)} ${strikes}`),
      ),
    ).toEqual(new Set(['D14 10.00 1', 'DOL 15.00 1']));
  });
});

it("prices a Premio file's D14 on the DI1 that the fit wrote in the surface", async () => {
  const series = file('Premio.txt', [
    `0000010010120250203D144F601CE20260102${digits(1400, 15)}${digits(19631, 15)}2`,
  ]);
  const surface = (from) =>
    fileWith(`contract,expiry,delta,volatility,forward_from | D14,2026-01-02,50,10,${from}`);
  expect((await priced({ series, surface: surface('DI1N26') })).rows[0].premium).toBe('196.31');
  expect((await priced({ series, surface: surface('') })).unpriced[0].reason).toMatch(/needs its DI1/);
});

it('takes the open options of the instruments file, and tells an index from a fund', async () => {
  const series = file('InstrumentsConsolidatedFile.csv', [
    'Status do Arquivo: Final',
    'RptDt;TckrSymb;Asst;MktNm;SctyCtgyNm;XprtnDt;OptnTp;UndrlygTckrSymb1;ExrcPric',
    ...[
      'BGIJ25;BGI;FUTURE;;2025-04-30;;;',
      'BGIJ25C032050;BGI;OPTIONS ON FUTURE;;2025-04-30;Call;;320,5',
      'BGIF25C032000;BGI;OPTIONS ON FUTURE;;2025-01-31;Call;;320',
      'D14F26P001400;D14;OPTIONS ON FUTURE;;2026-01-02;Put;DI1F29;14',
      'BOVAP120;BOVA11;EQUITY-DERIVATE;OPTION ON EQUITIES;2025-04-17;Put;;120',
      'IBOVB126;IBOV11;EQUITY-DERIVATE;OPTION ON INDEX;2025-02-12;Call;;126000',
      'SMLLB200;SMLL11;EQUITY-DERIVATE;OPTION ON INDEX;2025-02-12;Call;;2000',
    ].map((row) => `${DAY};${row}`),
  ]);
  const surface = fileWith('contract,expiry,delta,volatility | D14,2026-01-02,50,10');
  const { rows, warnings } = await priced({ series, surface });
  expect(rows.map(({ ticker, contract, type, strike }) => `${ticker} ${contract} ${type} ${strike}`)).toEqual([
    'BGIJ25C032050 BGI call 320.5',
    'D14F26P001400 D14 put 14',
    'BOVAP120 BOVA11 put 120',
    'IBOVB126 IND call 126000',
  ]);
  expect([rows[1].underlying, warnings[0].message]).toEqual(['DI1F29', expect.stringContaining('SMLL11')]);
});

import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { groupBy } from '../../src/base/collections.js';
import { fitSurface, optionPremiums } from '../../src/index.js';
import { toCsv } from '../../src/outputs/csv.js';
import { fileWith } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';

/** Each premium in units of its last decimal, read apart from the product's reader. */
function publishedIn(path) {
  const file = readFileSync(path);
  const text = Buffer.from(path.endsWith('.zip') ? Object.values(unzipSync(file))[0] : file).toString('latin1');
  return new Map(text.split('\n').map((line) => [line.slice(454, 474).trim(), Number(line.slice(231, 244))]));
}

async function priced(date, bulletin, more) {
  const published = publishedIn(bulletin);
  const { rows } = await optionPremiums({ date, prices: bulletin, series: bulletin, ...more });
  return rows.map((row) => ({
    ...row,
    units: Math.abs(row.premium?.replace('.', '') - published.get(row.ticker)),
  }));
}

/** Series, those within one unit, and the worst gap in units. */
const score = (rows) => [
  rows.length,
  rows.filter(({ units }) => units <= 1).length,
  Math.max(...rows.map(({ units }) => units)),
];

// The figures are those of docs/options.md.
describeWithRealData("the premiums in B3's bulletins", () => {
  it("come back from B3's own dollar nodes of 2015-01-02, with nothing fitted", async () => {
    const date = '2015-01-02';
    const rows = await priced(date, data('b3', 'BF150102.zip'), {
      only: ['DOL'],
      surface: data('options', 'V1150102.zip'),
      indicators: [data('b3', 'ID150102.zip')],
    });
    // The file has no nodes past deltas 90 and 10, so the volatility there is that of the end node.
    const ends = Buffer.from(Object.values(unzipSync(readFileSync(data('options', 'V1150102.zip'))))[0])
      .toString()
      .split('\n')
      .filter((line) => /DL[37] /.test(line))
      .map((line) => `${Number(line.slice(41, 46))} ${(line.slice(52, 66) / 1e7).toFixed(4)}`);
    const days = (expiry) => (Date.parse(expiry) - Date.parse(date)) / 86_400_000;
    const groups = groupBy(rows, ({ expiry, volatility }) =>
      expiry === date ? 'expiring' : ends.includes(`${days(expiry)} ${volatility}`) ? 'wings' : 'between',
    );
    expect(['between', 'wings', 'expiring'].map((group) => score(groups.get(group)))).toEqual([
      [89, 89, 1],
      [89, 9, 1039],
      [51, 51, 0],
    ]);
  });

  describe('on a fitted surface', () => {
    /** No file at hand has that day's gold close, or its IDI. */
    const unknownSpot = { '2015-01-02': 'OZ1', '2015-09-04': 'IDI' };

    it.each([
      [
        '2015-01-02',
        'BF150102.zip',
        () => data('b3', 'ID150102.zip'),
        { DOL: [178, 178, 1], DI1: [25, 25, 1], IDI: [43, 43, 0], IND: [95, 95, 1], farm: [197, 197, 1] },
      ],
      // That day's indicator file is not at hand. The clean spot is the one that put-call parity gives.
      [
        '2015-09-04',
        'BD_Final_20150904.txt',
        () => [data('indicators.csv'), fileWith('date,name,value | 2015-09-04,USD_CLEAN,3.8450')],
        { DOL: [322, 322, 1], DI1: [43, 43, 0], IND: [88, 88, 1], OZ1: [4, 4, 0], farm: [227, 227, 1] },
      ],
      [
        '2017-07-20',
        'BF170720.zip',
        () => data('b3', 'ID170720.zip'),
        { DOL: [298, 298, 1], DI1: [18, 9, 17], IDI: [75, 75, 1], ISP: [22, 22, 0], farm: [291, 291, 1] },
      ],
    ])('come back on %s', async (date, name, files, expected) => {
      const bulletin = data('b3', name);
      const indicators = [files()].flat();
      const fitted = await fitSurface({ date, fit: bulletin, prices: bulletin, indicators });
      const rows = await priced(date, bulletin, { surface: fileWith(toCsv(fitted), 'surface.csv'), indicators });
      const expiries = new Set(fitted.rows.map(({ contract, expiry }) => contract + expiry));
      const families = groupBy(
        rows.filter(({ contract, expiry }) => expiries.has(contract + expiry) && contract !== unknownSpot[date]),
        ({ contract }) =>
          /^D1/.test(contract) ? 'DI1' : /DOL|IDI|IND|ISP|OZ1/.test(contract) ? contract : 'farm',
      );
      expect(Object.fromEntries([...families].map(([family, own]) => [family, score(own)]))).toEqual(expected);
    });
  });
});

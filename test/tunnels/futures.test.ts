import { describe, expect, it } from 'vitest';
import { futuresTunnels } from '../../src/index.js';
import { cli, fileWith, problemsOf } from '../support/harness.js';
import { centres, limits, listing, NARROW, tunnels } from './board.js';

describe('circular 003/2011', () => {
  it('gives the limits of its R$10.00 example', async () => {
    const [row] = await tunnels({ prior: 'CCMH25,9', quotes: 'CCMH25,10.00,9.90,10.10', bands: `CCM,${NARROW}` });
    expect(limits(row)).toBe('8.50 10.50 9.50 11.50 9.80 10.20');
  });

  it.each([
    ['10,10.2,10.3', '10.20'],
    ['10,9.7,9.8', '9.80'],
    [',9.5,', '9.50'],
    [',8,9.5', '9.00'],
  ])('takes the base price of last, bid and ask %s as %s', async (quote, centre) => {
    expect(await centres({ prior: 'CCMH25,9', quotes: `CCMH25,${quote}`, bands: `CCM,${NARROW}` })).toEqual([
      centre,
    ]);
  });

  it('applies multiplicative and basis-point bands to the opening centres', async () => {
    const rows = await tunnels({
      prior: 'DOLH25,5000 | DOLG25,4990 | DI1F26,14',
      bands: 'DOL,multiplicative,-0.02,1%,-1%,0.02,-0.005,0.005 | DI1,bp,-30,10,-10,30,-5,5',
    });
    expect(rows.map(limits)).toEqual([
      '4900.000 5050.000 4950.000 5100.000 4975.000 5025.000',
      '13.700 14.100 13.900 14.300 13.950 14.050',
    ]);
  });

  it('ships its commodity bands', async () => {
    const rows = await tunnels({ date: '2011-05-03', prior: 'BGIK11,100 | CTMN11,2', quotes: 'BR1K11M11,-1,,' });
    expect(rows.map(limits)).toEqual([
      '98.00 101.00 99.00 102.00 99.20 100.80',
      '-3.00 0.00 -2.00 1.00 -1.00 -1.00',
      '    2.00 2.00',
    ]);
  });

  it('ships the bands of spot and forward gold', async () => {
    const rows = await tunnels({
      date: '2011-05-03',
      prior: 'OZ1M11,81',
      quotes: 'OZ1D,80 | OZ2D,79,79.5 | OZ3D,78 | OZ1T,82',
    });
    expect(rows.map((row) => `${row.ticker} ${limits(row)}`)).toEqual([
      'OZ1M11 78.50 82.50 79.50 83.50 81.00 81.00',
      'OZ1D 74.000 83.000 77.000 86.000 79.000 81.000',
      'OZ2D 73.500 82.500 76.500 85.500 78.500 80.500',
      'OZ3D 72.000 81.000 75.000 84.000 77.000 79.000',
      'OZ1T 76.000 85.000 79.000 88.000 82.000 82.000',
    ]);
  });

  it("takes an arbitrated base price over the market's, and the other maturities follow a pivot's", async () => {
    const rows = await tunnels({
      prior: 'CCMH25,9 | CCMK25,11 | CCMN25,12',
      quotes: 'CCMH25,10,,,9.5 | CCMN25,,,,13',
      bands: `CCM,${NARROW},H25`,
    });
    expect(rows.map(({ centre, method }) => `${centre} ${method}`)).toEqual([
      '9.50 arbitrated',
      '11.50 differential',
      '13.00 arbitrated',
    ]);
  });
});

describe('circular 039/2017, annex I', () => {
  it('gives its table of IND differentials', async () => {
    const settlements = [67555, 68561, 69466, 70247, 71106, 72055, 72906, 73946];
    const prior = 'J17 M17 Q17 V17 Z17 G18 J18 M18'
      .split(' ')
      .map((maturity, i) => `IND${maturity},${settlements[i]}`)
      .join(' | ');
    const result = await centres({
      date: '2017-03-01',
      prior,
      quotes: 'INDJ17,66730,, | INDM17,1e5,,',
      bands: `IND,${NARROW},J17`,
    });
    expect(result).toEqual(['66730', '67736', '68641', '69422', '70281', '71230', '72081', '73121']);
  });

  it('interpolates DI1 between pivots, and extends the last forward past them', async () => {
    const prior = 'DI1F26,13 | DI1N26,13 | DI1F27,13';
    expect(await centres({ prior, quotes: 'DI1F26,14,, | DI1F27,15,,', bands: `DI1,${NARROW},F26 F27` })).toEqual([
      '14.000',
      '14.666',
      '15.000',
    ]);
    // The same forward, given by the first two; the rounding of 14.666 is all that separates it from 15.
    expect(
      await centres({ prior, quotes: 'DI1F26,14,, | DI1N26,14.666,,', bands: `DI1,${NARROW},F26 N26` }),
    ).toEqual(['14.000', '14.666', '15.000']);
  });
});

describe('pivots', () => {
  // DOLH25 last trades on 2025-02-28, INDG25 on 2025-02-12, and BGIG25 on 2025-02-28.
  const MARKETS = {
    DOL: ['DOLH25,5800 | DOLJ25,5840 | DOLK25,5880', 'DOLH25,5810', 'DOLJ25,5860'],
    IND: ['INDG25,125000 | INDJ25,127000 | INDM25,129000', 'INDG25,125010', 'INDJ25,127020'],
    BGI: ['BGIG25,320 | BGIH25,322 | BGIJ25,324', 'BGIG25,330', 'BGIH25,342'],
  };

  // The first maturity has risen by 10 and the second by 20, so the third shows which it follows.
  it.each([
    ['DOL', '2025-02-27', '1', '5890.000'],
    ['DOL', '2025-02-28', '1', '5900.000'],
    ['DOL', '2025-02-28', 'H25', '5900.000'],
    ['DOL', '2025-02-25', '1,,,,2', '5890.000'],
    ['DOL', '2025-02-26', '1,,,,2', '5900.000'],
    ['IND', '2025-02-11', 'G25', '129010'],
    ['IND', '2025-02-12', 'G25', '129020'],
    ['BGI', '2025-02-28', '1', '334.00'],
    ['BGI', '2025-02-28', '1,,,,0', '344.00'],
  ])('of %s on %s, named as %s, centre the third maturity on %s', async (code, date, pivots, centre) => {
    const [prior, ...quotes] = MARKETS[code];
    const files = { date, prior, quotes: quotes.join(' | '), bands: `${code},${NARROW},${pivots}` };
    expect((await centres(files))[2]).toBe(centre);
  });

  it('stay with the first maturity on its last day while the second has no quote', async () => {
    const [prior, quotes] = MARKETS.DOL;
    expect(await centres({ date: '2025-02-28', prior, quotes, bands: `DOL,${NARROW},1` })).toEqual([
      '5810.000',
      '5850.000',
      '5890.000',
    ]);
  });

  it.each([
    ['DOL', 'H25', ['5860.000', '5900.000'], []],
    ['BGI', 'G25', ['342.00', '344.00'], ['expired-pivot']],
  ])('of %s pass from an expired %s to the first maturity', async (code, pivot, expected, codes) => {
    const [prior, , quotes] = MARKETS[code];
    const { rows, warnings } = await listing({
      date: '2025-03-05',
      prior,
      quotes,
      bands: `${code},${NARROW},${pivot}`,
    });
    expect([rows.map(({ centre }) => centre), warnings.map(({ code }) => code)]).toEqual([expected, codes]);
  });

  it("may be named by place and by month, as the circular's table of DI1 is", async () => {
    const rows = await tunnels({
      prior: 'H25 J25 K25 N25 Q25 F26 J26'.replace(/\w+/g, 'DI1$&,14').replaceAll(' ', ' | '),
      quotes: 'DI1H25,14 | DI1J25,14 | DI1K25,14 | DI1N25,14 | DI1F26,14',
      bands: `DI1,${NARROW},1 2 F N`,
    });
    expect(rows.map(({ method }) => method)).toEqual([
      'base price',
      'base price',
      'interpolation',
      'base price',
      'interpolation',
      'base price',
      'extrapolation',
    ]);
  });
});

describe('bad input', () => {
  it.each([
    [{ bands: `XYZ,${NARROW}` }, /^file.csv:2 \(contract\): XYZ is not a known contract/],
    [{ bands: 'CCM,additive,0.5,-1.5,-1,1,-1,1' }, /^file.csv:2 \(bid_low\): the bid band is inverted/],
    [{ bands: 'CCM,multiplicative,-2,2,-2,2,-1,1' }, /write 0.02 or 2%/],
    [{ bands: `CCM,${NARROW},K25` }, /^file.csv:2: CCMK25 is a pivot, but/],
    [{ bands: `CCM,${NARROW},first` }, /\(pivots\): "FIRST" is not a maturity of CCM/],
    [{ bands: `OZ1D,${NARROW}`, quotes: 'OZ1D,,80,81' }, /give its last price in the quotes/],
    [{ bands: `OZ1D,${NARROW},,,,,,,5%` }, /\(daily_limit\): .*no settlement/],
    [{ quotes: 'CCMH25,10,10.2,10.1' }, /the bid is above the ask/],
    [{ quotes: 'BGIH25,300,,' }, /BGI has no row in the bands/],
  ])('%j', async (files, message) => {
    expect(await problemsOf(tunnels({ prior: 'CCMH25,10', bands: `CCM,${NARROW}`, ...files }))).toEqual([
      expect.stringMatching(message),
    ]);
  });

  it('exits 2, and prints no CSV', async () => {
    const { exit, stdout } = await cli([
      'tunnels',
      'futures',
      '--date',
      '2025-05-30',
      '--prior',
      'samples/2025-05-29/prior.csv',
    ]);
    expect([exit, stdout]).toEqual([2, '']);
  });
});

describe('the opening table', () => {
  const opening = (bands) =>
    futuresTunnels({
      date: '2025-06-11',
      prior: fileWith('ticker,settlement | CCMN25,64 | DI1N25,14.7 | DOLN25,5590'),
      bands,
    });

  it('shows the daily limit beside the tunnels', async () => {
    const header = 'contract,form,bid_low,bid_high,ask_low,ask_high,auction_low,auction_high,daily_limit';
    expect(await opening(fileWith(`${header} | CCM,additive,-6,6,-6,6,-1,1,5%`))).toMatchObject({
      rows: [{ bid_high: '70.00', daily_low: '60.80', daily_high: '67.20' }],
      warnings: [],
    });
  });

  it.each([undefined, 'params/tunnels-2011.csv'])(
    'says that the bands of 2011 (%s) may not hold',
    async (bands) => {
      expect((await opening(bands)).warnings).toEqual([
        {
          code: 'assumed-bands',
          contracts: ['DI1', 'DOL'],
          message: expect.stringMatching(/2011.*no limits for DI1, DOL/),
        },
      ]);
    },
  );
});

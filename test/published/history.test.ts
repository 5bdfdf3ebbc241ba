import { beforeAll, expect, it } from 'vitest';
import { Findings } from '../../src/base/problems.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { replay } from '../../src/index.js';
import { readSettlements } from '../../src/inputs/day/settlements.js';
import { openSources } from '../../src/sources/files.js';
import { problemsOf, readCsv, scratch } from '../support/harness.js';
import { data, describeWithRealData } from '../support/shared.js';

const replayed = async (...path) =>
  (
    await replay({
      published: [data(...path)],
      indicators: [data('indicators.csv'), data('b3', 'ID170720.zip')],
      out: scratch(),
    })
  ).rows;
const of = (rows, ...codes) => rows.filter(({ contract }) => codes.includes(contract));
const computed = (rows) => rows.filter(({ status }) => status === 'match' || status === 'differs');
const differing = (rows) => rows.filter(({ status }) => status === 'differs');
const share = (rows) => 1 - differing(rows).length / computed(rows).length;
const untraded = (rows) => rows.filter(({ traded, procedure }) => traded === 'no' && /^(P|EXTRA)/.test(procedure));
/** Differences of which not even a possible cause can be named. */
const causeless = (rows) => differing(rows).filter(({ cause }) => cause === 'unexplained');

describeWithRealData('181 days of nine families', () => {
  let rows;
  beforeAll(async () => {
    rows = await replayed('published', 'nine-families_2025-06-10_2026-02-27.csv');
  });

  it.each([
    ['DDI', 7397],
    ['DOL', 4467],
  ])('every %s by parity matches', (code, count) => {
    expect(
      of(rows, code)
        .filter(({ procedure }) => procedure === 'PARITY')
        .map(({ status }) => status),
    ).toEqual(Array(count).fill('match'));
  });

  it('the CDI, fixing and expiry days match', () => {
    const special = rows.filter(({ procedure }) => ['CDI', 'FIXING', 'EXPIRY'].includes(procedure));
    expect([
      new Set(special.map(({ procedure }) => procedure)).size,
      special.filter(({ status }) => status !== 'match'),
    ]).toEqual([3, []]);
  });

  it('85% of untraded FRC and 99% of IND match, and nothing is missing', () => {
    expect(share(untraded(of(rows, 'FRC')))).toBeGreaterThanOrEqual(0.85);
    expect(share(of(rows, 'IND'))).toBeGreaterThanOrEqual(0.99);
    expect([causeless(rows), rows.filter(({ status }) => status === 'unpriced')]).toEqual([[], []]);
  });

  it('no given price is counted as a match', () => {
    expect(new Set(rows.filter(({ procedure }) => procedure === 'GIVEN').map(({ status }) => status))).toEqual(
      new Set(['given']),
    );
  });
});

describeWithRealData("B3's own files", () => {
  const CHAIN = ['DDI', 'DOL', 'WDO', 'OC1', 'FRO', 'DCO'];
  const NO_RULE = ['EST', 'ETR', 'GLD', 'MBR', 'SFR', 'SOL', 'TIE', 'VIX', 'OZ1', 'BSE', 'DDM', 'IGM'];
  const REAL_PAIRS = ['AUD', 'CAD', 'NZD', 'EUR', 'WEU', 'CHF', 'JPY', 'GBP', 'TRY', 'ARB', 'CLP', 'MXN', 'ZAR'];
  const files = new Map();
  beforeAll(async () => {
    const names = [
      'PR210423.zip',
      'SPRD230202.zip',
      'SPRD250203.zip',
      'SPRD260112.zip',
      'TradeInformationConsolidatedFile_20250127_1.csv',
      'ajustes_2025-02-13.html',
      'BD_Final_20150904.txt',
      'BF170720.zip',
    ];
    for (const name of names) files.set(name.slice(0, 8), await replayed('b3', name));
    files.set('all', await replayed('published', 'all-families_2025-10-20_2025-10-24.csv'));
  });

  it.each(['PR210423', 'SPRD2302', 'SPRD2502', 'SPRD2601', 'TradeInf', 'ajustes_', 'BD_Final', 'all'])(
    'in %s the whole parity chain and the minis match',
    (name) => {
      const chain = computed(of(files.get(name), ...CHAIN, 'WIN', 'WSP'));
      expect(differing(chain)).toEqual([]);
      expect(chain.map(({ contract }) => contract)).toEqual(expect.arrayContaining([...CHAIN, 'WIN']));
    },
  );

  it('in July 2017 all but OC1 matches, and OC1 is within two units', () => {
    const rows = files.get('BF170720');
    expect(differing(of(rows, 'DDI', 'DOL', 'WDO', 'FRO', 'DCO'))).toEqual([]);
    // Two thousandths of a point on the longest maturity are under R$7 of PU.
    expect(Math.max(...of(rows, 'OC1').map(({ difference }) => Math.abs(difference)))).toBeLessThan(7);
  });

  it('no contract of the manual is unknown or unpriced', () => {
    expect(
      [...files.values()]
        .flat()
        .filter(({ status, contract }) => status === 'unpriced' && !NO_RULE.includes(contract)),
    ).toEqual([]);
  });

  it('from 2025 on, 95% of the pairs against the real are within 0.002, and none is given', () => {
    const pairs = of(
      ['SPRD2502', 'SPRD2601', 'all'].flatMap((name) => files.get(name)),
      ...REAL_PAIRS,
    );
    expect([computed(pairs).length, causeless(pairs)]).toEqual([pairs.length, []]);
    expect(
      pairs.filter(({ difference }) => Math.abs(difference) <= 0.002).length / pairs.length,
    ).toBeGreaterThanOrEqual(0.95);
  });

  it.each(['BD_Final_20150904.txt', 'BF170720.zip'])(
    'our expiry rules give the dates printed in %s',
    async (name) => {
      const records = await readSettlements(await openSources(data('b3', name)), { findings: new Findings() });
      const catalogue = new Catalogue(records[0].date, calendarsOn(records[0].date));
      const known = records.filter(({ ticker }) => catalogue.find(ticker));
      expect(known.length).toBeGreaterThan(400);
      expect(known.map(({ ticker }) => catalogue.find(ticker).expiry)).toEqual(known.map(({ expiry }) => expiry));
    },
  );

  it('the page of a day without a session is said to be empty', async () => {
    expect(await problemsOf(replayed('b3', 'ajustes_no-session.html'))).toEqual([
      expect.stringMatching(/holds no settlements/),
    ]);
  });
});

describeWithRealData('three years of DI1, each under its own rules', () => {
  const year = async (which) => {
    const rows = await replayed('published', `di1_${which}.csv`);
    // A PU comes back from a three-decimal rate only on the right day count, so this checks each day's calendar.
    expect(
      rows.filter(({ traded, status }) => traded === 'yes' && status !== 'given' && status !== 'match'),
    ).toEqual([]);
    expect([rows.length, causeless(rows)]).toEqual([readCsv(data('published', `di1_${which}.csv`)).length, []]);
    return rows;
  };

  it('2015', async () => {
    expect(share(untraded(await year(2015)))).toBeGreaterThan(0.85);
  });

  it('2017, on each side of the change of P3 in March', async () => {
    const rows = untraded(await year(2017));
    expect(share(rows.filter(({ date }) => date < '2017-03-01'))).toBeGreaterThan(0.7);
    expect(share(rows.filter(({ date }) => date >= '2017-03-01'))).toBeGreaterThan(0.8);
  });

  it('2023, on each side of the new November holiday', async () => {
    const rows = await year(2023);
    for (const day of ['2023-12-22', '2023-12-26']) expect(share(rows.filter(({ date }) => date === day))).toBe(1);
  });
});

describeWithRealData('48 days of 2021', () => {
  it('the parity chain and the minis match, but for three first days of a listing and one last decimal', async () => {
    const rows = await replayed('published', 'all-families_2021-weekly.csv');
    const chain = of(rows, 'DDI', 'DOL', 'WDO', 'OC1', 'FRO', 'WIN', 'WSP');
    expect(computed(chain).length).toBeGreaterThan(7000);
    expect(differing(chain).map(({ date, ticker }) => `${date} ${ticker}`)).toEqual([
      '2021-03-31 DDIJ26',
      '2021-03-31 DOLJ24',
      '2021-04-30 DOLK22',
      '2021-09-14 DDIV21',
    ]);
  });
});

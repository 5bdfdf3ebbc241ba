import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { annexJsonSchema } from '../../../scripts/annex-schema.js';
import { Findings } from '../../../src/base/problems.js';
import { readAnnex } from '../../../src/inputs/annex/read.js';
import { chooseAnnex } from '../../../src/assembly/annex.js';
import { annexSources, openAnnex } from '../../../src/sources/annexes.js';
import { fileWith, folderWith, pricesOf, problemsOf } from '../../support/harness.js';
import { workbook } from '../../support/workbook.js';

async function read(content, name) {
  const findings = new Findings();
  const loaded = await findings.attempt(async () =>
    readAnnex(await openAnnex(fileWith(content, name)), { findings }),
  );
  findings.throwIfProblems();
  return loaded.annex;
}

const YAML = `month: 2025-02
contracts:
  DI1:
    window: { start: "16:10:00", end: "16:20:00" }
    min_books: 300
    groups:
      - { through: 2025-12, min_quantity: 1400, max_spread: 6bp }
      - { min_quantity: 40, max_spread: 1.5% }
  BGI:
    blocks: [{ maturities: N Q V, key: V }]
    seasonality: { V: 1.04 }
`;

describe('as a table', () => {
  const header = [
    'Mês',
    'Contrato',
    'window_start',
    'window_end',
    'min_books',
    'through',
    'min_quantity',
    'max_spread',
    'block',
    'key',
    'season',
    'factor',
  ];

  it('reads like the YAML from a Brazilian CSV', async () => {
    const csv = `${header.join(';')}\n02/2025;DI1;16:10;16:20;300;dez/25;1.400;6bp\n;DI1;;;;;40;1,5%\n;bgi;;;;;;;N Q V;V;V;1,04`;
    expect(await read(csv, 'annex.csv')).toEqual(await read(YAML, 'annex.yaml'));
  });

  it('reads like the YAML from a workbook', async () => {
    const rows = [
      [['date', 45_689], 'DI1', ['time', 970 / 1440], ['time', 980 / 1440], 300, '2025-12', 1400, '6bp'],
      ['', 'DI1', '', '', '', '', 40, ['percent', 0.015]],
      ['', 'BGI', '', '', '', '', '', '', 'N Q V', 'V', 'V', 1.04],
    ];
    expect(await read(workbook([header, ...rows]), 'annex.xlsx')).toEqual(await read(YAML, 'annex.yaml'));
  });

  it('refuses a misspelt column', async () => {
    expect(
      await problemsOf(read('month,contract,min_quantity,max_sprad\n2025-02,DI1,40,6bp', 'annex.csv')),
    ).toEqual([expect.stringMatching(/^annex.csv:1: .*did you mean max_spread\?/)]);
  });
});

it.each([
  [
    'min_books: 300',
    'min_book: 300',
    /^annex.yaml:5 \(DI1.min_book\): "min_book" is not a key of the annex \(did you mean min_books\?\)/,
  ],
  ['DI1:', 'DII:', /^annex.yaml:3 .*did you mean DI1\?/],
  ['max_spread: 6bp', 'max_spread: 6', /^annex.yaml:7 .*for basis points write 6bp/],
  ['16:20:00', '16:00:00', /^annex.yaml:4 .*ends before it starts/],
  ['through: 2025-12, ', '', /^annex.yaml:8 .*already covers/],
  ['min_quantity: 40', 'min_quantity: many', /^annex.yaml:8 .*expected a whole number above zero, not "many"/],
  ['BGI:', 'ZNC:\n    sequence: BIT', /^annex.yaml:9 .*needs decimals and expiry/],
  ['  BGI:', '\tBGI:', /^annex.yaml:9: .*correct the YAML/],
])('refuses %s written as %s', async (right, wrong, message) => {
  expect((await problemsOf(read(YAML.replace(right, wrong), 'annex.yaml')))[0]).toMatch(message);
});

it("takes the month's annex from a folder, or the latest earlier one with a warning", async () => {
  const folder = folderWith({ '2025-02.yaml': YAML, '2025-04.csv': 'contract,min_quantity\nDI1,40' });
  const chosen = async (month) => {
    const findings = new Findings();
    return [(await chooseAnnex(month, annexSources(folder), { findings })).annex.month, findings.warnings.length];
  };
  expect([await chosen('2025-02'), await chosen('2025-03'), await chosen('2025-04')]).toEqual([
    ['2025-02', 0],
    ['2025-02', 1],
    ['2025-04', 0],
  ]);
});

it.each(readdirSync('params').filter((name) => name.endsWith('.yaml')))(
  'every entry of params/%s has a source or is marked as assumed',
  async (name) => {
    const { raw } = await readAnnex(await openAnnex(`params/${name}`), { findings: new Findings() });
    expect(Object.entries(raw.contracts).filter(([, entry]) => !entry.source && !entry.assumed)).toEqual([]);
  },
);

it('ships the JSON Schema of the annex that it reads', () => {
  expect(JSON.parse(readFileSync('params/annex.schema.json', 'utf8'))).toEqual(annexJsonSchema());
});

describe('the packaged annex, unedited', () => {
  const day = (date, files) => pricesOf(date, { annex: 'packaged', ...files });

  it.each([
    ['2025-10-31', '150000'],
    ['2025-11-03', '151000'],
    ['2026-03-06', '151000'],
    ['2026-03-09', '150000'],
  ])("has IND's window of %s", async (date, price) => {
    const ticker = date < '2026' ? 'INDZ25' : 'INDJ26';
    expect(
      (await day(date, { trades: `${ticker},17:05:00,150000,5 | ${ticker},18:05:00,151000,5` }))[ticker],
    ).toBe(`${price} VWAP`);
  });

  it("samples ISP's books in the season's window too", async () => {
    const books = 'ISPH26,17:30:00,bid,6900,5 | ISPH26,17:30:00,ask,6901,5';
    expect((await day('2026-01-12', { books })).ISPH26).toBe('6900.50 P2');
  });

  it('moves its liquidity groups with the trade date', async () => {
    const at = async (date) =>
      (
        await day(date, {
          trades: 'DI1F27,16:12:00,14,70 | DI1N27,16:12:00,14,500',
          prior: 'DI1F27,14 | DI1N27,14',
        })
      ).DI1F27;
    expect([await at('2025-06-02'), await at('2026-06-01')]).toEqual(['14.000 P1', '14.000 P5.E1']);
  });
});

it('reads YAML whose lines end in a bare carriage return', async () => {
  expect(await read(YAML.replaceAll('\n', '\r'), 'annex.yaml')).toEqual(await read(YAML, 'annex.yaml'));
});

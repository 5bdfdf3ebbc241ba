import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { layoutsJsonSchema } from '../../../scripts/layouts-schema.js';
import { describeProblem, Findings } from '../../../src/base/problems.js';
import { formatTime } from '../../../src/calendar/time.js';
import { sourceOfContent } from '../../../src/inputs/files/source.js';
import { draftMapping } from '../../../src/inputs/mapping/draft.js';
import { mapped } from '../../../src/inputs/mapping/mapped.js';
import { readTable } from '../../../src/inputs/table/table.js';
import { mappingsIn, under } from '../../support/layouts.js';

const LAYOUT = {
  name: 'rows',
  required: ['ticker'],
  optional: ['time', 'date', 'price', 'phase'],
  numbers: ['price'],
};

async function read(entry, text, see, { name = 'desk.csv', date = '2026-01-15' } = {}) {
  const findings = new Findings();
  const rows = [];
  const source = await under(entry, sourceOfContent(name, text));
  await findings.attempt(() => readTable(source, LAYOUT, { findings, date }, (row) => rows.push(see(row))));
  return [...rows, ...findings.problems.map(describeProblem), ...findings.warnings.map(({ code }) => code)];
}

const ticker = (row) => row.ticker();
const moment = (row) => {
  const { date = '', time } = row.moment('time', '2026-01-15');
  return `${date} ${formatTime(time)}`.trim();
};

describe('an entry', () => {
  it('renames columns and values, filters rows, and leaves the other columns their usual names', async () => {
    const entry = {
      columns: { ticker: 'CD_INSTRUMENTO', phase: 'tp fase' },
      where: { TP_EVENTO: ['TRADE', 'NEG*'] },
      values: { phase: { '*': 'regular', LEILAO: 'call' } },
    };
    const text = [
      'Ativo;CD_INSTRUMENTO;TP_EVENTO;Preço;TP_FASE',
      'DI1;DI1F27;BID;1,400.5;',
      'DI1;DI1F27;trade;14,05;Leilao',
      'DI1;DI1F28;NEGOCIO;14,10;ABERTO',
    ].join('\n');
    expect(
      await read(entry, text, (row) => `${row.ticker()} ${row.decimal('price')} ${row.text('phase')}`),
    ).toEqual(['DI1F27 14.05 call', 'DI1F28 14.1 regular']);
  });

  it('warns when its filter lets no row through', async () => {
    expect(await read({ where: { kind: 'TRADES' } }, 'ticker,kind\nDI1F27,TRADE\n', ticker)).toEqual([
      'empty-file',
    ]);
  });

  it.each([
    ['BMF:DI1N26', 'DI1N26'],
    ['ODF27 Comdty', 'DI1F27'],
    ['odf7 comdty', 'DI1F27'],
    ['DOLFUT', 'DOLG26'],
    ['DI1F2027', 'DI1F27'],
    // DI1F26 expired on 2 January 2026, and BGIF26 trades to the end of that month.
    ['DI1F6', 'DI1F36'],
    ['BGIF6', 'BGIF26'],
    ['DI1Z5', 'DI1Z35'],
    ['DR1G6H6', 'DR1G26H26'],
    ['DR1Z9F0', 'DR1Z29F30'],
    ['CSAN3', 'CSAN3'],
  ])('reads the symbol %s as %s', async (symbol, expected) => {
    const tickers = { 'BMF:*': '*', 'OD* Comdty': 'DI1*', DOLFUT: 'DOLG26' };
    expect(await read({ tickers }, `ticker\n${symbol}\n`, ticker)).toEqual([expected]);
  });

  it("counts a prior's one-digit year from the day before", async () => {
    expect(await read({ input: 'prior' }, 'ticker\nDI1F6\n', ticker, { date: '2026-01-05' })).toEqual(['DI1F26']);
  });

  it("takes the ticker from the entry or the file's name, but never a name that is no symbol", async () => {
    const text = 'time,price\n10:00:00,1\n';
    expect(await read({ ticker: 'DI1F27' }, text, ticker)).toEqual(['DI1F27']);
    expect(await read({ files: '*_*.csv' }, text, ticker, { name: 'DOLG6_a_b.csv' })).toEqual(['DOLG26']);
    expect(await read({ files: '*.csv' }, text, ticker)).toEqual([expect.stringMatching(/header lacks ticker/)]);
    expect(await read({ ticker: 'DI1F27' }, 'symbol\nDI1F28\n', ticker)).toEqual([
      expect.stringMatching(/has the column "symbol"/),
    ]);
  });

  it.each([
    [{ format: 'yyyyMMdd-HH:mm:ss.SSS', zone: 'UTC' }, '20260115-19:12:00.250', '2026-01-15 16:12:00.250'],
    [{ format: 'yyyy-MM-ddTHH:mm:ss.SSSSSS' }, '2026-01-15T16:12:00.250999', '2026-01-15 16:12:00.250'],
    [{ format: 'HHmmss' }, '90040', '09:00:40'],
    [{ format: 'x' }, '1768504320250', '2026-01-15 16:12:00.250'],
    [{ format: 'MM/dd/yyyy h:mm:ss a' }, '01/15/2026 4:12:00 PM', '2026-01-15 16:12:00'],
    [{ zone: 'America/New_York' }, '14:12:00', '2026-01-15 16:12:00'],
    [{ zone: 'America/New_York' }, '2026-07-15 15:12:00-04:00', '2026-07-15 16:12:00'],
    [{ zone: 'UTC' }, '2018-01-15 18:12:00', '2018-01-15 16:12:00'],
    [
      { format: 'HHmmss' },
      '16:12:00',
      expect.stringMatching(/is not a time; layouts.yaml gives the format HHmmss/),
    ],
  ])('reads a time under %j', async (time, cell, expected) => {
    expect(await read({ time }, `ticker,time\nDI1F27,${cell}\n`, moment)).toEqual([expected]);
  });

  it('reads a file without a header, with its own dates and numbers, and passes over other days', async () => {
    const entry = {
      header: ['ticker', 'date', 'price'],
      date: { format: 'MM/dd/yy' },
      numbers: 'br',
      other_days: 'skip',
    };
    const text = 'INDG26;01/15/26;182.390\nINDG26;01/14/26;181.000\n';
    expect(await read(entry, text, (row) => `${row.line} ${row.decimal('price')}`)).toEqual(['1 182390']);
  });
});

describe('a mistake', () => {
  it.each([
    ['colums: {}', /^layouts.yaml:3 \(colums\).*did you mean columns\?/],
    ['columns: { prize: P }', /^layouts.yaml:3 .*not a column of trades \(did you mean price\?/],
    ['columns: { VL_PRECO: price }', /put our name first, as in price: VL_PRECO/],
    ['values:\n    phase:\n      L: cal', /^layouts.yaml:5 .*did you mean call\?/],
    ['tickers: { "A*B*": "*" }', /one star at most/],
    ['tickers: { "DOL*": DOLG26 }', /one star each, or none/],
    ['time: { zone: Brasil }', /"Brasil" is not a time zone/],
    ['time: { zone: local }', /"local" is not a time zone/],
    ['time: { fromat: HHmmss }', /did you mean format\?/],
    ['time: { format: "HH:mm" }', /does not give the hour, the minute and the second/],
    ['time: { format: "hh:mm:ss" }', /does not give the hour/],
    ['time: { format: "YYYY-MM-DD HH:mm:ss" }', /"YYYY" is not a token/],
    ['date: { format: dd/mm/yyyy }', /does not give the year, the month and the day/],
  ])('is named with its line: %s', async (line, message) => {
    expect(await mappingsIn(`- input: trades\n  files: a.csv\n  ${line}\n`)).toEqual({
      mappings: [],
      problems: [expect.stringMatching(message)],
    });
  });

  it('in the input or in a heading gives the nearest name', async () => {
    expect((await mappingsIn('- input: trade\n  files: a\n')).problems[0]).toMatch(/:1 .*did you mean trades\?/);
    expect(await read({ columns: { price: 'VL_PRESO' } }, 'ticker;VL_PRECO\nDI1F27;1\n', ticker)).toEqual([
      'layouts.yaml:1: desk.csv has no column "VL_PRESO" (did you mean VL_PRECO?)',
    ]);
  });

  it('is two entries that read one file as different inputs', async () => {
    const { mappings } = await mappingsIn('- { input: trades, files: "a*" }\n- { input: books, files: "*.csv" }');
    expect(() => mapped(sourceOfContent('a.csv', ''), mappings)).toThrow(
      /:1 reads this file as trades.*:2 as books/,
    );
    expect(mapped(sourceOfContent('b.txt', ''), mappings)).toBeUndefined();
  });
});

it("changes an entry's text only when its meaning changes", async () => {
  const { mappings } = await mappingsIn(`
    - { input: trades, files: a, columns: { price: P, time: T } }
    - { columns: { time: "T", price: P }, files: b, input: trades } # the same
    - { input: trades, files: a, columns: { price: Q, time: T } }`);
  expect(mappings.map(({ text }) => text === mappings[0].text)).toEqual([true, true, false]);
});

describe('a draft', () => {
  it.each([
    [
      'CD_INSTRUMENTO;DH_NEGOCIO;VL_PRECO;QT_NEGOCIO\nDI1F27;2026-01-15 16:12:00;14,05;5',
      { input: 'trades', ticker: 'CD_INSTRUMENTO', time: 'DH_NEGOCIO', price: 'VL_PRECO', quantity: 'QT_NEGOCIO' },
    ],
    [
      'Symbol,TransactTime,LastQty,LastPx\nDI1F27,20260115-16:12:00.000,5,14.05',
      { input: 'trades', ticker: 'Symbol', time: 'TransactTime', price: 'LastPx', quantity: 'LastQty' },
    ],
    [
      'Sym\tTime\tBidPx\tBidSize\tAskPx\tAskSize\nDI1F27\t16:12:00\t14.05\t5\t14.06\t5',
      {
        ...{ input: 'books', ticker: 'Sym', time: 'Time' },
        ...{ bid: 'BidPx', bid_quantity: 'BidSize', ask: 'AskPx', ask_quantity: 'AskSize' },
      },
    ],
  ])('is an entry that reads the file: %j', async (text, expected) => {
    const source = sourceOfContent('EXPORT_20260115.csv', text);
    const { mappings } = await mappingsIn(await draftMapping(source));
    const [{ input, files, columns }] = mappings;
    expect(files).toEqual(['EXPORT_*.csv']);
    expect({ input, ...Object.fromEntries([...columns].map(([name, { heading }]) => [name, heading])) }).toEqual(
      expected,
    );
    const rows = [];
    await readTable(mapped(source, mappings), LAYOUT, { findings: new Findings() }, (row) =>
      rows.push(moment(row)),
    );
    expect(rows).toEqual([expect.stringContaining('16:12:00')]);
  });

  it.each(['Dear desk,\nthe files are late.\n', '\x00\x01\x02', ''])('is not made of %j', async (text) => {
    expect(await draftMapping(sourceOfContent('note.txt', text))).toBeUndefined();
  });
});

it('ships the JSON schema that `npm run schema` writes', () => {
  expect(JSON.parse(readFileSync('params/layouts.schema.json', 'utf8'))).toEqual(layoutsJsonSchema());
});

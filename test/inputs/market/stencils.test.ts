import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Stencils } from '../../../src/inputs/market/scanner/stencils.js';
import { DAY } from '../../support/examples.js';
import { chunked, FUZZ_TIMEOUT, runs, withoutScanner } from '../../support/fuzz.js';
import { under } from '../../support/layouts.js';
import { books, outcome, trades } from '../../support/scanning.js';

afterEach(() => vi.restoreAllMocks());

const any = (...values) => fc.constantFrom(...values);
const QUOTES = [
  ['DI1F26', '14.255'],
  ['DI1F27', '1.05'],
  ['DOLH25', '5850.500000'],
  ['DOLJ25', '101'],
  ['WINJ25', '139850.000'],
  ['WINM25', '139850125.5'],
  ['BGIK25', '320.05'],
  ['DR1H25J25', '-3.25'],
  ['PETR4', '0.5'],
  ['DDIF26', '-0.125'],
  ['DDIF27', '0.000'],
  ['DAPK35', '0.45'],
  ['DI1F28', '0'],
  ['WINQ25', '1,139,850.5'],
  ['BGIM25', '320.05000000'],
];
const original = fc.record({
  quote: any(...QUOTES),
  clock: any(
    '00:00:01',
    '02:59:59',
    '09:00:00',
    '15:49:59',
    '16:09:59',
    '16:10:05',
    '19:09:59',
    '20:00:00',
    '23:59:59',
  ),
  fraction: any('', '.9', '.99', '.999', '.000001'),
  quantity: any('1', '10', '007', '123456789', '0'),
  id: any('', '7', '1234567', 'a3f9'),
  level: any('', '1', '20', '000000000001'),
  side: any('bid', 'ask'),
  buyer: any('3', '120', 'XP', '#DIV/1!'),
  seller: any('3', '120', ''),
  direct: any('0', '1', ''),
  cancelled: any('0', 'false'),
  date: any(DAY),
  note: any('', 'note 7', 'a "7", 8; 9', 'n'.repeat(70)),
  kind: any('T1', 'T1', 'T2'),
  day: any(`${DAY} 10:00`),
  other: any('both sides', 'both sides', ''),
});
/** Mostly a digit for a digit, which a stencil may let through, and the bytes on either side of the digits. */
const slip = fc.record({
  at: fc.nat(),
  put: any(...'0123456789'.repeat(3), '/', ':', '"', 'x', '-', '.', ';', ','),
});

/** A few rows, each many times over with a byte or two changed. */
const fileOf = (required, optional) =>
  fc
    .record({
      columns: fc
        .subarray(optional)
        .chain((more) =>
          fc.shuffledSubarray([...required, ...more], { minLength: required.length + more.length }),
        ),
      delimiter: any(',', ';'),
      isQuoted: fc.boolean(),
      frame: any(['', ''], ['', ''], [`${DAY}T`, 'Z'], [`${DAY} `, '-02:30']),
      originals: fc.array(original, { minLength: 1, maxLength: 3 }),
      copies: fc.array(fc.tuple(fc.nat(), fc.array(slip, { maxLength: 2 })), { minLength: 150, maxLength: 200 }),
      end: any('\n', '\r\n'),
    })
    .map(({ columns, delimiter, isQuoted, frame, originals, copies, end }) => {
      const lines = originals.map(({ quote: [ticker, price], ...row }) => {
        const sides = {
          bid: row.other && price,
          bid_quantity: row.other && row.quantity,
          ask: price,
          ask_quantity: '5',
        };
        const cells = { ...row, ...sides, ticker, price, time: frame[0] + row.clock + row.fraction + frame[1] };
        const quoted = (cell) => (isQuoted || /[",;]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
        return columns.map((column) => quoted(cells[column])).join(delimiter);
      });
      const changed = (line, { at, put }) => {
        const digits = [...line.matchAll(/\d/g)];
        const { index } = digits[at % digits.length];
        // A quote at a cell's start would hand the rest of the file to csv-parse.
        return line.slice(0, index) + (put === '"' && at % 20 ? '9' : put) + line.slice(index + 1);
      };
      const body = copies.map(([which, slips]) => slips.reduce(changed, lines[which % lines.length]));
      return [columns.join(delimiter), ...lines, ...lines, ...body, ''].join(end);
    });

describe.each([
  [
    'trades',
    trades,
    ['ticker', 'time', 'price', 'quantity'],
    ['id', 'direct', 'buyer', 'seller', 'cancelled', 'date', 'note', 'day', 'kind'],
  ],
  ['two-sided books', books, ['ticker', 'time', 'bid', 'bid_quantity', 'ask', 'ask_quantity'], ['level', 'kind']],
  ['books', books, ['ticker', 'time', 'side', 'price', 'quantity'], ['level', 'date', 'note']],
])('%s', (name, read, required, optional) => {
  it(
    'gives the result and messages of csv-parse, on rows that are nearly alike',
    { timeout: FUZZ_TIMEOUT },
    async () => {
      const agrees = fc.asyncProperty(fileOf(required, optional), any(500, 100_000), async (text, size) => {
        const file = chunked(`${name}.csv`, text, size);
        const source = /^.*kind/.test(text) ? await under({ where: { kind: ['T1', 'T3'] } }, file) : file;
        expect(await outcome(read, source)).toEqual(await withoutScanner(() => outcome(read, source)));
      });
      await fc.assert(agrees, { ...runs(150, 3), endOnFailure: true });
    },
  );

  it.each([
    ['', ''],
    [`${DAY}T`, '-03:00'],
  ])('needs one stencil for all the rows of a shape, with times as %s…%s', async (before, after) => {
    const columns = [...optional, ...required];
    const lines = Array.from({ length: 5000 }, (_, i) => {
      const cells = {
        ...{
          ticker: ['BGIK25', 'BGIM25'][i % 2],
          side: i % 4 < 2 ? 'bid' : 'ask',
          quantity: 10 + (i % 90),
          level: 1,
          id: 1000 + i,
        },
        ...{
          time: `${before}10:${10 + Math.floor(i / 100)}:00.${100 + (i % 100)}${after}`,
          price: `32${i % 10}.05`,
        },
        ...{
          buyer: 100 + (i % 900),
          seller: 100,
          direct: '',
          cancelled: '',
          date: DAY,
          note: 'a note',
          day: DAY,
          kind: 'T1',
        },
        ...{ bid: `31${i % 10}.05`, bid_quantity: 10 + (i % 90), ask: `33${i % 10}.05`, ask_quantity: 5 },
      };
      return columns.map((column) => cells[column]).join(',');
    });
    const cut = vi.spyOn(Stencils.prototype, 'cut');
    const { problems } = await outcome(read, chunked(`${name}.csv`, [columns, ...lines, ''].join('\n'), 100_000));
    expect(problems).toEqual([]);
    expect(cut).toHaveBeenCalledTimes(name === 'books' ? 4 : 2);
  });
});

it('refuses a bad level before the window, though the same passed after it', async () => {
  const rows = [17, 17, 17, 15].map((hour) => `BGIK25,${hour}:00:00,bid,320,1,x\n`);
  const text = `ticker,time,side,price,quantity,level\nBGIK25,09:00:00,bid,320,1,1\n${rows.join('')}`;
  expect((await outcome(books, chunked('books.csv', text, 3000))).problems).toMatchObject([
    { line: 6, column: 'level' },
  ]);
});

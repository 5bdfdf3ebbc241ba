import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { Scanner } from '../../../src/inputs/market/scanner/scanner.js';
import { DAY } from '../../support/examples.js';
import { chunked, FUZZ_TIMEOUT, mostly, mutated, mutations, runs, withoutScanner } from '../../support/fuzz.js';
import { under } from '../../support/layouts.js';
import { books, outcome, trades } from '../../support/scanning.js';

const PRICES = { DI: 14, DO: 5850, BG: 320, WD: 5850, DR: -3, PE: 30, DD: -2 };
const TICKERS = ['DI1F26', 'DOLH25', 'BGIK25', 'WDOH25', 'DR1H25J25', 'PETR4', 'DDIF26'];
const FRAMES = [
  ['', ''],
  ['', ''],
  [`${DAY} `, ''],
  [`${DAY}T`, '-03:00'],
  [`${DAY}T`, 'Z'],
  ['03/02/2025 ', ''],
];

/** A cell that is plain, or now and then sound but unusual, or in a faulty file wrong. */
const cellsOf = (isFaulty) => {
  const cell = (usual, unusual, wrong) => mostly(usual, ...unusual, ...(isFaulty ? wrong : []));
  const any = (...values) => fc.constantFrom(...values);
  return fc.record({
    ticker: cell(any(...TICKERS), ['di1f26', ' DOLH25'], ['', 'DI1-F26']),
    clock: cell(
      fc
        .tuple(
          any('09:00', '15:55', '16:09', '16:10', '16:10', '18:55', '19:10'),
          any(':00', ':01', ':04', ':05', ':59'),
        )
        .map((parts) => parts.join('')),
      ['9:30:00'],
      ['16:10', '24:00:00', '16:60:00', '16:10:6x', '16;10:00'],
    ),
    fraction: any('', '', '.5', '.250', '.000', '.123456', '.999999999'),
    ticks: fc.nat(6),
    decimals: cell(
      any('', '.5', '.25', '.125000'),
      ['.', '.50000000', '.1e0', '.159999999999998'],
      ['.1234567', '..5', '00000'],
    ),
    quantity: cell(any('1', '5', '40', '007', '123456789'), ['5.0', '1234567890', ' 5'], ['0', '', '-1', '#N/A']),
    id: cell('next', ['', 'A7', 'A7', 'nº 7', 'NA', '0012345678901234567'], ['1', '#N/A']),
    level: cell('next', ['', '1.0'], ['1', 'x']),
    side: cell(any('bid', 'ask'), ['Compra', 'V'], ['', 'both']),
    phase: cell(any('regular', 'regular', 'call', ''), ['Leilão'], ['open']),
    direct: cell(any('', '0', 'true'), ['SIM'], ['maybe']),
    buyer: cell(
      any('3', '8', 'XP', ''),
      ['xp', 'Itaú', 'É', '3.0', 'NA', '8 - A BROKER WITH A VERY LONG NAME INDEED'],
      ['#N/A'],
    ),
    seller: cell(any('3', '8', 'XP', ''), ['xp'], ['#N/A']),
    cancelled: cell(any('', 'false'), ['true'], ['perhaps']),
    date: cell(DAY, ['', '03/02/2025'], ['2025-02-04', 'today']),
    note: cell(
      any('', 'a note', 'ação — 5 €', '成交', 'with, all; four\t|', 'a "quote"', '"'),
      ['two\nlines', 'three\r\n"lines"\n', 'x'.repeat(200)],
      [{ raw: '"open' }, { raw: '5" disk' }, { raw: '"closed" early' }],
    ),
    kind: cell('TRADE', ['trade', 'BID', 'BID', 'ASK', ''], []),
    day: cell(DAY, [DAY], ['2025-01-31']),
    isEmptySide: mostly(false, true),
  });
};

/** How a program quotes: only where it must, every text as R does, or every cell as databases do. */
const QUOTING = { needed: () => false, text: (cell) => !/^-?[\d.,]*$/.test(cell), all: () => true };

function written(cell, delimiter, quoting) {
  if (cell.raw) return cell.raw;
  const isQuoted = QUOTING[quoting](cell) || /["\r\n]/.test(cell) || cell.includes(delimiter);
  return isQuoted ? `"${cell.replaceAll('"', '""')}"` : cell;
}

/** A desk's own layouts: each is an entry of layouts.yaml, and what the desk's system writes in place of our cells. */
const DESKS = [
  {
    entry: { where: { kind: 'TRADE' }, tickers: { 'BMF:*': '*' }, values: { phase: { LEILAO: 'call' } } },
    more: ['kind'],
    cells: ({ ticker, phase, kind, price }) => ({
      ticker: `BMF:${ticker.trim().replace(/2(\d)/g, '$1')}`,
      phase: phase === 'call' ? 'LEILAO' : phase,
      price: kind === 'BID' ? 'n/a' : price,
    }),
  },
  {
    entry: { time: { format: 'yyyyMMdd-HH:mm:ss.SSS', zone: 'UTC' }, other_days: 'skip' },
    cells: ({ clock, fraction, ticks }) => ({
      time: `${ticks === 0 ? '20250131' : '20250203'}-${clock}${(fraction || '.').padEnd(4, '0').slice(0, 4)}`,
    }),
    without: ['date'],
  },
  {
    entry: { time: { format: 'HHmmss' }, other_days: 'skip', ticker: 'BGIK25', where: { quantity: '*' } },
    more: ['date'],
    without: ['ticker'],
    cells: ({ clock, ticks, price, quantity }) => ({
      time: clock.replace(/^0|:/g, ''),
      date: ticks === 0 ? '2025-01-31' : DAY,
      price: price.replace(/^-?\d+/, (whole) => `${300 + Math.abs(whole % 200)}`),
      quantity: ticks === 1 ? '' : quantity,
    }),
  },
  {
    entry: { where: { contract: ['D*', 'BGI'] }, columns: { direct: 'phase', phase: 'phase' } },
    more: ['contract', 'maturity', 'phase'],
    without: ['ticker', 'direct'],
    values: { direct: { call: 'no', '*': 'yes' } },
    cells: ({ ticker }) => ({ contract: ticker.trim().slice(0, 3), maturity: ticker.trim().slice(3) }),
  },
];

function linesOf({ columns, style: [delimiter, mark], frame, rows, trailing, quoting, desk }) {
  const isBook = columns.includes('side') || columns.includes('bid');
  return rows.map((row, i) => {
    const isEmpty = row.isEmptySide && isBook;
    // Asks lie above bids, and no two rows have one price, so that most books are sound.
    const base = (PRICES[row.ticker.trim().slice(0, 2).toUpperCase()] ?? 1) + (isBook ? i % 90 : row.ticks);
    const priceAt = (level) => `${level}${row.decimals}`.replace('.', mark);
    const quantity = row.quantity.replace('.', mark);
    const cells = {
      ...row,
      time: frame[0] + row.clock + row.fraction + frame[1],
      price: isEmpty ? '' : priceAt(base + (/^[aV]/.test(row.side) ? 100 : 0)),
      quantity: isEmpty ? '0' : quantity,
      bid: isEmpty ? '' : priceAt(base),
      bid_quantity: isEmpty ? ['', '0'][i % 2] : quantity,
      ask: priceAt(base + 100),
      ask_quantity: row.quantity === '0' ? '' : '7',
      id: row.id === 'next' ? `${10 * i + 10}` : row.id.replace(/7$/, `${i}`),
      level: row.level === 'next' ? `${i + 2}` : row.level.replace('1.0', `${i + 2}${mark}0`),
    };
    const own = { ...cells, ...desk?.cells(cells) };
    return (
      columns.map((column) => written(own[column], delimiter, quoting)).join(delimiter) +
      (trailing ? delimiter : '')
    );
  });
}

function fileOf(required, optional, desks) {
  return fc.tuple(fc.boolean(), fc.constantFrom(...desks)).chain(([isFaulty, desk]) =>
    fc
      .record({
        columns: fc.subarray(optional).chain((more) => {
          const all = new Set([...required, ...more, ...(desk?.more ?? [])]);
          const columns = [...all].filter((column) => !desk?.without?.includes(column));
          return fc.shuffledSubarray(columns, { minLength: columns.length });
        }),
        style: fc.constantFrom([',', '.'], [',', ','], [';', ','], [';', '.'], ['\t', ','], ['|', '.']),
        quoting: fc.constantFrom(...Object.keys(QUOTING)),
        frame: fc.constantFrom(...FRAMES),
        rows: fc.array(cellsOf(isFaulty), { minLength: 30, maxLength: 90 }),
        changes: isFaulty ? mutations('"', '""', '\r', '\0', ':', '\t') : fc.constant([]),
        end: fc.constantFrom('\n', '\r\n', '\n\n'),
        title: fc.constantFrom('', '\ufeff', '# A title\n\n'),
        trailing: mostly(false, true),
        isClosed: fc.boolean(),
        encoding: mostly('utf8', 'utf16le', 'latin1'),
      })
      .map((file) => {
        const { columns, style, quoting, changes, end, isClosed, encoding } = file;
        const header = columns.map((column) => written(column, style[0], quoting)).join(style[0]);
        const title = encoding === 'latin1' ? '' : file.title;
        const text =
          title + [header, ...mutated(linesOf({ ...file, desk }), changes)].join(end) + (isClosed ? end : '');
        return { text: encoding === 'latin1' ? text.replace(/[^\0-\xff]/g, '?') : text, encoding, desk };
      }),
  );
}

const TRADES = ['ticker', 'time', 'price', 'quantity'];
const OF_TRADES = ['id', 'phase', 'direct', 'buyer', 'seller', 'cancelled', 'date', 'note', 'day'];
const BOOKS = ['ticker', 'time', 'side', 'price', 'quantity'];
const TWO_SIDED = ['ticker', 'time', 'bid', 'bid_quantity', 'ask', 'ask_quantity'];
const OF_BOOKS = ['level', 'date', 'note'];

it.each([
  ['trades', trades, TRADES, OF_TRADES, [undefined]],
  ["trades in a desk's layout", trades, TRADES, OF_TRADES, DESKS],
  ['books', books, BOOKS, OF_BOOKS, [undefined, undefined, DESKS[1]]],
  ['books with both sides on a row', books, TWO_SIDED, OF_BOOKS, [undefined]],
])(
  'gives the same result and messages with the scanner as with csv-parse alone, for %s',
  { timeout: FUZZ_TIMEOUT },
  async (_, read, required, optional, desks) => {
    const seen = { refused: 0, read: 0 };
    const agrees = fc.asyncProperty(
      fileOf(required, optional, desks),
      fc.integer({ min: 40, max: 3000 }),
      async ({ text, encoding, desk }, size) => {
        const file = chunked('market.csv', text, size, encoding);
        const source = desk
          ? await under({ ...desk.entry, values: desk.values ?? desk.entry.values }, file)
          : file;
        const slow = await withoutScanner(() => outcome(read, source));
        seen[slow.problems.length > 0 ? 'refused' : 'read']++;
        expect(await outcome(read, source)).toEqual(slow);
      },
    );
    await fc.assert(agrees, { ...runs(200, 11), endOnFailure: true });
    expect(Math.min(seen.refused, seen.read)).toBeGreaterThan(30);
  },
);

describe.each([
  ['trades', trades, [...TRADES, ...OF_TRADES]],
  ['books', books, [...BOOKS, ...OF_BOOKS]],
  ['books with both sides on a row', books, [...TWO_SIDED, ...OF_BOOKS]],
])('%s', (_, read, columns) => {
  it.each([
    ['plain', {}],
    ['Brazilian, with an offset', { style: [';', ','], frame: [`${DAY}T`, '-03:00'] }],
    ['with quoted text', { quoting: 'text', row: { note: 'a "note", in; full' } }],
    ['with every cell quoted', { quoting: 'all', style: [',', ','], frame: ['03/02/2025 ', ''] }],
    ['with text past ASCII', { row: { note: '成交 — 5 €', buyer: 'Ágora €' } }],
    ['with ids that are text', { row: { id: 'B3-a7' } }],
    ['with rates of zero or less', { row: { ticker: 'DDIF26', decimals: '' } }],
    ['with numbers as a database writes them', { row: { decimals: '.50000000', quantity: '5.0' } }],
    ['in UTF-16', { encoding: 'utf16le' }],
    ["under a desk's filter", { desk: DESKS[0] }],
    ["under a desk's timestamps, with other days", { desk: DESKS[1] }],
  ])('leave only the first of each kind of row to the reader: %s', async (_, { row, desk, encoding, ...form }) => {
    const rowAt = (i) => ({
      ...{
        ticker: TICKERS[i % 7],
        decimals: '.5',
        quantity: `${1 + (i % 90)}`,
        ticks: i < 1000 ? 0 : 1 + (i % 5),
        side: 'bid',
      },
      ...{
        clock: `${10 + Math.floor(i / 500)}:10:${10 + (i % 50)}`.replace(/^10/, '09'),
        fraction: `.${i % 600}`,
      },
      ...{ id: 'next', level: 'next', phase: 'regular', direct: '', buyer: `${i % 3}`, seller: `${i % 5}` },
      ...{ cancelled: 'false', note: 'a note', date: DAY, day: DAY, kind: i % 4 ? 'TRADE' : 'BID', ...row },
    });
    const names = [...columns, ...(desk?.more ?? [])].filter((name) => !desk?.without?.includes(name)).reverse();
    const file = { columns: names, style: [',', '.'], frame: ['', ''], quoting: 'needed', desk, ...form };
    const lines = linesOf({ ...file, rows: Array.from({ length: 5000 }, (_, i) => rowAt(i)) });
    const plain = chunked('market.csv', [names.join(file.style[0]), ...lines, ''].join('\n'), 100_000, encoding);
    const source = desk ? await under(desk.entry, plain) : plain;
    const scan = vi.spyOn(Scanner.prototype, 'scan');
    const { problems } = await outcome(read, source);
    const scans = scan.mock.results.map(({ value }) => value);
    vi.restoreAllMocks();
    expect(problems).toEqual([]);
    expect(scans.at(-1).line).toBe(5001);
    expect(scans.filter(({ isUnsure }) => isUnsure).length).toBeLessThan(40);
  });
});

it("keeps all of a book's last snapshot before the window, however deep, in the order of its rows", async () => {
  const levels = (time) => Array.from({ length: 50 }, (_, i) => `DI1F26,${time},bid,14.${999 - i},${i + 1}`);
  const text = [
    'ticker,time,side,price,quantity',
    ...['16:00:00', '16:09:00', '16:05:00'].flatMap(levels),
    '',
  ].join('\n');
  const { result } = await outcome(books, chunked('books.csv', text, 3000));
  expect(result.get('DI1F26').map(({ time, bid }) => [time, bid.map(({ quantity }) => quantity)])).toEqual([
    [(16 * 60 + 9) * 60_000, Array.from({ length: 50 }, (_, i) => i + 1)],
  ]);
});

it('refuses a rate written as a fraction, even after a zero and a sound one', async () => {
  const text = 'ticker,time,price,quantity\nDI1F26,10:00:00,0,1\nDI1F26,10:00:01,14,1\nDI1F26,10:00:02,0.14,1\n';
  expect((await outcome(trades, chunked('trades.csv', text, 3000))).problems).toMatchObject([{ line: 4 }]);
});

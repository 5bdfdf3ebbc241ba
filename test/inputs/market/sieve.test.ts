import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { Row } from '../../../src/inputs/table/row.js';
import { DAY } from '../../support/examples.js';
import { chunked, FUZZ_TIMEOUT, mostly, mutated, mutations, runs, withoutSieve } from '../../support/fuzz.js';
import { books, outcome, trades } from '../../support/scanning.js';

const [PRICES, TICKERS] = [
  { DI: 14, DO: 5850, BG: 320, WD: 5850, DR: -3, PE: 30 },
  ['DI1F26', 'DOLH25', 'BGIK25', 'WDOH25', 'DR1H25J25', 'PETR4'],
];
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
    decimals: cell(any('', '.5', '.25', '.125000'), ['.', '.5000000', '.1e0'], ['.1234567', '..5', '00000']),
    quantity: cell(any('1', '5', '40', '007', '123456789'), ['5.0', '1234567890', ' 5'], ['0', '', '-1', '#N/A']),
    id: cell('next', ['', 'A7', '0012345678901234567'], ['1', '#N/A']),
    level: cell('next', ['', '1.0'], ['1', 'x']),
    side: cell(any('bid', 'ask'), ['Compra', 'V'], ['', 'both']),
    phase: cell(any('regular', 'regular', 'call', ''), ['Leilão'], ['open']),
    direct: cell(any('', '0', 'true'), ['SIM'], ['maybe']),
    buyer: cell(any('3', '8', 'XP', ''), ['xp', 'Itaú', 'A BROKER WITH A VERY LONG NAME INDEED'], ['#N/A']),
    seller: cell(any('3', '8', 'XP', ''), ['xp'], ['#N/A']),
    cancelled: cell(any('', 'false'), ['true'], ['perhaps']),
    date: cell(DAY, ['', '03/02/2025'], ['2025-02-04', 'today']),
    note: cell(any('', 'a note'), ['"quoted, with; both"', '"two\nlines"', 'ação', 'x'.repeat(200)], ['"open']),
    isEmptySide: mostly(false, true),
  });
};

function fileOf(required, optional) {
  return fc.boolean().chain((isFaulty) =>
    fc
      .record({
        columns: fc
          .subarray(optional)
          .chain((more) =>
            fc.shuffledSubarray([...required, ...more], { minLength: required.length + more.length }),
          ),
        style: fc.constantFrom([',', '.'], [';', ','], [';', '.'], ['\t', ','], ['|', '.']),
        frame: fc.constantFrom(...FRAMES),
        rows: fc.array(cellsOf(isFaulty), { minLength: 30, maxLength: 90 }),
        changes: isFaulty ? mutations('"', '\r', '\0', ':', '\t') : fc.constant([]),
        end: fc.constantFrom('\n', '\r\n'),
        title: fc.constantFrom('', '\ufeff', '# A title\n\n'),
        trailing: mostly(false, true),
        isClosed: fc.boolean(),
      })
      .map(({ columns, style: [delimiter, mark], frame, rows, changes, end, title, trailing, isClosed }) => {
        const lines = rows.map((row, i) => {
          const isEmpty = row.isEmptySide && columns.includes('side');
          // Asks lie above bids, and no two rows have one price, so that most books are sound.
          const level =
            (PRICES[row.ticker.trim().slice(0, 2).toUpperCase()] ?? 1) +
            (/^[aV]/.test(row.side) ? 100 : 0) +
            (columns.includes('side') ? i : row.ticks);
          const cells = {
            ...row,
            time: frame[0] + row.clock + row.fraction + frame[1],
            price: isEmpty ? '' : `${level}${row.decimals}`.replace('.', mark),
            quantity: isEmpty ? '0' : row.quantity.replace('.', mark),
            id: row.id === 'next' ? `${10 * i + 10}` : row.id.replace(/7$/, `${i}`),
            level: row.level === 'next' ? `${i + 2}` : row.level.replace('1.0', `${i + 2}${mark}0`),
          };
          return columns.map((column) => cells[column]).join(delimiter) + (trailing ? delimiter : '');
        });
        return title + [columns.join(delimiter), ...mutated(lines, changes)].join(end) + (isClosed ? end : '');
      }),
  );
}

describe.each([
  [
    'trades',
    trades,
    ['ticker', 'time', 'price', 'quantity'],
    ['id', 'phase', 'direct', 'buyer', 'seller', 'cancelled', 'date', 'note'],
  ],
  ['books', books, ['ticker', 'time', 'side', 'price', 'quantity'], ['level', 'date', 'note']],
])('%s', (name, read, required, optional) => {
  it(
    'gives the same result and messages with the sieve as with csv-parse alone',
    { timeout: FUZZ_TIMEOUT },
    async () => {
      const seen = { refused: 0, read: 0 };
      const agrees = fc.asyncProperty(
        fileOf(required, optional),
        fc.integer({ min: 40, max: 3000 }),
        async (text, size) => {
          const source = chunked(`${name}.csv`, text, size);
          const slow = await withoutSieve(() => outcome(read, source));
          seen[slow.problems.length > 0 ? 'refused' : 'read']++;
          expect(await outcome(read, source)).toEqual(slow);
        },
      );
      await fc.assert(agrees, runs(300, 11));
      expect(Math.min(seen.refused, seen.read)).toBeGreaterThan(60);
    },
  );

  it.each([
    [',', '.', '\n', ['', '']],
    [';', ',', '\r\n', [`${DAY}T`, '-03:00']],
    ['\t', '.', '\n', ['03/02/2025 ', '']],
  ])(
    'leaves only the first of each kind of row to csv-parse, between %j',
    async (delimiter, mark, end, [before, after]) => {
      const columns = [...optional, ...required].reverse();
      const rowOf = (i) => ({
        ...{
          ticker: TICKERS[i % 6],
          price: `${PRICES[TICKERS[i % 6].slice(0, 2)]}${mark}5`,
          quantity: 1 + (i % 90),
          side: 'bid',
          id: i,
          level: 1,
        },
        ...{
          time: `${before}${9 + Math.floor(i / 600)}:10:${10 + (i % 50)}.${i % 600}${after}`.replace(
            /(?<!\d)9:/,
            '09:',
          ),
          date: DAY,
        },
        ...{ phase: 'regular', direct: '', buyer: i % 3, seller: i % 5, cancelled: 'false', note: 'a note' },
      });
      const text = [columns, ...Array.from({ length: 5000 }, (_, i) => columns.map((column) => rowOf(i)[column]))]
        .map((cells) => cells.join(delimiter) + end)
        .join('');
      const visited = vi.spyOn(Row.prototype, 'ticker');
      expect((await outcome(read, chunked(`${name}.csv`, text, 100_000))).problems).toEqual([]);
      expect(visited.mock.calls.length).toBeLessThan(60);
      visited.mockRestore();
    },
  );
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

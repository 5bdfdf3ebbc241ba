import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../../src/base/problems.js';
import { Tape } from '../../../src/day/tape.js';
import { tickLayoutOf } from '../../../src/inputs/b3/ticks/layout.js';
import { scanParts, scanStream } from '../../../src/inputs/b3/ticks/parts.js';
import { gather } from '../../../src/inputs/b3/ticks/read.js';
import { parseDate } from '../../../src/inputs/table/moments.js';
import { BEFORE, DAY } from '../../support/examples.js';
import { scratch } from '../../support/harness.js';
import { HEADERS } from '../../support/ticks.js';

const NEEDED = ['DOLH25', 'DI1F26', 'DR1H25J25'];
const period = { start: 9 * 3_600_000, end: 17 * 3_600_000 };
const watchlist = { date: DAY, periods: new Map(['DOL', 'DI1', 'DR1'].map((code) => [code, period])) };

/** The format's rules once more, on csv-parse and regular expressions: the trades, or else the bad lines. */
function reference(text) {
  const [header, ...records] = parse(text, {
    delimiter: ';',
    quote: null,
    bom: true,
    relax_column_count: true,
    record_delimiter: ['\r\n', '\n'],
  });
  const shapes = [
    /^/,
    /^/,
    /^0*[02]$/,
    /^-?\d{1,9}(,\d{1,6})?$/,
    /^(?=\d{1,9}$)0*[1-9]/,
    /^([01]?\d|2[0-3])[0-5]\d[0-5]\d{4}$/,
    /^\d{1,15}$/,
    /^\d{1,9}$/,
    /^/,
    /^\d{0,9}$/,
    /^\d{0,9}$/,
    /^/,
  ];
  const [bad, trades, cancelled] = [[], [], new Set()];
  records.forEach((cells, i) => {
    if (cells.join(';').trim() === '') return;
    const isCut = i === records.length - 1 && !text.endsWith('\n') && cells.length < header.length;
    const ticker = cells[1]?.trim().toUpperCase();
    const isNeeded =
      /^(DOL|DI1|DR1[FGHJKMNQUVXZ]\d\d(?=[A-Z]))[FGHJKMNQUVXZ]\d\d$/.test(ticker) && ticker.slice(4, 6) >= '25';
    const isMalformed =
      cells.length !== header.length || cells.some((cell, j) => !shapes[j].test(cell)) || !parseDate(cells[8]);
    if (isCut || cells.length < 3 || (isNeeded && isMalformed)) return bad.push(i + 2);
    if (!isNeeded || parseDate(cells[8]) !== DAY) return;
    const [, , action, price, quantity, stamp, id, session] = cells;
    const [hours, minutes, milliseconds] = /(..)(..)(.....)/.exec(stamp.padStart(9, '0')).slice(1).map(Number);
    const [whole, fraction = ''] = price.split(',');
    const time = (hours * 60 + minutes) * 60_000 + milliseconds;
    if (Number(action) === 2) cancelled.add(`${ticker} ${Number(id)}`);
    else if (Number(session) === 1 && time >= period.start && time < period.end)
      trades.push([
        `${ticker} ${Number(id)}`,
        `${ticker} ${time} ${BigInt(whole + fraction.padEnd(6, '0'))} ${Number(quantity)}`,
      ]);
  });
  return bad.length > 0
    ? { bad }
    : {
        trades: trades
          .filter(([key]) => !cancelled.has(key))
          .map(([, trade]) => trade)
          .sort(),
      };
}

function outcome(harvests, layout) {
  const tape = new Tape();
  try {
    gather(harvests, layout, 'ticks', DAY, tape);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { bad: error.problems.map(({ line }) => line) };
  }
  return {
    trades: tape.tickers
      .flatMap((ticker) =>
        tape
          .where(ticker, () => true)
          .map(({ time, price, quantity }) => `${ticker} ${time} ${price} ${quantity}`),
      )
      .sort(),
  };
}

const two = (max) => fc.nat(max).map((n) => `${n}`.padStart(2, '0'));
const mostly = (usual, other) => fc.oneof({ weight: 6, arbitrary: fc.constant(usual) }, fc.constant(other));
const row = fc.tuple(
  fc.constant(DAY),
  fc.constantFrom(...NEEDED, 'WINJ25', 'OZ1', 'DOLH25C005800', 'IBOVB126000W'),
  mostly('0', '2'),
  fc.stringMatching(/^-?[0-9]{1,6}(,[0-9]{1,6})?$/),
  fc.integer({ min: 1, max: 99_999 }),
  fc
    .tuple(fc.oneof(two(23), fc.nat(9)), two(59), two(59), fc.stringMatching(/^[0-9]{3}$/))
    .map((parts) => parts.join('')),
  fc.nat(12).map((n) => n * 10),
  mostly('1', '6'),
  mostly(DAY, BEFORE),
  fc.constantFrom('', '3', '120'),
  fc.constantFrom('', '3', '4090'),
  fc.constant('1'),
);
const mutation = fc.record({
  row: fc.nat(),
  at: fc.nat(),
  drop: fc.nat(30).map((n) => (n > 3 ? n % 2 : n * 20)),
  put: fc.constantFrom('', ';', ',', '-', 'x', '7', ' ', '\n', '.'),
});
const ticks = fc
  .record({
    header: fc.constantFrom(...HEADERS),
    rows: fc.array(row, { maxLength: 40, size: 'max' }),
    mutations: fc.array(mutation, { maxLength: 2 }),
    end: fc.constantFrom('\n', '\r\n'),
    mark: fc.boolean(),
    isClosed: fc.boolean(),
  })
  .map(({ header, rows, mutations, end, mark, isClosed }) => {
    const width = header.split(';').length;
    const body = rows.map((cells) => cells.slice(0, width).join(';'));
    for (const { row: which, at, drop, put } of body.length > 0 ? mutations : []) {
      const line = body[which % body.length];
      body[which % body.length] =
        line.slice(0, at % (line.length + 1)) + put + line.slice((at % (line.length + 1)) + drop);
    }
    const sound = [DAY, 'WDOH25', 0, '5850,000', 1, '120000000', 10, 1, DAY, 3, 8, 1].slice(0, width).join(';');
    return (mark ? '\ufeff' : '') + [header, sound, ...body].join(end) + (isClosed ? end : '');
  });

it('agrees with csv-parse on the trades and on the bad lines, wherever the chunks and parts are cut', async () => {
  const path = join(scratch(), 'ticks.txt');
  const seen = { bad: 0, trades: 0 };
  const agrees = fc.asyncProperty(ticks, fc.integer({ min: 1, max: 700 }), async (text, size) => {
    const bytes = Buffer.from(text);
    const [layout, expected] = [tickLayoutOf(bytes, 'ticks'), reference(text)];
    seen[expected.bad ? 'bad' : 'trades']++;
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
      Buffer.from(bytes.subarray(i * size, (i + 1) * size)),
    );
    expect(outcome([await scanStream(chunks, layout, watchlist)], layout)).toEqual(expected);
    writeFileSync(path, bytes);
    expect(
      outcome(
        [scanParts({ path, size: bytes.length, partBytes: size, layout, watchlist, next: new Int32Array(1) })],
        layout,
      ),
    ).toEqual(expected);
  });
  await fc.assert(agrees, { seed: 5, numRuns: 600 });
  expect(Math.min(seen.bad, seen.trades)).toBeGreaterThan(100);
});

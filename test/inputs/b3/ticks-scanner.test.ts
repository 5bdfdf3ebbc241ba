import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PlainFile } from '../../../src/host/plain-file.js';
import { Findings, InputError } from '../../../src/base/problems.js';
import { Tape } from '../../../src/day/tape.js';
import { readTicks } from '../../../src/inputs/b3/ticks/read.js';
import { parseDate } from '../../../src/inputs/table/moments.js';
import { BEFORE, DAY } from '../../support/examples.js';
import { chunked, FUZZ_TIMEOUT, mostly, mutated, mutations, runs, withoutScanner } from '../../support/fuzz.js';
import { scratch } from '../../support/harness.js';
import { HEADERS } from '../../support/ticks.js';

const NEEDED = ['DOLH25', 'DI1F26', 'DR1H25J25'];
const period = { start: 9 * 3_600_000, end: 17 * 3_600_000 };
const watchlist = {
  date: DAY,
  periods: new Map(['DOL', 'DI1', 'DR1'].map((code) => [code, period])),
  lastClose: 24 * 3_600_000,
};

const needs = (ticker) =>
  /^(DOL|DI1|DR1|DR1[FGHJKMNQUVXZ]\d\d)[FGHJKMNQUVXZ]\d\d$/.test(ticker) && ticker.slice(4, 6) >= '25';

function unquoted(cells) {
  const line = cells.join(';');
  const isSound = /^(("([^"]|"")*"|[^";\r][^;\r]*|)(;|$))*$/.test(line);
  return isSound ? parse(line, { delimiter: ';', relax_quotes: true, record_delimiter: '\n' })[0] : cells;
}

/** The format's rules once more, on csv-parse and regular expressions: the trades, or else the bad lines. */
function reference(text) {
  // A file cut between its last CR and LF has lost nothing.
  const [header, ...lines] = parse(text.replace(/\r$/, '\r\n'), {
    delimiter: ';',
    quote: null,
    bom: true,
    relax_column_count: true,
    record_delimiter: ['\r\n', '\n'],
  });
  // A row is one line, so quotes count only where csv-parse finds them sound within it.
  const records = lines.map((cells) => (cells.some((cell) => cell.includes('"')) ? unquoted(cells) : cells));
  const shapes = [
    /^/,
    /^/,
    /^0*[02]$/,
    /^-?\d{1,9}(,\d{1,6}0*)?$/,
    /^(?=\d{1,9}$)0*[1-9]/,
    /^([01]?\d|2[0-3])[0-5]\d[0-5]\d{4}$/,
    /^\d{1,15}$/,
    /^\d{1,9}$/,
    /^/,
    /^(\d{1,9}([.,]0)?|)$/,
    /^(\d{1,9}([.,]0)?|)$/,
    /^/,
  ];
  const [bad, trades, cancelled] = [[], [], new Set()];
  records.forEach((written, i) => {
    const cells = written.map((cell) => cell.trim());
    if (cells.join('').trim() === '') return;
    const isCut = i === records.length - 1 && !text.endsWith('\n') && cells.length < header.length;
    const ticker = cells[1]?.trim().toUpperCase();
    const isNeeded = needs(ticker);
    const isMalformed =
      cells.length !== header.length || cells.some((cell, j) => !shapes[j].test(cell)) || !parseDate(cells[8]);
    if (isCut || cells.length < 3 || (isNeeded && isMalformed)) return bad.push(i + 2);
    const parts = ticker.match(/[A-Z\d:-]+/g) ?? [];
    const hidesOne = !isNeeded && (parts.some(needs) || needs(parts.join('')));
    if (hidesOne || /[^ -~]/.test(ticker) || (ticker === '' && !isMalformed)) return bad.push(i + 2);
    if (!isNeeded || parseDate(cells[8]) !== DAY) return;
    const [, , action, price, quantity, stamp, id, session] = cells;
    const [hours, minutes, milliseconds] = /(..)(..)(.....)/.exec(stamp.padStart(9, '0')).slice(1).map(Number);
    const [whole, fraction = ''] = price.split(',');
    const time = (hours * 60 + minutes) * 60_000 + milliseconds;
    if (Number(action) === 2) cancelled.add(`${ticker} ${Number(id)}`);
    else if (Number(session) === 1 && time >= period.start && time < period.end)
      trades.push([
        `${ticker} ${Number(id)}`,
        `${ticker} ${time} ${BigInt(whole + fraction.padEnd(6, '0').slice(0, 6))} ${Number(quantity)}`,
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

async function outcome(source) {
  const tape = new Tape();
  try {
    await readTicks(source, watchlist, { findings: new Findings() }, tape);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { bad: error.problems.map(({ line }) => line), problems: error.problems };
  }
  const all = tape.tickers.map((ticker) => [ticker, tape.where(ticker, () => true)]);
  const trades = all.flatMap(([ticker, own]) =>
    own.map(({ time, price, quantity }) => `${ticker} ${time} ${price} ${quantity}`),
  );
  return { trades: trades.sort(), all, latest: tape.latest };
}

const two = (max) => fc.nat(max).map((n) => `${n}`.padStart(2, '0'));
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
const ticks = fc
  .record({
    header: fc.constantFrom(...HEADERS),
    rows: fc.array(row, { maxLength: 40, size: 'max' }),
    changes: mutations('"', '\r', '\0', 'Ô'),
    end: fc.constantFrom('\n', '\r\n'),
    mark: fc.boolean(),
    quote: fc.constantFrom('', '', '"'),
    isClosed: fc.boolean(),
  })
  .map(({ header, rows, changes, end, mark, quote, isClosed }) => {
    const width = header.split(';').length;
    const body = mutated(
      rows.map((cells) =>
        cells
          .slice(0, width)
          .map((cell) => quote + cell + quote)
          .join(';'),
      ),
      changes,
    );
    const sound = [DAY, 'WDOH25', 0, '5850,000', 1, '120000000', 10, 1, DAY, 3, 8, 1].slice(0, width).join(';');
    return (mark ? '\ufeff' : '') + [header, sound, ...body].join(end) + (isClosed ? end : '');
  });

it(
  'agrees with csv-parse on the trades and the bad lines, with the scanner and without, however it is cut',
  { timeout: FUZZ_TIMEOUT },
  async () => {
    const path = join(scratch(), 'ticks.txt');
    const seen = { bad: 0, trades: 0 };
    const agrees = fc.asyncProperty(ticks, fc.integer({ min: 1, max: 700 }), async (text, size) => {
      const [expected, source] = [reference(text), chunked(path, text, size)];
      seen[expected.bad ? 'bad' : 'trades']++;
      const slow = await withoutScanner(() => outcome(source));
      expect(slow).toMatchObject(expected);
      expect(await outcome(source)).toEqual(slow);
      writeFileSync(path, text);
      expect(await outcome({ ...source, plain: new PlainFile(path, source.head.length) })).toEqual(slow);
    });
    await fc.assert(agrees, runs(400, 5));
    expect(Math.min(seen.bad, seen.trades)).toBeGreaterThan(80);
  },
);

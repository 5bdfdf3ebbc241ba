import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { Findings } from '../../../src/base/problems.js';
import { WHOLE_DAY } from '../../../src/calendar/time.js';
import { Tape } from '../../../src/day/tape.js';
import { verify } from '../../../src/index.js';
import { readTicks } from '../../../src/inputs/b3/ticks/read.js';
import { openSources } from '../../../src/inputs/files/source.js';
import { BEFORE, DAY, WINDOW } from '../../support/examples.js';
import { fileWith, pricesOf, problemsOf, scratch, settleDay } from '../../support/harness.js';
import { HEADERS } from '../../support/ticks.js';

const row = (ticker, price, quantity, time, id, { action = 0, session = 1, date = DAY, brokers = '3;8' } = {}) =>
  `${DAY};${ticker};${action};${price};${quantity};${time};${id};${session};${date};${brokers}`;
const file = (...rows) => `${HEADERS[1]}\n${rows.join('\n')}\n`;
const NAME = '03-02-2025_NEGOCIOSAVISTA';
const trade = row('DOLH25', '5850,000', 5, '155500000', 10);

describe("B3's trade-by-trade file", () => {
  const day = file(
    row('DOLH25', '5700,000', 5, '90000123', 5),
    trade,
    row('DOLH25', '5860,000', 15, '160000000', 20),
    row('DOLH25', '9000,000', 50, '155600000', 30),
    row('DOLH25', '9000,000', 50, '155600000', 40, { session: 6 }),
    row('DOLH25', '9000,000', 50, '155600000', 10, { date: BEFORE }),
    row('DOLH25', '9000,000', 50, '170000000', 20, { action: 2, date: BEFORE }),
    row('WDOH25', '5851,000', 1, '155500000', 10),
    row('TF583R', 'x', 1, '155500000', 10),
    row('BITH11', '100,000', 1, '155500000', 10),
    row('DOLH25C005800', '1,000', 1, '155500000', 10),
    row('DOLH25', '9000,000', 50, '181500000', 30, { action: 2 }),
  );

  it.each(Object.entries({ txt: day, zip: zipSync({ [`${NAME}.txt`]: strToU8(day) }) }))(
    'counts only the day’s own regular, uncancelled trades, from a .%s',
    async (type, content) => {
      expect(await pricesOf(DAY, { [`${NAME}.${type}`]: content })).toEqual({
        DOLH25: '5857.500 VWAP',
        WDOH25: '5857.500 MIRROR',
      });
    },
  );

  it('reads a negative roll, and says that it cannot tell direct trades', async () => {
    const ticks = file(
      row('BGIG25', '320,000', 10, '161500000', 10, { brokers: ';' }),
      row('BR1G25H25', '-2,500', 10, '100000000', 10, { brokers: ';' }),
    );
    const { prices, entry } = await settleDay(DAY, {
      annex: { BGI: WINDOW },
      prior: 'BGIH25,318',
      'ticks.txt': ticks,
    });
    expect(prices).toEqual({ BGIG25: '320.00 P1', BGIH25: '317.50 P2.1' });
    expect(entry('BGIG25').steps[0].explanation).toContain('does not say whether 1 were direct');
  });

  it('warns of a corrected trade in a window', async () => {
    expect(
      (await settleDay(DAY, { 'ticks.txt': file(row('DOLH25', '5850,000', 5, '155500000', 11)) })).codes,
    ).toContain('corrected-trade');
  });

  const corrupted = zipSync({ 'ticks.txt': strToU8(file(trade)) }, { level: 0 }).map((byte, i, all) =>
    i === Buffer.from(all).indexOf('5850') ? 0x36 : byte,
  );

  it.each<[string, object, RegExp]>([
    [
      'a malformed row of a needed ticker',
      { 'ticks.txt': file(trade, row('DOLH25', '58x0', 5, '100000000', 20)) },
      /^ticks.txt:3 \(PrecoNegocio\): "58x0" is not a price/,
    ],
    [
      'a file cut inside a row of any ticker',
      { 'ticks.txt': `${file(trade)}${DAY};WINJ25;0;126` },
      /^ticks.txt:3: the file ends in the middle of a row/,
    ],
    ['a bad CRC', { 'ticks.zip': corrupted }, /^ticks.zip › ticks.txt: .*bad CRC/],
    [
      "another day's file",
      { 'ticks.txt': file(row('DOLH25', '5850,000', 5, '155500000', 10, { date: BEFORE })) },
      /its trades are of 2025-01-31/,
    ],
    ["a holiday's header", { 'ticks.txt': `${HEADERS[1]}\n` }, /it has no trades/],
    [
      'the zip beside its own content',
      { 'a.txt': file(trade), 'a.zip': zipSync({ 'a.txt': strToU8(file(trade)) }) },
      /in another file too/,
    ],
    [
      'a line past the limit',
      { 'ticks.txt': file(trade, 'x'.repeat(400_000), trade) },
      /^ticks.txt:3: the line is over 64 KB/,
    ],
  ])('refuses %s', async (_, files, message) => {
    expect((await problemsOf(settleDay(DAY, files)))[0]).toMatch(message);
  });

  describe('large enough to be hashed on another thread', () => {
    const filler = `${row('WINJ25', '126000,000', 1, '120000000', 10)}\n`.repeat(300_000);
    const large = (last) =>
      `${file(trade, row('DOLH25', '9000,000', 5, '155600000', 20))}${filler}${row('DOLH25', '5860,000', 5, '155700000', 30)}\n${filler}${last}\n`;

    it("applies a cancellation from the far end, and keeps the rows that counted with the original's hash", async () => {
      const [text, out] = [large(row('DOLH25', '9000,000', 5, '180000000', 20, { action: 2 })), scratch()];
      const { prices, folder } = await settleDay(DAY, { 'ticks.txt': text, instruments: 'DOLH25' }, { out });
      expect(prices).toEqual({ DOLH25: '5855.000 VWAP' });
      const { inputs } = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8'));
      expect(inputs.find(({ role }) => role === 'trades').sha256).toBe(
        createHash('sha256').update(text).digest('hex'),
      );
      expect(readFileSync(join(folder, 'inputs/trades.csv'), 'utf8').trim().split('\n')).toHaveLength(3);
      expect((await verify({ date: DAY, out })).failures).toEqual([]);
    });

    async function inThreads(text) {
      const [[source], tape] = [await openSources(fileWith(text, 'ticks.txt')), new Tape()];
      const watchlist = { date: DAY, periods: new Map([['DOL', WHOLE_DAY]]) };
      await readTicks(source, watchlist, { findings: new Findings(), onProgress: slowly }, tape, 3);
      return tape.where('DOLH25', () => true).map(({ price }) => price / 1e6);
    }
    // Holds the first thread back, so that the others start in time to take parts.
    const slowly = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);

    it('joins what several threads found', async () => {
      expect(await inThreads(large(row('DOLH25', '9000,000', 5, '180000000', 20, { action: 2 })))).toEqual([
        5850, 5860,
      ]);
    });

    it('numbers a bad line across the threads', async () => {
      expect(await problemsOf(inThreads(large(row('DOLH25', '5850,000', 0, '180000000', 40))))).toEqual([
        expect.stringMatching(/^ticks.txt:600005 \(QuantidadeNegociada\)/),
      ]);
    });
  });
});

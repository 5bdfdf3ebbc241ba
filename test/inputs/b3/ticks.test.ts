import { strToU8, zipSync } from 'fflate';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { verify } from '../../../src/index.js';
import { BEFORE, DAY, WINDOW } from '../../support/examples.js';
import { dayFolder, pricesOf, problemsOf, readCsv, scratch, settleDay } from '../../support/harness.js';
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
      'a line past the limit',
      { 'ticks.txt': file(trade, 'x'.repeat(400_000), trade) },
      /^ticks.txt:3: the line is over 64 KB/,
    ],
  ])('refuses %s', async (_, files, message) => {
    expect((await problemsOf(settleDay(DAY, files)))[0]).toMatch(message);
  });

  it.each([
    ['a zero after it', 'DOLH25\0'],
    ['a zero inside it', 'DO\0H25'],
    ['a zero after one that is passed over', 'WINJ25\0'],
    ['a letter past ASCII', 'DÔLH25'],
    ['a stray quote', '"DOLH25'],
    ['a space inside it', 'DOL H25'],
    ['markup', '<b>DR1H25J25</b>'],
    ['nothing in it', ''],
  ])('refuses a symbol with %s, which may have been a trade that counts', async (_, symbol) => {
    const [mini, damaged] = ['WINJ25', symbol].map((each) => row(each, '5860,000', 5, '155600000', 20));
    expect(await problemsOf(settleDay(DAY, { 'ticks.txt': file(trade, mini, damaged) }))).toEqual([
      expect.stringMatching(/^ticks.txt:4 \(CodigoInstrumento\): .* is not a symbol; download the file again/),
    ]);
  });

  it('counts a last row that has lost only its line feed', async () => {
    const ticks = `${file(trade, row('DOLH25', '5860,000', 5, '155600000', 20)).trimEnd()}\r`;
    expect(await pricesOf(DAY, { 'ticks.txt': ticks })).toEqual({ DOLH25: '5855.000 VWAP' });
  });

  it("passes over other instruments' punctuation, and a spreadsheet's empty row", async () => {
    const others = ['ABCD-DEB11L1', 'UD:IDIGN123456', 'UD:DOLH25', 'AB_C.3/X'].map((symbol) =>
      row(symbol, '9000,000', 5, '155600000', 20),
    );
    const padded = row(' DOLH25 ', '5860,000', 5, '155600000', 20);
    const ticks = file(trade, ...others, ';'.repeat(10), padded);
    expect(await pricesOf(DAY, { 'ticks.txt': ticks })).toEqual({ DOLH25: '5855.000 VWAP' });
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
      expect(readFileSync(join(folder, 'inputs/trades.csv'), 'utf8').trim().split('\n')).toHaveLength(4);
      expect((await verify({ date: DAY, out })).failures).toEqual([]);
    });

    it('numbers a bad line far down', async () => {
      const text = large(row('DOLH25', '5850,000', 0, '180000000', 40));
      expect(await problemsOf(settleDay(DAY, { 'ticks.txt': text }))).toEqual([
        expect.stringMatching(/^ticks.txt:600005 \(QuantidadeNegociada\)/),
      ]);
    });
  });

  describe('in overlapping downloads', () => {
    const [a, b, c] = [10, 20, 30].map((id) => row('DOLH25', `${5790 + id},000`, 5, `155${id / 10}00000`, id));
    const dollar = async (files) => (await pricesOf(DAY, files)).DOLH25;

    it.each<[string, object]>([
      ['a resumed download', { 'a.txt': file(a, b, a, b, c) }],
      ['two that share a trade', { 'a.txt': file(a, b), 'b.txt': file(b, c) }],
      [
        'a zip beside its own content',
        { 'a.txt': file(a, b, c), 'a.zip': zipSync({ 'a.txt': strToU8(file(a, b, c)) }) },
      ],
      [
        'our layout with the same ids',
        { 'a.txt': file(a, b, c), trades: 'ticker,time,price,quantity,id | DOLH25,15:51:00,5800,5,10' },
      ],
    ])('counts a trade once: %s', async (_, files) => {
      expect(await dollar(files)).toBe('5810.000 VWAP');
    });

    it.each([
      ['a.txt', 'b.txt'],
      ['b.txt', 'a.txt'],
    ])('finds in %s the trade that %s cancels', async (trades, later) => {
      const cancellation = row('DOLH25', '5820,000', 5, '170000000', 30, { action: 2 });
      expect(await dollar({ [trades]: file(a, b, c), [later]: file(cancellation) })).toBe('5805.000 VWAP');
    });

    it('refuses one number for two different trades', async () => {
      const other = row('DOLH25', '5900,000', 5, '155100000', 10);
      expect(await problemsOf(dollar({ 'a.txt': file(a, b), 'b.txt': file(other) }))).toEqual([
        expect.stringMatching(/^b.txt:2: trade 10 of DOLH25 is also in a.txt, and the two differ/),
      ]);
    });
  });

  it.each([
    ['182000000', false],
    ['120000000', true],
  ])('ends early or not by every symbol: a WDO trade at %s', async (time, endsEarly) => {
    const ticks = file(
      row('WDOH25', '5850,000', 1, '090000000', 10),
      row('WDOH25', '5850,000', 1, time, 20),
      row('DI1F26', '14,000', 1, '100000000', 10),
    );
    const { codes } = await settleDay(DAY, { 'ticks.txt': ticks, annex: { DI1: WINDOW } });
    expect(codes.includes('trades-end-early')).toBe(endsEarly);
  });

  it('is read where Node has no WebAssembly', () => {
    const [folder, out] = [dayFolder(DAY, { 'ticks.txt': day }), scratch()];
    const { status } = spawnSync(process.execPath, ['--jitless', 'bin/b3-settle.js', 'run', folder, '--out', out]);
    expect([status, readCsv(out, DAY, 'latest/settlements.csv')[0].settlement]).toEqual([0, '5857.500']);
  });
});

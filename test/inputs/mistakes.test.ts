import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { BEFORE, DAY, DI1 } from '../support/examples.js';
import { problemsOf, settleDay } from '../support/harness.js';

const day = (files, options = {}) =>
  settleDay(DAY, { annex: { DI1 }, prior: 'DI1F26,14 | DOLH25,5850', ...files }, options);
const three = 'DOLH25,15:51:00,5850,5 | DOLH25,15:52:00,5851,5 | DOLH25,15:53:00,5852,5';
const zipped = (name, content) => zipSync({ [name]: content });

describe('is refused, by file and line, with a cure', () => {
  it.each<[string, object, RegExp]>([
    [
      'a rate as a fraction',
      { given: 'DI1F26,0.1316' },
      /^given.csv:2 \(settlement\): 0.1316 looks like a fraction; give DI1 in percent/,
    ],
    [
      'a rate as a PU',
      { trades: 'DI1F26,16:11:00,88728.48,50' },
      /^trades.csv:2 \(price\): 88728.48 looks like a PU/,
    ],
    ['DOL per dollar', { prior: 'DOLH25,5.8473' }, /^prior.csv:2 .*quoted per US\$1,000/],
    [
      'a price in another unit than the prior',
      { prior: 'INDG25,126000', given: 'INDG25,126' },
      /^given.csv:2 .*out of scale/,
    ],
    ['a daily CDI', { indicators: `${DAY},CDI,0.049037` }, /^indicators.csv:2 .*daily rate.*series 4389/],
    [
      "the central bank's daily series",
      { 'bcdata.sgs.12.csv': '"data";"valor"\n"03/02/2025";"0,049037"' },
      /series 12 is CDI per day/,
    ],
    [
      'trades of another date',
      { trades: `ticker,time,price,quantity,date | DOLH25,15:55:00,5850,5,${BEFORE}` },
      /^trades.csv:2 \(date\): the row is dated 2025-01-31, not 2025-02-03/,
    ],
    [
      'a prior of another date',
      { prior: 'date,ticker,settlement | 2025-01-30,DI1F26,14' },
      /^prior.csv:2 \(date\): .* of 2025-01-30; supply those of 2025-01-31/,
    ],
    ['times in UTC', { trades: 'DOLH25,18:55:00,5850,5' }, /^trades.csv \(time\): .*look like UTC/],
    ['times that Excel cut', { trades: 'DOLH25,55:00.0,5850,5' }, /Excel dropped the hours/],
    ['times without seconds', { trades: 'DOLH25,15:55,5850,5' }, /^trades.csv:2 \(time\): "15:55" has no seconds/],
    [
      'the same trades in two files',
      { trades: three, 'trades-copy.csv': 'ticker,time,price,quantity\nDOLH25,15:52:00,5851,5' },
      /at 15:52:00 is in another file too/,
    ],
    ['a file appended to itself', { trades: `${three} | ${three}` }, /^trades.csv: every trade is in it twice/],
    [
      'a trade id used twice',
      { trades: 'ticker,time,price,quantity,id | DOLH25,15:55:00,5850,5,7 | DOLH25,15:56:00,5851,5,7' },
      /^trades.csv:3 \(id\): trade 7 of DOLH25 is also on line 2/,
    ],
    [
      'a crossed book',
      { books: 'DI1F26,16:11:00,bid,14.2,50 | DI1F26,16:11:00,ask,14.1,50' },
      /^books.csv:2: .* is crossed/,
    ],
    [
      'crossed orders',
      { orders: 'FRCF26,bid,5.2,100,16:00:00 | FRCF26,ask,5.1,100,16:00:00' },
      /^orders.csv:2: .* crossed/,
    ],
    [
      'a level twice in a snapshot',
      { books: 'DI1F26,16:11:00,bid,14,20 | DI1F26,16:11:00,bid,14,20' },
      /^books.csv:3: .* twice/,
    ],
    ['a duplicate row', { given: 'DI1F26,14 | di1f26,14.1' }, /^given.csv:3: DI1F26 is also at given.csv:2/],
    [
      'indicators that disagree',
      { indicators: `${DAY},PTAX,5.8`, 'indicators-2.csv': `date,name,value\n${DAY},PTAX,5.9` },
      /PTAX of 2025-02-03 is also at/,
    ],
    [
      'an override without a reason',
      { overrides: 'DI1F26,14,,desk' },
      /^overrides.csv:2 \(reason\): an override needs a reason/,
    ],
    ['an override with too many decimals', { overrides: 'DI1F26,14.0005,why,desk' }, /more decimals than DI1's 3/],
    ['an override of an expired maturity', { overrides: 'DI1F25,14,why,desk' }, /DI1F25 is no longer open/],
    [
      'a garbled ticker',
      { trades: '<b>DOLH25</b>,15:55:00,5850,5' },
      /^trades.csv:2 \(ticker\): .* is not a ticker/,
    ],
    ['a misspelt contract', { given: 'DIIF26,14' }, /DII is not a contract with a rule \(did you mean DI1\?\)/],
    [
      'a missing column',
      { given: 'ticker,setlement | DI1F26,14' },
      /^given.csv:1: the header lacks settlement \(is it setlement\?\)/,
    ],
    ['an empty file', { 'given.csv': '' }, /^given.csv: the file is empty/],
    ['an empty YAML file', { 'overrides.yaml': '' }, /^overrides.yaml: the file is empty; write \[\]/],
    ['an open quote', { given: 'DI1F26,14 | "DI1F27,14' }, /^given.csv:3: a quote opened here is never closed/],
    [
      'a month-first date',
      { indicators: '01/31/2025,PTAX,5.8' },
      /is not a date; write YYYY-MM-DD or DD\/MM\/YYYY/,
    ],
    [
      'a truncated gzip',
      { 'given.csv.gz': gzipSync('ticker,settlement\nDI1F26,14\n').subarray(0, 25) },
      /^given.csv.gz: the archive is truncated or damaged/,
    ],
    [
      'a truncated zip',
      { 'given.zip': zipped('given.csv', strToU8('x')).subarray(0, 50) },
      /^given.zip: the archive is truncated or damaged/,
    ],
    [
      'a line past the limit',
      { 'given.csv': `ticker,settlement\n${'x'.repeat(70_000)}` },
      /^given.csv:2: the line is over 64 KB/,
    ],
    [
      'archives nested past the limit',
      { 'given.zip': zipped('a.zip', zipped('b.zip', zipped('c.zip', zipped('d.csv', strToU8('x'))))) },
      /nested more than 3 deep/,
    ],
    [
      'YAML aliases past the limit',
      { 'given.yaml': `- &a { ticker: DI1F26, settlement: 14 }\n${'- *a\n'.repeat(150)}` },
      /at most 100 aliases/,
    ],
    [
      'XML entities',
      { 'report.xml': '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><a>BVBG.187</a>', prior: undefined },
      /declares a DOCTYPE/,
    ],
    [
      'XML nested past the limit',
      { 'report.xml': `<a>BVBG.187${'<b>'.repeat(70)}`, prior: undefined },
      /nested over 64 deep/,
    ],
  ])('%s', async (_, files, message) => {
    expect(await problemsOf(day(files))).toEqual([expect.stringMatching(message)]);
  });

  it('every problem of every file at once', async () => {
    const problems = await problemsOf(
      day({ given: 'DI1F26,abc | DI1F27,', trades: 'DOLH25,25:00:00,5850,5 | DOLH25,15:55:00,5850,-5' }),
    );
    expect(problems.map((problem) => problem.split(': ')[0])).toEqual([
      'trades.csv:2 (time)',
      'trades.csv:3 (quantity)',
      'given.csv:2 (settlement)',
      'given.csv:3 (settlement)',
    ]);
  });

  it('a day with nothing to settle', async () => {
    expect(await problemsOf(day({ prior: undefined }))).toEqual([
      expect.stringMatching(/no open maturity to settle on 2025-02-03; run 2025-01-31 first/),
    ]);
  });
});

describe('is warned of, and refused under --strict', () => {
  const given = 'DI1F26,14.6 | DOLH25,5850';

  it.each<[string, object, RegExp]>([
    [
      'large-move',
      { annex: { DI1: { ...DI1, max_move: '50bp' } } },
      /DI1F26 moved from 14.000 to 14.600, beyond the annex's max_move of 50bp/,
    ],
    [
      'large-move',
      { given: 'DI1F26,15.001 | DOLH25,5850' },
      /14.000 to 15.001, beyond the default max_move of 100bp/,
    ],
    [
      'large-move',
      { overrides: 'DOLH25,8550,typed,desk' },
      /DOLH25 moved from 5850.000 to 8550.000, beyond the default max_move of 5%/,
    ],
    [
      'large-move',
      { indicators: `${BEFORE},PTAX,8.53` },
      /PTAX of 2025-01-31 is 8.53, over 5% from the prior of DOLH25, 5.85 a dollar/,
    ],
    ['new-listing', { given: `${given} | DI1F62,14` }, /^DI1F62: only in given or overrides/],
    [
      'unknown-file',
      { 'overrides.csv.bak': 'ticker,settlement,reason,author\nDI1F26,19,old,desk' },
      /overrides.csv.bak looks like a backup/,
    ],
    ['unknown-file', { 'overides.csv': 'x' }, /overides.csv is not recognised \(did you mean overrides\?\)/],
    ['unknown-indicator', { indicators: `${DAY},PTAXX,5.8` }, /did you mean PTAX\?/],
    ['unknown-ticker', { trades: 'DOLH25,15:55:00,5850,5 | DOLLH25,15:55:00,5850,5' }, /"DOLLH25" are ignored/],
    [
      'unknown-column',
      { trades: 'ticker,time,price,quantity,cancelld | DOLH25,15:55:00,5850,5,' },
      /if it means cancelled, rename it/,
    ],
    ['empty-file', { 'trades.csv': 'ticker,time,price,quantity\n' }, /counts as not supplied/],
    ['no-rule', { prior: 'DI1F26,14 | DOLH25,5850 | ZNCH25,2800' }, /no rule for ZNC/],
    ['assumed-annex', { annex: 'packaged', trades: 'DI1F27,16:15:00,14,500' }, /values used for DI1 are assumed/],
  ])('%s', async (code, files, message) => {
    expect((await day({ given, ...files })).warnings).toMatchObject([
      { code, message: expect.stringMatching(message) },
    ]);
    expect(await problemsOf(day({ given, ...files }, { strict: true }))).toEqual([expect.stringMatching(message)]);
  });
});

describe('a move that is no slip gets no warning', () => {
  it.each<[string, object]>([
    ['on the default limit', { given: 'DI1F26,15 | DOLH25,6142.5' }],
    [
      'within a wider limit of the annex',
      { annex: { DI1: { ...DI1, max_move: 'none' } }, given: 'DI1F26,17 | DOLH25,5850' },
    ],
    [
      'a share split in two',
      { prior: 'PETRPH25,40', given: 'PETRPH25,20.1', events: `date,contract,factor | ${DAY},PETRP,2` },
    ],
  ])('%s', async (_, files) => {
    expect((await day(files)).warnings).toEqual([]);
  });
});

it('leaves unpriced what an indicator in another unit would put out of scale', async () => {
  // CME quotes soybeans in cents: 1055.5 × 0.6 / 27.216 = 23.2694, and a hundredth of that in dollars.
  const at = (quote) => day({ prior: 'SJCN25,23.1', indicators: `${DAY},FOREIGN_SETTLEMENT,${quote},SJCN25` });
  expect((await at('1055.5')).row('SJCN25').settlement).toBe('23.2694');
  const { unpriced, entry } = await at('10.555');
  expect([unpriced, entry('SJCN25').steps.at(-1).explanation]).toEqual([
    1,
    expect.stringMatching(/^0.23269\d+ is out of scale with the prior settlement, 23.1/),
  ]);
});

it.each(['ticker,expiry | DI1F26,31/02/2026', 'tiker | DI1F26'])(
  'blames no other file for a slip in instruments: %s',
  async (instruments) => {
    const files = { instruments, given: 'DI1F26,14', overrides: 'DI1F26,14.1,why,desk' };
    expect(await problemsOf(settleDay(DAY, files))).toEqual([expect.stringMatching(/^instruments.csv:/)]);
  },
);

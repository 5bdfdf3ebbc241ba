import { expect, it } from 'vitest';
import { DAY } from '../../support/examples.js';
import { pricesOf, settleDay } from '../../support/harness.js';
import { HEADERS } from '../../support/ticks.js';
import { workbook } from '../../support/workbook.js';

// (5850.5 × 5 + 5860 × 15) / 20 = 5857.625. Trade 30 is cancelled.
const ROWS = [
  [DAY, 'DOLH25', 0, 5700, 5, 90000123, 5, 1, DAY, 3, 8],
  [DAY, 'DOLH25', 0, 5850.5, 5, 155500000, 10, 1, DAY, 3, 8],
  [DAY, 'DOLH25', 0, 5860, 15, 155900000, 20, 1, DAY, '', ''],
  [DAY, 'DOLH25', 0, 9000, 50, 155600000, 30, 1, DAY, 3, 8],
  [DAY, 'DOLH25', 2, 9000, 50, 181500000, 30, 1, DAY, 3, 8],
];
const TABLE = [HEADERS[1].split(';'), ...ROWS];

const saved = (delimiter, write) => TABLE.map((cells) => `${cells.map(write).join(delimiter)}\r\n`).join('');
const withComma = (cell) => `${cell}`.replace('.', ',');

it.each([
  ['with every cell quoted', 'txt', saved(';', (cell) => `"${withComma(cell)}"`)],
  ['with a space after each separator', 'txt', saved('; ', withComma)],
  ['with carriage returns alone', 'txt', saved(';', withComma).replaceAll('\n', '')],
  ['with tabs', 'txt', saved('\t', withComma)],
  [
    'with commas, and its decimal commas quoted',
    'csv',
    saved(',', (cell) => withComma(cell).replace(/.*,.*/, '"$&"')),
  ],
  ['by pandas', 'csv', saved(',', (cell, i) => (i > 8 && typeof cell === 'number' ? `${cell}.0` : cell))],
  ['by R', 'csv', saved(';', (cell) => (cell === '' ? 'NA' : typeof cell === 'string' ? `"${cell}"` : cell))],
  ['in UTF-16', 'txt', Buffer.from(`\ufeff${saved('\t', withComma)}`, 'utf16le')],
  [
    'as a workbook',
    'xlsx',
    workbook(TABLE.map((cells) => cells.map((cell) => (cell === DAY ? ['date', 45691] : cell)))),
  ],
  ['as a workbook of text', 'xlsx', workbook(TABLE.map((cells) => cells.map(withComma)))],
])("reads B3's trades saved again %s", async (_, type, content) => {
  expect(await pricesOf(DAY, { [`download.${type}`]: content })).toEqual({ DOLH25: '5857.625 VWAP' });
});

it('warns of a file with a header alone beside a whole one', async () => {
  const { prices, codes } = await settleDay(DAY, { 'a.txt': saved(';', withComma), 'b.txt': `${HEADERS[1]}\n` });
  expect(prices).toEqual({ DOLH25: '5857.625 VWAP' });
  expect(codes).toContain('empty-file');
});

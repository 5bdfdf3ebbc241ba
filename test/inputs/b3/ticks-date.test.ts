import { expect, it } from 'vitest';
import { TICKS } from '../../../src/inputs/b3/ticks/format.js';
import { openSources } from '../../../src/sources/files.js';
import { fileWith } from '../../support/harness.js';
import { HEADERS } from '../../support/ticks.js';

const [BEFORE, DAY, AFTER] = ['2025-01-31', '2025-02-03', '2025-02-04'];
const row = (traded, reference = DAY) => `${reference};DOLH25;0;5850,000;5;155500000;10;1;${traded}\r\n`;

it.each([
  ['its rows', row(DAY), DAY],
  [
    'the day itself, among more rows of its neighbours',
    row(BEFORE).repeat(3) + row(DAY) + row(AFTER).repeat(3),
    DAY,
  ],
  ['its reference date, where it opens with a long run of another day', row(BEFORE).repeat(9000) + row(DAY), DAY],
  ['its trades, where none is of the reference date', row(BEFORE), BEFORE],
  ['dates that a spreadsheet rewrote', row('03/02/2025', '03/02/2025'), DAY],
  ['nothing, for a header alone', '', undefined],
  ['nothing, for a first row that is cut', row(DAY).slice(0, 20), undefined],
])('dates a trade-by-trade file by %s', async (_, rows, date) => {
  const [source] = await openSources(fileWith(`\ufeff${HEADERS[0]}\r\n${rows}`, 'ticks.txt'));
  expect(TICKS.dateOf(source)).toBe(date);
});

import { expect, it } from 'vitest';
import { chunked } from '../../support/fuzz.js';
import { books, outcome } from '../../support/scanning.js';

it.each([
  ['a price twice', ['bid,320,1,', 'ask,321,1,', 'bid,320,2,'], [[4, 'twice']]],
  ['a level twice', ['ask,321,1,1', 'ask,322,1,2', 'ask,323,1,1'], [[4, 'twice']]],
  ['a bid above an earlier ask', ['ask,321,1,', 'ask,323,1,', 'bid,322,1,'], [[2, 'crossed']]],
  ['an ask below an earlier bid', ['bid,322,1,', 'bid,320,1,', 'ask,321,1,'], [[2, 'crossed']]],
  ['a bid at the ask', ['bid,321,1,1', 'ask,321,1,1'], []],
  ['one price at two levels', ['bid,320,1,1', 'bid,320,1,2'], []],
  ['an empty side', ['bid,320,1,1', 'ask,,0,'], []],
])('judges a snapshot with %s, before the window and in it', async (_, offers, expected) => {
  for (const time of ['16:00:00', '16:10:02']) {
    const text = `ticker,time,side,price,quantity,level\n${offers.map((offer) => `BGIK25,${time},${offer}\n`).join('')}`;
    const { problems } = await outcome(books, chunked('books.csv', text, 3000));
    expect(problems.map(({ line, message }) => [line, /twice|crossed/.exec(message)?.[0]])).toEqual(expected);
  }
});

it.each(['16:00:00', '16:10:02'])(
  'refuses a level of thirteen digits at %s, though it is only padded',
  async (time) => {
    const rows = ['1', '2', '000000000003', '0000000000004'].map((level) => `BGIK25,${time},bid,320,1,${level}\n`);
    const text = `ticker,time,side,price,quantity,level\n${rows.join('')}`;
    expect((await outcome(books, chunked('books.csv', text, 3000))).problems).toMatchObject([
      { line: 5, column: 'level' },
    ]);
  },
);

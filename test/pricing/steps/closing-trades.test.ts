import { describe, expect, it } from 'vitest';
import { CALL, DAY, DI1, WINDOW } from '../../support/examples.js';
import { pricesOf, problemsOf, settleDay } from '../../support/harness.js';

const phased = (rows) => `ticker,time,price,quantity,phase | ${rows}`;

it.each([
  ['DI1F26', '16:11:00', 14.7, 14.8, '14.775 P1'],
  ['DOLH25', '15:51:00', 5800, 5900, '5875.000 VWAP'],
  ['INDG25', '16:11:00', 126_000, 126_400, '126300 VWAP'],
  ['BGIK25', '16:11:00', 320, 324, '323.00 P1'],
])("counts an auction inside %s's window", async (ticker, time, regular, auction, price) => {
  const trades = phased(
    `${ticker},${time},${regular},100,regular | ${ticker},${time.replace('1:', '6:')},${auction},300,call`,
  );
  expect((await pricesOf(DAY, { annex: { DI1, IND: WINDOW, BGI: WINDOW }, trades }))[ticker]).toBe(price);
});

describe('without the times of the call', () => {
  const middle = async (rows) =>
    (
      await pricesOf(DAY, {
        annex: { FRC: { groups: CALL.groups } },
        prior: 'FRCK25,5 | FRCF26,5 | FRCF27,5',
        given: 'FRCK25,5 | FRCF27,5',
        trades: phased(rows),
      })
    ).FRCF26;
  const [opening, closing] = ['FRCF26,09:00:00,6,500,call', 'FRCF26,16:05:00,5.2,500,call'];

  it('never takes the opening auction for it', async () => {
    expect(await middle(opening)).toBe('5.00 P3');
    expect(await middle(`${opening} | FRCF26,15:00:00,5.1,500,regular`)).toBe('5.00 P3');
    expect(await middle(`${opening} | ${closing}`)).toBe('5.20 P1');
  });

  it('asks for them if trading went on after an afternoon auction', async () => {
    expect(await middle(`${closing} | FRCF26,16:30:00,5.1,500,regular`)).toBe('UNPRICED');
  });
});

it.each([
  [true, ['late-call']],
  [false, []],
])('says that a call with an assumed end (%s) may have run long', async (assumed, codes) => {
  const day = await settleDay(DAY, { annex: { FRC: { ...CALL, assumed } }, trades: 'FRCF26,16:40:00,5.2,500' });
  expect(day.codes.filter((code) => code === 'late-call')).toEqual(codes);
});

it.each([
  ['their ids', 'ticker,time,price,quantity,id | DOLQ17,13:59:58,3130,5,2 | DOLQ17,13:59:58,3135,5,1'],
  ['their rows', 'DOLQ17,13:59:58,3135,5 | DOLQ17,13:59:58,3130,5'],
])('orders trades with one stamp by %s', async (_, trades) => {
  // 14 × (3130 + 40) / 1000 × 1.1023 + 10
  const annex = {
    ACF: { window: { start: '13:40:00', end: '14:00:00' }, call: { start: '14:00:00', end: '14:05:00' } },
  };
  const prior = 'ticker,settlement,spread | ACFU17,58,10 | DOLQ17,3140, | DOLV17,3180,';
  const indicators = '2017-07-20,FOREIGN_SETTLEMENT,14,ACFU17';
  expect((await pricesOf('2017-07-20', { annex, prior, trades, indicators })).ACFU17).toBe('58.92 P4');
});

it.each([
  ['2017-12-05', 'trades', 'DOLF18,11:00:00,3250,5 | DOLF18,17:55:00,3260,5', /two hours after/],
  ['2017-07-05', 'trades', 'DOLQ17,12:00:00,3250,5 | DOLQ17,18:55:00,3260,5', /three hours after/],
  [DAY, 'books', 'DI1F26,12:00:00,bid,14,5 | DI1F26,19:15:00,bid,14,5', /books three hours after/],
])('sees that the times of %s are UTC, in %s', async (date, input, rows, message) => {
  expect(await problemsOf(settleDay(date, { annex: { DI1 }, [input]: rows }))).toEqual([
    expect.stringMatching(message),
  ]);
});

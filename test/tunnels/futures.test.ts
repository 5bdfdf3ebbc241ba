import { describe, expect, it } from 'vitest';
import { futuresTunnels } from '../../src/index.js';
import { DAY } from '../support/examples.js';
import { cli, fileWith, problemsOf } from '../support/harness.js';

const BANDS =
  'contract,form,bid_low,bid_high,ask_low,ask_high,auction_low,auction_high,pivots,max_quantity,update_seconds,update_percent';
const NARROW = 'additive,-1.50,0.50,-0.50,1.50,-0.20,0.20';
const optional = (header, rows) => rows && fileWith(`${header} | ${rows}`);

const tunnels = async ({ prior, bands, quotes, events, date = DAY, seed }) =>
  (
    await futuresTunnels({
      date,
      seed,
      prior: fileWith(`ticker,settlement | ${prior}`),
      bands: optional(BANDS, bands),
      quotes: optional('ticker,last,bid,ask', quotes),
      events: optional('time,ticker,side,price,quantity,last,bid,ask', events),
    })
  ).rows;
const centres = async (files) => (await tunnels(files)).map(({ centre }) => centre);
const limits = ({ bid_low, bid_high, ask_low, ask_high, auction_low, auction_high }) =>
  [bid_low, bid_high, ask_low, ask_high, auction_low, auction_high].join(' ');

describe('circular 003/2011', () => {
  it('gives the limits of its R$10.00 example', async () => {
    const [row] = await tunnels({ prior: 'CCMH25,9', quotes: 'CCMH25,10.00,9.90,10.10', bands: `CCM,${NARROW}` });
    expect(limits(row)).toBe('8.50 10.50 9.50 11.50 9.80 10.20');
  });

  it.each([
    ['10,10.2,10.3', '10.20'],
    ['10,9.7,9.8', '9.80'],
    [',9.5,', '9.50'],
    [',8,9.5', '9.00'],
  ])('takes the base price of last, bid and ask %s as %s', async (quote, centre) => {
    expect(await centres({ prior: 'CCMH25,9', quotes: `CCMH25,${quote}`, bands: `CCM,${NARROW}` })).toEqual([
      centre,
    ]);
  });

  it('applies multiplicative and basis-point bands to the opening centres', async () => {
    const rows = await tunnels({
      prior: 'DOLH25,5000 | DOLG25,4990 | DI1F26,14',
      bands: 'DOL,multiplicative,-0.02,1%,-1%,0.02,-0.005,0.005 | DI1,bp,-30,10,-10,30,-5,5',
    });
    expect(rows.map(limits)).toEqual([
      '4900.000 5050.000 4950.000 5100.000 4975.000 5025.000',
      '13.700 14.100 13.900 14.300 13.950 14.050',
    ]);
  });

  it('ships its commodity bands', async () => {
    const rows = await tunnels({ date: '2011-05-03', prior: 'BGIK11,100 | CTMN11,2', quotes: 'BR1K11M11,-1,,' });
    expect(rows.map(limits)).toEqual([
      '98.00 101.00 99.00 102.00 99.20 100.80',
      '-3.00 0.00 -2.00 1.00 -1.00 -1.00',
      '    2.00 2.00',
    ]);
  });
});

describe('circular 039/2017, annex I', () => {
  it('gives its table of IND differentials', async () => {
    const settlements = [67555, 68561, 69466, 70247, 71106, 72055, 72906, 73946];
    const prior = 'J17 M17 Q17 V17 Z17 G18 J18 M18'
      .split(' ')
      .map((maturity, i) => `IND${maturity},${settlements[i]}`)
      .join(' | ');
    const result = await centres({
      date: '2017-03-01',
      prior,
      quotes: 'INDJ17,66730,, | INDM17,1e5,,',
      bands: `IND,${NARROW},J17`,
    });
    expect(result).toEqual(['66730', '67736', '68641', '69422', '70281', '71230', '72081', '73121']);
  });

  it('interpolates DI1 between pivots, and extends the last forward past them', async () => {
    const prior = 'DI1F26,13 | DI1N26,13 | DI1F27,13';
    expect(await centres({ prior, quotes: 'DI1F26,14,, | DI1F27,15,,', bands: `DI1,${NARROW},F26 F27` })).toEqual([
      '14.000',
      '14.666',
      '15.000',
    ]);
    // The same forward, given by the first two; the rounding of 14.666 is all that separates it from 15.
    expect(
      await centres({ prior, quotes: 'DI1F26,14,, | DI1N26,14.666,,', bands: `DI1,${NARROW},F26 N26` }),
    ).toEqual(['14.000', '14.666', '15.000']);
  });
});

describe('a session', () => {
  const play = (events, band = ',100', more = {}) =>
    tunnels({ prior: 'CCMH25,10 | CCMK25,11', bands: `CCM,${NARROW},H25${band}`, events, ...more });
  const results = (rows, event) =>
    rows.filter((row) => row.event === event).map(({ time, result }) => `${time.slice(0, 8)} ${result}`);
  const start = (ticker = 'CCMH25', price = 10.3) =>
    `09:59:00,${ticker},ask,${price},10 | 10:00:00,${ticker},bid,${price},5`;

  it('accepts, rejects by price or quantity, or starts an auction', async () => {
    const orders = [
      'bid,8.50,100',
      'bid,8.49,1',
      'bid,10.51,1',
      'ask,9.49,1',
      'ask,11.50,101',
      'ask,10.20,1',
      'bid,10.50,1',
      'ask,10.45,1',
      'bid,10.45,1',
    ];
    const rows = (await play(orders.map((order, i) => `10:00:0${i},CCMH25,${order}`).join(' | '))).filter(
      ({ event }) => event === 'order',
    );
    expect(rows.map(({ result }) => result)).toEqual([
      'accepted',
      'rejected-price',
      'rejected-price',
      'rejected-price',
      'rejected-quantity',
      'accepted',
      'accepted',
      'accepted',
      'auction',
    ]);
  });

  it('moves the centre on the interval, or sooner on the percentage', async () => {
    const rows = await play(
      '10:00:00,CCMH25,,,,10.05 | 10:01:10,CCMH25,,,,10.10 | 10:01:20,CCMH25,,,,10.20',
      ',100,60,1',
    );
    expect(rows.map(({ time, ticker, centre }) => `${time.slice(3, 8)} ${ticker} ${centre}`)).toEqual([
      '01:00 CCMH25 10.05',
      '01:00 CCMK25 11.05',
      '01:20 CCMH25 10.20',
      '01:20 CCMK25 11.20',
    ]);
  });

  it('closes an auction at the one price that trades the most', async () => {
    // At 10.25, 10.30 and 10.40 the bids take 35, 35 and 30, and the asks give 8, 18 and 38.
    const rows = await play(
      `${start()} | 10:00:05,CCMH25,bid,10.40,30 | 10:00:06,CCMH25,ask,10.25,8 | 10:00:07,CCMH25,ask,10.40,20`,
    );
    expect(rows.find(({ result }) => result === 'closed')).toMatchObject({
      time: '10:01:00.000',
      price: '10.40',
      quantity: '30',
    });
  });

  const late = (ticker, price, times) =>
    `${start(ticker, price)} | ${times.map((time) => `${time},${ticker},bid,${price},1`).join(' | ')}`;

  it('extends a liquid auction twice by 30 seconds, and then ends it at a seeded random time', async () => {
    const events = late('CCMH25', 10.3, ['10:00:44', '10:00:45', '10:01:20', '10:01:59']);
    const end = async (seed) =>
      (await play(events, ',100', { seed })).find(({ result }) => result === 'closed').time;
    expect(results(await play(events), 'auction').slice(0, 3)).toEqual([
      '10:00:45 extended',
      '10:01:20 extended',
      '10:01:59 extended',
    ]);
    const ends = await Promise.all([1, 1, 2, 3].map(end));
    expect([new Set(ends).size, ends.every((time) => time > '10:02:00.000' && time <= '10:02:30.000')]).toEqual([
      3,
      true,
    ]);
  });

  it('gives a less liquid auction two minutes and three extensions of one, and ignores an order that changes nothing', async () => {
    const rows = await play(
      `${late('CCMK25', 11.3, ['10:01:30', '10:02:45', '10:03:59'])} | 10:04:50,CCMK25,bid,10,1`,
    );
    expect(results(rows, 'auction')).toEqual([
      '10:01:30 extended',
      '10:02:45 extended',
      '10:03:59 extended',
      '10:05:00 closed',
    ]);
  });
});

describe('bad input', () => {
  it.each([
    [{ bands: `XYZ,${NARROW}` }, /^file.csv:2 \(contract\): XYZ is not a known contract/],
    [{ bands: 'CCM,additive,0.5,-1.5,-1,1,-1,1' }, /^file.csv:2 \(bid_low\): the bid band is inverted/],
    [{ bands: 'CCM,multiplicative,-2,2,-2,2,-1,1' }, /write 0.02 or 2%/],
    [{ bands: `CCM,${NARROW},K25` }, /^file.csv:2: CCMK25 is a pivot, but/],
    [{ quotes: 'CCMH25,10,10.2,10.1' }, /the bid is above the ask/],
    [{ quotes: 'BGIH25,300,,' }, /BGI has no row in the bands/],
  ])('%j', async (files, message) => {
    expect(await problemsOf(tunnels({ prior: 'CCMH25,10', bands: `CCM,${NARROW}`, ...files }))).toEqual([
      expect.stringMatching(message),
    ]);
  });

  it('exits 2, and prints no CSV', async () => {
    const { exit, stdout } = await cli([
      'tunnels',
      'futures',
      '--date',
      '2025-05-30',
      '--prior',
      'samples/2025-05-29/prior.csv',
    ]);
    expect([exit, stdout]).toEqual([2, '']);
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { problemsOf } from '../support/harness.js';
import { NARROW, tunnels } from './board.js';

// Model-labelled examples. CCMH25 is the pivot, at 10: bids may be 8.50 to 10.50, asks 9.50 to 11.50, trades 9.80 to 10.20.
const play = (script, band = 'H25,100') =>
  tunnels({ prior: 'CCMH25,10 | CCMK25,11', bands: `CCM,${NARROW},${band}`, script });

/** Events of one ticker, a second apart. */
const inTurn = (events, ticker = 'CCMH25') =>
  events.map((event, i) => `10:00:${`${i}`.padStart(2, '0')},${ticker},${event}`).join(' | ');
const results = (rows) => rows.filter(({ event }) => event !== 'centre').map(({ result }) => result);
const moves = (rows, of = 'CCMH25') =>
  rows.filter(({ event, ticker }) => event === 'centre' && ticker === of).map(({ centre }) => centre);
const closeOf = (rows) => {
  const { time, price, quantity } = rows.find(({ result }) => result === 'closed');
  return `${time.slice(0, 8)} ${quantity} at ${price}`;
};

/** The two orders that would trade at 10.30, and so start an auction at 10:00:01. */
const AUCTION = ['order,a,ask,10.30,10', 'order,b,bid,10.30,5'];

describe('the base price', () => {
  it.each([
    ['bid', '10.40', '10.90', '11.40'],
    ['ask', '9.60', '9.10', '10.60'],
  ])('follows a resting %s that has passed the last trade', async (side, first, second, other) => {
    const rows = await play(inTurn(['quote,,,,,10', `order,,${side},${first},1`, `order,,${side},${second},1`]));
    expect([results(rows), moves(rows), moves(rows, 'CCMK25')[0]]).toEqual([
      ['accepted', 'accepted'],
      [first, second],
      other,
    ]);
  });

  it('stays on the last trade while that is between the best orders', async () => {
    expect(moves(await play(inTurn(['order,,bid,9.90,1', 'order,,ask,10.10,1'])))).toEqual([]);
  });

  it('goes to the next best order, and then back, as they are cancelled', async () => {
    const rows = await play(inTurn(['order,a,bid,10.10,1', 'order,b,bid,10.40,1', 'cancel,b', 'cancel,a']));
    expect(moves(rows)).toEqual(['10.10', '10.40', '10.10', '10.00']);
  });

  it('leaves an order that a later quote has crossed', async () => {
    const rows = await play(inTurn(['order,a,bid,10.40,1', 'quote,,,,,9.95,9.90,10', 'cancel,a']));
    expect([results(rows), moves(rows)]).toEqual([
      ['accepted', 'filled', 'rejected-not-resting'],
      ['10.40', '9.95'],
    ]);
  });

  it("does not follow an auction's crossed book", async () => {
    const rows = await play(inTurn([...AUCTION, 'order,,bid,10.50,1', 'order,,bid,10.60,1']));
    expect([results(rows).slice(2, 4), moves(rows)]).toEqual([['accepted', 'rejected-price'], ['10.30']]);
  });

  it('waits for the update interval', async () => {
    const rows = await play('10:00:00,CCMH25,order,,bid,10.40,1 | 10:01:30,CCMH25,order,,ask,11.90,1', 'H25,,60');
    expect(
      rows.filter(({ ticker }) => ticker === 'CCMH25').map(({ time, result }) => `${time} ${result}`),
    ).toEqual(['10:00:00.000 accepted', '10:01:00.000 moved', '10:01:30.000 accepted']);
  });

  it("is not a named pivot's follower's own", async () => {
    expect(moves(await play(inTurn(['order,,bid,11.40,1'], 'CCMK25')), 'CCMK25')).toEqual([]);
  });

  it('is what B3 arbitrates, at once and until it is given back', async () => {
    const rows = await play(
      inTurn(['arbitrate,,,12', 'quote,,,,,10.10', 'order,,ask,13.50,1', 'automatic', 'order,,ask,13.50,1']),
      'H25,,600',
    );
    expect([moves(rows), moves(rows, 'CCMK25'), results(rows)]).toEqual([
      ['12.00', '10.10'],
      ['13.00', '11.10'],
      ['accepted', 'accepted', 'accepted', 'rejected-price'],
    ]);
  });
});

describe('cancelling and amending', () => {
  it.each([
    ['cancel,b', 'rejected-auction', 5],
    ['amend,b,,,4', 'rejected-auction', 5],
    ['amend,b,,10.25', 'rejected-auction', 5],
    ['amend,a,,10.35', 'rejected-auction', 5],
    ['amend,b,,10.40,4', 'rejected-auction', 5],
    ['amend,b,,10.25,8', 'rejected-auction', 5],
    ['amend,b,,10.55,8', 'rejected-price', 5],
    ['amend,b,,,101', 'rejected-quantity', 5],
    ['amend,b,,,8', 'accepted', 8],
    ['amend,b,,10.40,7', 'accepted', 7],
    ['amend,a,,10.30,11', 'accepted', 5],
  ])('in an auction, %s is %s', async (event, result, traded) => {
    const rows = await play(inTurn([...AUCTION, event]));
    expect([results(rows)[2], closeOf(rows)]).toEqual([result, `10:01:01 ${traded} at 10.30`]);
  });

  it('allows both again once the auction has closed', async () => {
    const rows = await play(`${inTurn(AUCTION)} | 10:02:00,CCMH25,amend,a,,10.40,2 | 10:02:01,CCMH25,cancel,a`);
    expect(rows.filter(({ id }) => id === 'a').slice(1)).toMatchObject([
      { event: 'amend', result: 'accepted' },
      { event: 'cancel', result: 'accepted', price: '10.40', quantity: '2' },
    ]);
  });

  it('extends an auction that a late amendment changes', async () => {
    expect(closeOf(await play(`${inTurn(AUCTION)} | 10:00:50,CCMH25,amend,b,,,8`))).toBe('10:01:31 8 at 10.30');
  });

  it.each([
    ['a smaller order keeps its place', 3, 'rejected-not-resting'],
    ['a larger one loses it', 6, 'accepted'],
  ])('%s', async (_, quantity, cancelled) => {
    const orders = ['order,a,ask,10.10,5', 'order,b,ask,10.10,5', `amend,a,,,${quantity}`, 'order,,bid,10.10,5'];
    const rows = await play(inTurn([...orders, 'cancel,a', 'cancel,b']));
    expect(results(rows).slice(-2)).toEqual([cancelled, quantity === 3 ? 'accepted' : 'rejected-not-resting']);
  });

  it('starts an auction with an amendment that would trade outside the tunnel', async () => {
    const rows = await play(inTurn(['order,a,ask,10.30,10', 'order,b,bid,9.90,5', 'amend,b,,10.30']));
    expect([results(rows)[2], closeOf(rows)]).toEqual(['auction', '10:01:02 5 at 10.30']);
  });

  it('leaves the order as it was when an amendment is rejected', async () => {
    const rows = await play(inTurn(['order,a,bid,9.90,5', 'amend,a,,10.60', 'cancel,a']));
    expect(rows.slice(1)).toMatchObject([{ result: 'rejected-price' }, { result: 'accepted', price: '9.90' }]);
  });
});

describe('a direct trade', () => {
  it.each([
    ['of a liquid maturity is registered', 'CCMH25', '10.20,5', 'H25,100', ['accepted']],
    ['outside the auction tunnel goes to auction', 'CCMH25', '10.25,5', 'H25,100', ['auction', 'closed']],
    ['of another maturity always does', 'CCMK25', '11,5', 'H25,100', ['auction', 'closed']],
    ['is registered where the bands allow it', 'CCMK25', '11,5', 'H25,100,,,,yes', ['accepted']],
    ['goes to auction where they do not', 'CCMH25', '10,5', 'H25,100,,,,no', ['auction', 'closed']],
    ['must pass as a bid', 'CCMH25', '10.60,5', 'H25,100', ['rejected-price']],
    ['must pass as an ask', 'CCMH25', '9.40,5', 'H25,100', ['rejected-price']],
    ['has the same largest size', 'CCMH25', '10,101', 'H25,100', ['rejected-quantity']],
  ])('%s', async (_, ticker, trade, band, expected) => {
    expect(results(await play(inTurn([`direct,,,${trade}`], ticker), band))).toEqual(expected);
  });

  it('is the last trade', async () => {
    expect(moves(await play(inTurn(['direct,,,10.15,5'])))).toEqual(['10.15']);
  });

  it('may be outbid in its auction', async () => {
    const rows = await play(inTurn(['direct,,,11,5', 'order,,bid,11.10,5'], 'CCMK25'));
    expect(closeOf(rows)).toBe('10:02:00 5 at 11.10');
  });
});

it('sends every trade of forward gold away from its base price to auction', async () => {
  const script = inTurn(['order,,ask,82.10,5', 'order,,bid,82.10,5', 'order,,bid,85.01,1'], 'OZ1T');
  const rows = await tunnels({ prior: 'CCMH25,10', quotes: 'OZ1T,82', script });
  expect([results(rows).slice(0, 3), closeOf(rows)]).toEqual([
    ['accepted', 'auction', 'rejected-price'],
    '10:02:01 5 at 82.100',
  ]);
});

describe('the closing call', () => {
  const CALL = ['call', 'order,a,ask,10.10,10', 'order,b,bid,10.10,5'];

  it("runs on the less liquid groups' clock even for a pivot, and then the instrument is closed", async () => {
    const late = ['10:01:30', '10:02:30', '10:03:30'].map((time) => `${time},CCMH25,order,,bid,10.10,1`);
    const rows = await play(
      [inTurn([...CALL, 'cancel,a']), ...late, '10:05:01,CCMH25,order,,bid,10,1'].join(' | '),
    );
    expect([results(rows)[3], closeOf(rows), results(rows).at(-1)]).toEqual([
      'rejected-auction',
      '10:05:00 8 at 10.10',
      'rejected-closed',
    ]);
  });

  it('starts for every maturity of a contract', async () => {
    const rows = await play('16:00:00,CCM,call');
    expect(rows.map(({ time, ticker, result }) => `${time.slice(0, 5)} ${ticker} ${result}`)).toEqual([
      '16:00 CCMH25 started',
      '16:00 CCMK25 started',
      '16:02 CCMH25 closed',
      '16:02 CCMK25 closed',
    ]);
  });

  it('takes over an auction that is running', async () => {
    expect(closeOf(await play(inTurn([...AUCTION, 'call'])))).toBe('10:02:02 5 at 10.30');
  });
});

describe("B3's other powers", () => {
  it('sends a trade inside the tunnel to auction', async () => {
    const rows = await play(inTurn(['auction,,,10.05,7']));
    expect([results(rows)[0], closeOf(rows)]).toEqual(['started', '10:01:00 7 at 10.05']);
  });

  it('changes the bands, turns them off, and restores them', async () => {
    const bid = 'order,,bid,7,1';
    const rows = await play(inTurn([bid, 'bands,,,,,,,,-3,1', bid, 'automatic', bid, 'bands', bid]));
    expect(rows.filter(({ event }) => event === 'order').map(({ result, bid_low }) => [result, bid_low])).toEqual([
      ['rejected-price', '8.50'],
      ['accepted', '7.00'],
      ['rejected-price', '8.50'],
      ['accepted', undefined],
    ]);
  });

  it.each(['0.6', '6%'])("keeps the day's limit of %s while the tunnels move", async (limit) => {
    const bids = ['10.40', '10.60', '10.61'].map((price) => `order,,bid,${price},1`);
    const rows = await play(inTurn(bids), `H25,,,,,,${limit}`);
    expect(rows.at(-1)).toMatchObject({
      result: 'rejected-price',
      detail: 'outside the daily limits, 9.4 to 10.6',
    });
  });
});

it('centres on the last trade, held between the best orders, whatever is entered and cancelled', async () => {
  const order = fc.record({
    side: fc.constantFrom('bid', 'ask'),
    cents: fc.integer({ min: 990, max: 1010 }),
    cancels: fc.option(fc.nat(), { freq: 2 }),
  });
  const check = async (orders) => {
    // A book of single lots, kept apart from the product's. The auction tunnel is too wide to be reached.
    let [book, last] = [[], 1000];
    const [events, expected] = [[], [1000]];
    const best = (side) =>
      book.filter((each) => each.side === side).sort((a, b) => (a.cents - b.cents) * (side === 'bid' ? -1 : 1))[0];
    const note = (event) => {
      events.push(event);
      const centre = Math.min(Math.max(last, best('bid')?.cents ?? 0), best('ask')?.cents ?? Infinity);
      if (centre !== expected.at(-1)) expected.push(centre);
    };
    orders.forEach(({ side, cents, cancels }, id) => {
      const other = best(side === 'bid' ? 'ask' : 'bid');
      if (other && (side === 'bid' ? cents >= other.cents : cents <= other.cents))
        [book, last] = [book.filter((each) => each !== other), other.cents];
      else book.push({ id, side, cents });
      note(`order,${id},${side},${(cents / 100).toFixed(2)},1`);
      if (cancels === null) return;
      book = book.filter((each) => each.id !== cancels % (id + 1));
      note(`cancel,${cancels % (id + 1)}`);
    });
    expect(moves(await play(inTurn(events)))).toEqual(expected.slice(1).map((cents) => (cents / 100).toFixed(2)));
  };
  await fc.assert(fc.asyncProperty(fc.array(order, { minLength: 5, maxLength: 25 }), check), {
    seed: 1,
    numRuns: 40,
  });
});

it.each([
  [['cancel,z'], /^file.csv:2 \(id\): no earlier order of CCMH25 has the id "z"/],
  [['order,a,bid,10,1', 'order,a,bid,9,1', 'cancel,a'], /^file.csv:4 \(id\): several orders/],
  [['order,a,bid,10,1', 'amend,a,ask,10.10'], /^file.csv:3 \(side\): order "a" is among the bids/],
  [['order,a,bid,10,1', 'amend,a'], /the amendment changes nothing/],
  [['direct,,bid,10,1'], /the event direct takes no side/],
  [['arbitrate,,,1000'], /out of scale/],
  [['halt'], /^file.csv:2 \(event\)/],
])('refuses %j', async (events, message) => {
  expect(await problemsOf(play(inTurn(events)))).toEqual([expect.stringMatching(message)]);
});

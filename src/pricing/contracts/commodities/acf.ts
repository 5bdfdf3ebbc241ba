import { type Decimal, shown, sum } from '../../../base/decimal.js';
import { addMonths } from '../../../calendar/date.js';
import { formatPeriod, formatTime, type Period, type Time, within } from '../../../calendar/time.js';
import { missing, missingInAnnex } from '../../../curves/price-view.js';
import { bestFirst } from '../../../day/books.js';
import { isValidSpread, midOf, type Side } from '../../../day/spread.js';
import { priceOfUnits, totalQuantity } from '../../../day/units.js';
import { dollarCycle } from '../../../instruments/expiry.js';
import { tickerOf } from '../../../instruments/ticker.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Priced, priced, skipped } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { foreignSettlement } from '../../steps/abroad.js';
import { signed } from '../../steps/curve-steps.js';
import { periodOf, tradesIn } from '../../steps/evidence.js';
import { CRITERIA } from '../../steps/farm-steps.js';
import { marketSteps, WITHIN_OFFERS } from '../../steps/market-steps.js';
import { finalSettlementIfSupplied } from '../../steps/reference-steps.js';

/** Cents a pound to dollars a 50 kg bag. */
const CONVERSION = '1.1023';

interface Observation {
  readonly time: Time;
  readonly price: Decimal;
  readonly quantity: number;
}

function lastTradeBefore(q: Inquiry, ticker: string, time: Time): Decimal {
  const day = q.once(`trades ${ticker}`, () =>
    tradesIn(q, ticker, { start: 0, end: periodOf(q, q.contract.code, 'call').end }),
  );
  return priceOfUnits(
    (
      day.findLast((trade) => trade.time < time) ??
      missing(`a trade of ${ticker} before ${formatTime(time)}`, 'market')
    ).price,
  );
}

/** Equations 4 and 5: the front dollar at that instant, plus yesterday's roll to Sugar No. 11's month. */
function exchangeRate(q: Inquiry, time: Time): Decimal {
  const cycle = dollarCycle(q.date, q.catalogue.calendars);
  const front = tickerOf('DOL', cycle.roll === 'last-day' ? cycle.shortLeg : cycle.front);
  const roll = q.priorOf(tickerOf('DOL', addMonths(q.maturity.month, 1))).minus(q.priorOf(front));
  return lastTradeBefore(q, front, time).plus(roll).div(1000);
}

/** Each change of the valid mid at the top of the book. */
function midChanges(q: Inquiry, window: Period): Observation[] {
  const { minQuantity, maxSpread = missingInAnnex(`${q.contract.code}.max_spread`) } = q.group();
  let standing: Decimal | undefined;
  return q.snapshots(q.ticker).flatMap((snapshot) => {
    const top = (side: Side): { price?: Decimal; quantity: number } => {
      const best = bestFirst(snapshot[side], side)[0];
      return {
        price: best && priceOfUnits(best.price),
        quantity: totalQuantity(snapshot[side].filter(({ price }) => price === best?.price)),
      };
    };
    const bid = top('bid');
    const ask = top('ask');
    const previous = standing;
    const quantity = Math.min(bid.quantity, ask.quantity);
    standing =
      bid.price && ask.price && quantity >= minQuantity && isValidSpread(maxSpread, bid.price, ask.price)
        ? midOf(bid.price, ask.price)
        : undefined;
    return standing && !previous?.eq(standing) && within(snapshot.time, window)
      ? [{ time: snapshot.time, price: standing, quantity }]
      : [];
  });
}

/** Equation 1. */
function sugar11Plus(q: Inquiry, spread: Decimal, source: string): Priced {
  const sugar = foreignSettlement(q);
  const dollar = exchangeRate(q, periodOf(q, q.contract.code, 'call').start);
  const formula = `Sugar No. 11 ${shown(sugar)} × ${shown(dollar)} × ${CONVERSION} + ${signed(spread)}, ${source}`;
  return priced(sugar.times(dollar).times(CONVERSION).plus(spread), formula, { spread, exchange_rate: dollar });
}

/** Equations 2 and 3. */
const spreadOfTheWindow: Step['apply'] = (q) => {
  const nothing = skipped('no trade or valid mid in the last 20 minutes');
  q.observes('books', q.contract.code);
  if (!q.day.tape?.has(q.ticker) && !q.day.books.has(q.ticker)) return nothing;
  const window = periodOf(q, q.contract.code, 'window');
  const traded = tradesIn(q, q.ticker, window);
  q.noteTrades(q.ticker, `the window ${formatPeriod(window)}`, traded);
  const trades = traded.map((trade) => ({ ...trade, price: priceOfUnits(trade.price) }));
  const observations: Observation[] = [...trades, ...midChanges(q, window)];
  if (observations.length === 0) return nothing;
  const sugar11 = tickerOf('SB', addMonths(q.maturity.month, 1));
  const spreadAt = ({ time, price }: Observation): Decimal =>
    price.minus(lastTradeBefore(q, sugar11, time).times(exchangeRate(q, time)).times(CONVERSION));
  const quantity = observations.reduce((total, each) => total + each.quantity, 0);
  const spread = sum(observations.map((each) => spreadAt(each).times(each.quantity))).div(quantity);
  return sugar11Plus(q, spread, `the weighted spread of ${observations.length} trades and mids`);
};

const spreadOfYesterday: Step['apply'] = (q) => {
  const spread = q.day.prior.get(q.ticker)?.spread ?? missing(`the spread of ${q.ticker} in the prior`, 'prior');
  return sugar11Plus(q, q.noted(`prior spread ${q.ticker}`, spread), "yesterday's spread");
};

/** July 2017 criteria, item 5: ACF. */
export const sugar: Sequence = () => [
  {
    steps: [
      finalSettlementIfSupplied('contract specification'),
      ...marketSteps(CRITERIA, { bounded: true }),
      { procedure: 'P3', rule: `${CRITERIA} eq. 1, 2`, bounds: WITHIN_OFFERS, apply: spreadOfTheWindow },
      { procedure: 'P4', rule: `${CRITERIA} eq. 1, 6`, bounds: WITHIN_OFFERS, apply: spreadOfYesterday },
    ],
    // Equation 6, for tomorrow's P4.
    remember: (q, price) => {
      const dollar = exchangeRate(q, periodOf(q, q.contract.code, 'window').end);
      return { spread: price.minus(foreignSettlement(q).times(dollar).times(CONVERSION)) };
    },
  },
];

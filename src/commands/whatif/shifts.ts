// A shift moves the market itself: every trade, offer and given price of a contract or a maturity. The procedures then
// run as on any day, so an interpolated maturity follows its pivots and is not held back by offers that stood still.
import { tradeText } from '../../assembly/exclusions.js';
import type { LoadedDay } from '../../assembly/load-day.js';
import type { SettledDay } from '../../assembly/settle-day.js';
import { memoized, unique } from '../../base/collections.js';
import { Decimal, ONE, round } from '../../base/decimal.js';
import { refuse } from '../../base/problems.js';
import { didYouMean, listed, quoted } from '../../base/wording.js';
import type { Day } from '../../day/day.js';
import { withMarketEdited } from '../../day/edited-market.js';
import { type Lot, priceOfUnits, UNIT_DECIMALS, type Units } from '../../day/units.js';
import { typedNumber } from '../../inputs/options.js';
import { type Contract, priceStepOf } from '../../instruments/contract.js';
import { implausiblePrice } from '../../instruments/plausibility.js';
import { parseRoll } from '../../instruments/ticker.js';
import type { Settlement } from '../../pricing/engine/settlement.js';
import type { Assignment } from './words.js';

export interface Shift extends Assignment {
  readonly contract: Contract;
  /** The maturities that it names. */
  readonly tickers: readonly string[];
  /** The roll that moves with them. A roll is a difference of two prices, so only a percentage of both changes it. */
  readonly roll?: string;
  readonly move: (price: Decimal) => Decimal;
}

function parseAmount(
  { value, file }: Assignment,
  { code, quotedAs }: Contract,
): Pick<Shift, 'move'> & { isPercent: boolean } {
  const isRate = quotedAs === 'rate';
  const [, number = '', unit = ''] =
    /^([-+\u2212]?[\d.,]+) ?(bps?|%|pts?|points?)?$/.exec(value.toLowerCase()) ?? [];
  const amount =
    typedNumber(number) ??
    refuse(`${quoted(value)} is not an amount; write it as ${isRate ? '+10bp' : '+25 for points, or as -1.5%'}`, {
      file,
    });
  const percent = amount.div(100);
  if (unit.startsWith('b') && !isRate)
    refuse(
      `basis points are for rates, and ${code} is a price; write ${percent.toFixed()}%, or a number of points`,
      { file },
    );
  if (isRate && unit === '%')
    refuse(
      `a percentage of a rate can be read in two ways; for percentage points write ${amount.times(100).toFixed()}bp`,
      { file },
    );
  if (isRate && !unit && amount.abs().gte(2))
    refuse(`${number} would be ${number} percentage points; for basis points write ${number}bp`, { file });
  if (unit === '%') return { move: (price) => price.times(percent.plus(1)), isPercent: true };
  return { move: (price) => price.plus(unit.startsWith('b') ? percent : amount), isPercent: false };
}

export function parseShift(assignment: Assignment, { priced }: SettledDay): Shift {
  const name = assignment.name.toUpperCase();
  const settled = priced.settlements.map(({ maturity }) => maturity);
  const named = settled.filter(({ ticker, contract }) => ticker === name || contract.code === name);
  const known = unique(settled.flatMap(({ ticker, contract }) => [contract.code, ticker]));
  const { contract } =
    named[0] ??
    refuse(`the run has no contract or maturity ${name}${didYouMean(name, known)}; name one that it settled`, {
      file: assignment.file,
    });
  const { move, isPercent } = parseAmount(assignment, contract);
  const roll = isPercent && contract.code === name ? contract.roll : undefined;
  return { ...assignment, contract, tickers: named.map(({ ticker }) => ticker), roll, move };
}

function shiftDay(day: Day, { contract, tickers, roll, move }: Shift): Day {
  const isMoved = (ticker: string): boolean =>
    tickers.includes(ticker) || (roll !== undefined && parseRoll(ticker)?.code === roll);
  const moveUnits = memoized((units: Units): Units =>
    round(move(priceOfUnits(units)).times(10 ** UNIT_DECIMALS), 0).toNumber(),
  );
  const moveLot = <T extends Lot>(lot: T): T => ({ ...lot, price: moveUnits(lot.price) });
  const moveGiven = (price: Decimal): Decimal =>
    move(price).toNearest(priceStepOf(contract), Decimal.ROUND_HALF_UP);
  return {
    ...withMarketEdited(day, {
      concerns: isMoved,
      trades: (trades) => trades.map(moveLot),
      snapshots: (all) =>
        all.map(({ time, bid, ask }) => ({ time, bid: bid.map(moveLot), ask: ask.map(moveLot) })),
      orders: (orders) => orders.map(moveLot),
    }),
    given: new Map([...day.given].map(([ticker, price]) => [ticker, isMoved(ticker) ? moveGiven(price) : price])),
    // An excluded trade is known by its price too.
    exclusions: day.exclusions.map((exclusion) => {
      const trades = isMoved(exclusion.ticker) ? day.tape?.where(exclusion.ticker, () => true) : undefined;
      const trade = trades?.find((each) => tradeText(each) === exclusion.trade);
      return trade ? { ...exclusion, trade: tradeText(moveLot(trade)) } : exclusion;
    }),
  };
}

export function withShift(loaded: LoadedDay, shift: Shift): LoadedDay {
  return { ...loaded, day: shiftDay(loaded.day, shift) };
}

const exactPrice = (settlement?: Settlement): string | undefined =>
  (settlement?.unrounded ?? settlement?.price)?.toFixed();

/** Refuses a shift that gives no price at all, and one that moved nothing, which would read as "no risk". */
export function checkShift(
  { name, file, contract, tickers, move }: Shift,
  before: SettledDay,
  after: SettledDay,
): void {
  const named = ({ priced }: SettledDay): Settlement[] =>
    priced.settlements.filter(({ maturity }) => tickers.includes(maturity.ticker));
  const earlier = named(before);
  const later = named(after);
  for (const { price } of earlier) {
    const doubt = price && !price.isZero() && implausiblePrice(contract, move(price), price);
    if (doubt) refuse(`the shift is too large, since ${doubt}`, { file });
  }
  if (move(ONE).eq(ONE) || earlier.some((each, i) => exactPrice(each) !== exactPrice(later[i]))) return;
  const followed = unique(earlier.flatMap(({ dependsOn }) => [...dependsOn.keys()])).filter(
    (ticker) => !tickers.includes(ticker),
  );
  const cure = followed.length > 0 ? `shift what it follows (${listed(followed, 4)})` : 'change an --indicator';
  const procedures = listed(unique(earlier.map(({ procedure }) => procedure)));
  refuse(
    `its own market did not set the price of ${name.toUpperCase()} (${procedures}), so nothing would move; ${cure}, or use --price`,
    { file },
  );
}

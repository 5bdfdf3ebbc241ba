import { Decimal, round } from '../base/decimal.js';
import { refuse } from '../base/problems.js';
import { around, flatForward } from '../curves/interpolation.js';
import { type Side, sidePassing } from '../day/spread.js';
import { familyOf } from '../instruments/families.js';
import { parseRoll } from '../instruments/ticker.js';
import { GOLD } from './bands.js';
import { Board } from './board.js';

export type BestOffers = Readonly<Partial<Record<Side, Decimal>>>;

export interface Quote extends BestOffers {
  readonly last?: Decimal;
  /** Arbitrated by B3, in place of any other. */
  readonly centre?: Decimal;
}

export interface Centre {
  readonly price: Decimal;
  readonly method: 'settlement' | 'base price' | 'arbitrated' | 'interpolation' | 'extrapolation' | 'differential';
}

const hasPrice = (quote: Quote = {}): boolean => Object.values(quote).some(Boolean);

function passedBy(price: Decimal, offers: BestOffers): Decimal | undefined {
  const side = sidePassing(price, offers);
  return side && offers[side];
}

/** Circular 003/2011's PBT: the last trade, moved to the best offer that has passed it. Before any trade, the settlement. */
function basePrice(quote: Quote, settlement: Decimal | undefined): Decimal | undefined {
  const price = quote.last ?? settlement;
  return quote.centre ?? (price && (passedBy(price, quote) ?? price));
}

function lacking(board: Board, ticker: string, what: string): never {
  const cure = GOLD.includes(ticker)
    ? 'give its last price in the quotes'
    : 'add its settlement to the prior, or correct the pivots';
  return refuse(`${ticker} ${what}; ${cure}`, { ...board.placeOf(Board.contractOf(ticker)) });
}

/** §1.1 and §1.2. The circular's extrapolation has lost its exponents; its intent is to extend the last forward. */
function onCurve({ catalogue }: Board, ticker: string, pivots: ReadonlyMap<string, Decimal>): Centre | undefined {
  const maturity = catalogue.find(ticker);
  if (!maturity || !familyOf(maturity.contract).overnight) return undefined;
  const points = [...pivots].map(([pivot, value]) => ({
    businessDays: catalogue.find(pivot)?.businessDays ?? 0,
    value,
  }));
  const { before, after } = around(points, maturity);
  const near = after ? before : points.at(-2);
  const far = after ?? before;
  return (
    near &&
    far && {
      price: round(flatForward(near, far, maturity), maturity.contract.decimals),
      method: after ? 'interpolation' : 'extrapolation',
    }
  );
}

/** §2 and §3: the pivot's move, added to the maturity's settlement. */
function byDifferential(board: Board, settlement: Decimal, pivot: string, pivotPrice: Decimal): Centre {
  const from = board.settlementOf(pivot) ?? lacking(board, pivot, 'has no settlement to take a differential from');
  return { price: settlement.plus(pivotPrice).minus(from), method: 'differential' };
}

/**
 * How a contract's centres follow from its pivots (circular 039/2017, annex I). Where none are named, each quoted
 * instrument is one. Until a pivot is quoted, the centres are the settlements.
 */
export function contractCentres(
  board: Board,
  code: string,
  quotes: ReadonlyMap<string, Quote>,
): Map<string, Centre> {
  const tickers = board.instruments(code, quotes.keys());
  const isQuoted = (ticker: string): boolean => hasPrice(quotes.get(ticker));
  const named = board.namedPivots(code).length > 0 ? board.pivots(code, isQuoted) : undefined;
  // A roll has its own base price, so naming one only says that it is liquid.
  const absent = named?.find((pivot) => !tickers.includes(pivot) && !parseRoll(pivot));
  if (absent) lacking(board, absent, 'is a pivot, but is not an open maturity with a price');
  const own = (ticker: string): Centre => ({
    price:
      basePrice(quotes.get(ticker) ?? {}, board.settlementOf(ticker)) ??
      lacking(board, ticker, 'has neither a last trade nor a settlement'),
    method: quotes.get(ticker)?.centre ? 'arbitrated' : isQuoted(ticker) ? 'base price' : 'settlement',
  });
  const pivots = tickers.filter((ticker) => named?.includes(ticker) ?? isQuoted(ticker));
  const prices = new Map(pivots.map((pivot) => [pivot, own(pivot).price]));
  const centreFor = (ticker: string, i: number): Centre => {
    const pivot = pivots.findLast((each) => tickers.indexOf(each) < i) ?? pivots[0];
    if (!pivot || prices.has(ticker) || parseRoll(ticker) || quotes.get(ticker)?.centre) return own(ticker);
    const settlement = board.settlementOf(ticker);
    if (!pivots.some(isQuoted)) return settlement ? { price: settlement, method: 'settlement' } : own(ticker);
    return (
      onCurve(board, ticker, prices) ??
      (settlement ? byDifferential(board, settlement, pivot, own(pivot).price) : own(ticker))
    );
  };
  return new Map(tickers.map((ticker, i) => [ticker, centreFor(ticker, i)]));
}

/**
 * The same, counting the best resting orders as offers. Those of an instrument with no quote count once they pass
 * its centre, so that an order far from the market does not make a pivot of it.
 */
export function centresWithBooks(
  board: Board,
  code: string,
  quotes: ReadonlyMap<string, Quote>,
  resting: ReadonlyMap<string, BestOffers>,
): Map<string, Centre> {
  const joined = new Map(quotes);
  for (const [ticker, { bid, ask }] of resting) {
    const quote = quotes.get(ticker) ?? {};
    if (!hasPrice(quote)) continue;
    joined.set(ticker, {
      ...quote,
      bid: bid && quote.bid ? Decimal.max(bid, quote.bid) : (bid ?? quote.bid),
      ask: ask && quote.ask ? Decimal.min(ask, quote.ask) : (ask ?? quote.ask),
    });
  }
  const centres = contractCentres(board, code, joined);
  const passed = [...centres].flatMap(([ticker, { price }]) => {
    const last = hasPrice(quotes.get(ticker)) ? undefined : passedBy(price, resting.get(ticker) ?? {});
    return last ? [[ticker, { last }] as const] : [];
  });
  return passed.length > 0 ? contractCentres(board, code, new Map([...joined, ...passed])) : centres;
}

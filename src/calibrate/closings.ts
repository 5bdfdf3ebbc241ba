import { minBy } from '../base/collections.js';
import { Decimal } from '../base/decimal.js';
import { type Period, SECOND, type Time } from '../calendar/time.js';
import { type CloseKind, parametersOn } from '../day/annex.js';
import { FLAG, type Trade } from '../day/trade.js';
import { totalQuantity, UNIT_DECIMALS, type Units } from '../day/units.js';
import { chapterOf, type Contract, type Maturity, priceStepOf } from '../instruments/contract.js';
import { familyOf } from '../instruments/families.js';
import { parseRoll, tickerOf } from '../instruments/ticker.js';
import { editionOn } from '../rules/editions.js';
import type { ObservedDay } from './fit.js';

export const MINUTE = 60 * SECOND;

/** Two to a minute: its first instant, which a period that includes its end takes in, and the rest of it. */
const SLOTS = 2 * 24 * 60 + 1;
const slotOf = (time: Time): number => 2 * Math.floor(time / MINUTE) + Number(time % MINUTE > 0);

/** A day's trades of one ticker against B3's price, summed so that any period of whole minutes is judged at once. */
export class Closing {
  private readonly quantities = new Float64Array(SLOTS + 1);
  /** Σ quantity × (price − published). Deviations are small, so these whole numbers stay exact. */
  private readonly deviations = new Float64Array(SLOTS + 1);
  /** How often the price has changed, through each slot's first trade and through its last. */
  private readonly changesAtFirst = new Int32Array(SLOTS + 1);
  private readonly changesAtLast = new Int32Array(SLOTS + 1);
  readonly span: Period;

  constructor(
    readonly kind: CloseKind,
    trades: readonly Trade[],
    published: Units,
    private readonly grid: Units,
    private readonly includesEnd: boolean,
  ) {
    this.span = { start: trades[0]?.time ?? 0, end: trades.at(-1)?.time ?? 0 };
    let next = 0;
    let quantity = 0;
    let deviation = 0;
    let changes = 0;
    const isChange = (i: number): boolean => i > 0 && trades[i]?.price !== trades[i - 1]?.price;
    for (let slot = 0; slot < SLOTS; slot++) {
      this.changesAtFirst[slot] = changes + Number(isChange(next));
      for (let trade; (trade = trades[next]) && slotOf(trade.time) === slot; next++) {
        quantity += trade.quantity;
        deviation += trade.quantity * (trade.price - published);
        changes += Number(isChange(next));
      }
      this.quantities[slot + 1] = quantity;
      this.deviations[slot + 1] = deviation;
      this.changesAtLast[slot + 1] = changes;
    }
  }

  /** By how many steps of the price grid the period misses B3's price. Nothing if it gives no price. */
  miss({ start, end }: Period): number | undefined {
    const from = slotOf(start);
    const to = slotOf(end) + Number(this.includesEnd);
    const quantity = this.quantities[to]! - this.quantities[from]!;
    if (quantity === 0) return undefined;
    if (this.kind === 'call' && this.changesAtLast[to]! > this.changesAtFirst[from]!) return undefined;
    return Math.round((this.deviations[to]! - this.deviations[from]!) / (quantity * this.grid));
  }
}

const unitsOf = (price: Decimal): Units => price.times(`1e${UNIT_DECIMALS}`).toNumber();

function closingOf(
  { catalogue }: ObservedDay,
  contract: Contract,
  kind: CloseKind,
  trades: readonly Trade[],
  published: Decimal,
): Closing | undefined {
  const { rules } = editionOn(catalogue.date, contract);
  // §4 leaves direct trades out of a window. Where a file marks the call's trades, only they can be the call.
  const isCounted = ({ flags }: Trade): boolean =>
    kind === 'call' ? !(flags & FLAG.regular) : !(flags & FLAG.direct && chapterOf(contract) === 'commodities');
  const includesEnd = kind === 'call' || (familyOf(contract).frontWindow === 'dollar' && rules.windowIncludesEnd);
  const grid = unitsOf(priceStepOf(contract));
  const counted = trades.filter(isCounted);
  return counted.length > 0 ? new Closing(kind, counted, unitsOf(published), grid, includesEnd) : undefined;
}

/** A published price, with the trades that may have set it. */
export interface TradedPrice {
  /** The annex entry that times them. */
  readonly code: string;
  /** The maturity whose price they would set. For a roll, its far leg. */
  readonly ticker: string;
  readonly trades: readonly Trade[];
  readonly closing: Closing;
}

/** Every price of the day that its own trades may have set. */
export function closingsOf(day: ObservedDay): TradedPrice[] {
  const { catalogue, annex, tape, mode: published, overrides } = day;
  const found: TradedPrice[] = [];
  const tradesOf = (ticker: string): Trade[] => tape?.where(ticker, () => true) ?? [];
  const priceOf = (ticker: string): Decimal | undefined =>
    overrides.has(ticker) ? undefined : published.prices.get(ticker);
  const add = (
    code: string,
    contract: Contract,
    kind: CloseKind,
    traded: string,
    price?: Decimal,
    ticker = traded,
  ): void => {
    // An extended session often trades at the settlement price, which it did not set.
    const { extendedFrom = Infinity } = parametersOn(annex, code, catalogue.date) ?? {};
    const trades = tradesOf(traded).filter(
      ({ time, flags }) => time < extendedFrom || flags & (FLAG.call | FLAG.auction),
    );
    const closing = price && closingOf(day, contract, kind, trades, price);
    if (closing) found.push({ code, ticker, trades, closing });
  };

  const open = day.maturities.filter(({ ticker, expiry }) => tape?.has(ticker) && expiry > catalogue.date);
  for (const { ticker, contract, month } of open) {
    const isAveraged = annex.parameters.get(contract.code)?.averaged?.includes(month);
    if (contract.trades)
      add(contract.code, contract, isAveraged ? 'window' : contract.trades, ticker, priceOf(ticker));
  }
  // DOL and IND average one maturity, and derive the others from it.
  for (const window of ['dollar', 'annex']) {
    const front = minBy(
      open.filter(({ contract }) => familyOf(contract).frontWindow === window),
      ({ ticker }: Maturity) => -totalQuantity(tradesOf(ticker)),
    );
    if (front) add(front.contract.code, front.contract, 'window', front.ticker, priceOf(front.ticker));
  }
  // An index roll's call sets the gap between its legs.
  for (const ticker of tape?.tickers ?? []) {
    const roll = parseRoll(ticker);
    const contract = roll && catalogue.contractOfRoll(roll.code);
    if (!roll || !contract || !familyOf(contract).hasRollCall) continue;
    const [near, far] = [roll.near, roll.far].map((month) => priceOf(tickerOf(contract.code, month)));
    add(roll.code, contract, 'call', ticker, near && far?.minus(near), tickerOf(contract.code, roll.far));
  }
  return found;
}

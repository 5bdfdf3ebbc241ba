import { ensure } from '../../base/collections.js';
import type { Findings } from '../../base/problems.js';
import { listed, quoted } from '../../base/wording.js';
import type { Annex } from '../../day/annex.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Prior } from '../../day/day.js';
import { priceOfUnits, type Units } from '../../day/units.js';
import type { Watchlist } from '../../day/watchlist.js';
import { isLooseSymbolFor } from '../../instruments/loose-symbols.js';
import { implausiblePrice } from '../../instruments/plausibility.js';
import { parseFuture, parseRoll } from '../../instruments/ticker.js';
import type { PriceRange, SoundPrices } from '../market/scanner/shape.js';
import type { Row } from '../table/row.js';
import { checkDate } from './times.js';

/** What the readers of trades, books and orders know of the day. */
export interface MarketContext {
  readonly catalogue: Catalogue;
  readonly annex: Annex;
  readonly watchlist: Watchlist;
  readonly prior: ReadonlyMap<string, Prior>;
}

/** Above any price that a cell can hold. */
const MOST_UNITS = 1e15;

/**
 * The range around a plausible price that needs no further check. What lies between two plausible prices of one sign is
 * plausible, so each end is the farthest of a few candidates that passes.
 */
function rangeAround(price: Units, isPlausible: (price: Units) => boolean): PriceRange {
  const outwards =
    [Math.sign(price) * MOST_UNITS, price * 2, Math.trunc(price * 1.125)].find(isPlausible) ?? price;
  const inwards = [price > 0 ? 1 : 0, Math.trunc(price / 2), Math.trunc(price * 0.875)].find(isPlausible) ?? price;
  return price > 0 ? { low: inwards, high: outwards } : { low: outwards, high: inwards };
}

/** The checks that every row of market data gets, made once per ticker or extreme price. */
export class MarketChecks {
  private readonly isKnown = new Map<string, boolean>();
  private readonly sound = new Map<string, SoundPrices>();

  constructor(private readonly context: MarketContext) {}

  /** Nothing for a symbol that is neither a future with a rule nor one of their rolls. */
  ticker(row: Row): string | undefined {
    const { catalogue, watchlist } = this.context;
    const ticker = row.ticker();
    checkDate(row, row.optional('date', 'date'), catalogue.date);
    const isKnown = ensure(this.isKnown, ticker, () => {
      if (!/^[A-Z0-9]+$/.test(ticker))
        row.fail(
          `${quoted(ticker)} is not a ticker; write letters and digits only, or rename it under "tickers" in layouts.yaml`,
          'ticker',
        );
      const code = (parseRoll(ticker) ?? parseFuture(ticker))?.code ?? '';
      return catalogue.find(ticker) !== undefined || watchlist.periods.has(code);
    });
    return isKnown ? ticker : undefined;
  }

  price(row: Row, ticker: string, column = 'price'): Units {
    const price = row.units(column);
    const sign = price > 0 ? 'positive' : 'nonPositive';
    const passed = this.passed(ticker);
    const range = passed[sign];
    if (range && price >= range.low && price <= range.high) return price;
    const contract = this.context.catalogue.find(ticker)?.contract;
    const prior = this.context.prior.get(ticker)?.settlement;
    const doubtAbout = (units: Units): string | undefined =>
      contract && implausiblePrice(contract, priceOfUnits(units), prior);
    const doubt = doubtAbout(price);
    if (doubt) row.fail(doubt, column);
    const { low, high } = rangeAround(price, (units) => doubtAbout(units) === undefined);
    const wider = { low: Math.min(low, range?.low ?? low), high: Math.max(high, range?.high ?? high) };
    this.sound.set(ticker, { ...passed, [sign]: wider });
    return price;
  }

  /** The prices of a ticker that need no further check. */
  passed(ticker: string): SoundPrices {
    return this.sound.get(ticker) ?? {};
  }

  private get unknown(): string[] {
    return [...this.isKnown].flatMap(([symbol, isKnown]) => (isKnown ? [] : symbol)).sort();
  }

  /**
   * The symbols dropped that seem meant for one of our contracts. The day holds them without rows, so that the contract
   * is not priced as if its market had been quiet.
   */
  get looseSymbols(): string[] {
    const { catalogue, watchlist } = this.context;
    const isCode = (code: string): boolean =>
      catalogue.contract(code) !== undefined || watchlist.periods.has(code);
    return this.unknown.filter((symbol) =>
      [2, 3, 4, 5].some(
        (length) => isCode(symbol.slice(0, length)) && isLooseSymbolFor(symbol.slice(0, length), symbol),
      ),
    );
  }

  reportUnknown(input: string, findings: Findings): void {
    const { unknown, looseSymbols } = this;
    if (unknown.length === 0) return;
    const named = [...new Set([...looseSymbols, ...unknown])].map(quoted);
    const cure =
      looseSymbols.length > 0
        ? 'write the ticker of each maturity in full, as in DOLV26, or describe the file in layouts.yaml'
        : 'correct any that is misspelt';
    findings.warn(
      'unknown-ticker',
      `${input}: the rows of ${listed(named)} are ignored, as no rule uses them; ${cure}`,
    );
  }
}

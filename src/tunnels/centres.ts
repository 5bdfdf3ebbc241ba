import { compareText, unique } from '../base/collections.js';
import { type Decimal, round } from '../base/decimal.js';
import { refuse } from '../base/problems.js';
import { around, flatForward } from '../curves/interpolation.js';
import type { SettledPrices } from '../curves/settled-prices.js';
import { sidePassing } from '../day/spread.js';
import { codeOf, parseFuture, parseRoll, tickerOf } from '../instruments/ticker.js';
import { type Band, legOfRoll } from './bands.js';

export interface Quote {
  readonly last?: Decimal;
  readonly bid?: Decimal;
  readonly ask?: Decimal;
}

export interface Centre {
  readonly price: Decimal;
  readonly method: 'settlement' | 'base price' | 'interpolation' | 'extrapolation' | 'differential';
}

/** Circular 003/2011's PBT: the last trade, moved to the best offer that has passed it. Before any trade, the settlement. */
function basePrice(quote: Quote, settlement: Decimal | undefined): Decimal | undefined {
  const price = quote.last ?? settlement;
  const side = price && sidePassing(price, quote);
  return side ? quote[side] : price;
}

/** The instruments that have tunnels on a day, and how their centres follow from the pivots (circular 039/2017, annex I). */
export class Board {
  constructor(
    private readonly settled: SettledPrices,
    private readonly bands: readonly Band[],
  ) {}

  static contractOf(ticker: string): string {
    return parseRoll(ticker)?.code ?? codeOf(ticker);
  }

  get contracts(): string[] {
    return unique(this.bands.map(({ contract }) => contract));
  }

  private bandsOf(code: string): Band[] {
    return this.bands.filter(({ contract }) => contract === code);
  }

  /** A contract that expires on the first of the month has stopped trading by then. */
  isTrading(ticker: string): boolean {
    const { catalogue } = this.settled;
    const maturity = catalogue.find(ticker);
    if (!maturity) return true;
    return (
      catalogue.isOpen(maturity) &&
      !(maturity.expiry === catalogue.date && maturity.contract.expiry === 'first-trading-day')
    );
  }

  /** Those with a settlement or a quote, by maturity. */
  instruments(code: string, quoted: Iterable<string>): string[] {
    const order = (ticker: string): string =>
      parseFuture(ticker)?.month ?? `${parseRoll(ticker)?.near} ${parseRoll(ticker)?.far}`;
    const tickers = unique([...this.settled.prices.keys(), ...quoted]).filter(
      (ticker) => Board.contractOf(ticker) === code && this.isTrading(ticker),
    );
    return tickers.sort((a, b) => compareText(order(a), order(b)));
  }

  namedPivots(code: string): string[] {
    return this.bandsOf(code).flatMap(({ pivots }) => pivots);
  }

  /** With no pivots named, the first maturity is the liquid one. */
  isLiquid(ticker: string): boolean {
    const code = Board.contractOf(ticker);
    const named = this.namedPivots(code);
    const only = this.bandsOf(code).length === 1 ? this.bandsOf(code)[0]?.group : undefined;
    if (only) return only === 'liquid';
    return named.length > 0 ? named.includes(ticker) : this.instruments(code, [])[0] === ticker;
  }

  bandOf(ticker: string): Band | undefined {
    const bands = this.bandsOf(Board.contractOf(ticker));
    return (
      bands.find(({ group }) => group === (this.isLiquid(ticker) ? 'liquid' : 'other')) ??
      bands.find(({ group }) => !group)
    );
  }

  /** A roll's is the difference of its legs'. */
  settlementOf(ticker: string): Decimal | undefined {
    const roll = parseRoll(ticker);
    if (!roll) return this.settled.prices.get(ticker);
    const leg = legOfRoll(this.settled.catalogue, roll.code) ?? '';
    const [near, far] = [roll.near, roll.far].map((month) => this.settled.prices.get(tickerOf(leg, month)));
    return near && far?.minus(near);
  }

  decimalsOf(ticker: string): number {
    const { catalogue } = this.settled;
    const code = Board.contractOf(ticker);
    return catalogue.contract(legOfRoll(catalogue, code) ?? code)?.decimals ?? 2;
  }

  private lacking(ticker: string, what: string): never {
    return refuse(`${ticker} ${what}; add its settlement to the prior, or correct the pivots`, {
      ...this.bandsOf(Board.contractOf(ticker))[0]?.place,
    });
  }

  /** §1.1 and §1.2. The circular's extrapolation has lost its exponents; its intent is to extend the last forward. */
  private onCurve(ticker: string, pivots: ReadonlyMap<string, Decimal>): Centre | undefined {
    const { catalogue } = this.settled;
    const maturity = catalogue.find(ticker);
    if (maturity?.contract.family !== 'interbank-rate' && maturity?.contract.family !== 'selic-rate')
      return undefined;
    const points = [...pivots].map(([pivot, value]) => ({
      businessDays: catalogue.find(pivot)?.businessDays ?? 0,
      value,
    }));
    const { before, after } = around(points, maturity);
    const [a, p] = after ? [before, after] : [points.at(-2), before];
    return (
      a &&
      p && {
        price: round(flatForward(a, p, maturity), maturity.contract.decimals),
        method: after ? 'interpolation' : 'extrapolation',
      }
    );
  }

  /** §2 and §3: the pivot's move, added to the maturity's settlement. */
  private byDifferential(ticker: string, pivot: string, pivotPrice: Decimal): Centre {
    const settlement = (each: string): Decimal =>
      this.settlementOf(each) ?? this.lacking(each, 'has no settlement to take a differential from');
    return { price: pivotPrice.plus(settlement(ticker)).minus(settlement(pivot)), method: 'differential' };
  }

  /** Where no pivots are named, each quoted instrument is one. Until a pivot is quoted, the centres are the settlements. */
  centres(code: string, quotes: ReadonlyMap<string, Quote>): Map<string, Centre> {
    const [tickers, named] = [this.instruments(code, quotes.keys()), this.namedPivots(code)];
    const absent = named.find((pivot) => !tickers.includes(pivot));
    if (absent) this.lacking(absent, 'is a pivot, but is not an open maturity with a price');
    const isQuoted = (ticker: string): boolean => Object.values(quotes.get(ticker) ?? {}).some(Boolean);
    const base = (ticker: string): Decimal =>
      basePrice(quotes.get(ticker) ?? {}, this.settlementOf(ticker)) ??
      this.lacking(ticker, 'has neither a last trade nor a settlement');
    const own = (ticker: string): Centre => ({
      price: base(ticker),
      method: isQuoted(ticker) ? 'base price' : 'settlement',
    });
    const pivots = tickers.filter((ticker) => (named.length > 0 ? named.includes(ticker) : isQuoted(ticker)));
    const prices = new Map(pivots.map((pivot) => [pivot, base(pivot)]));
    return new Map(
      tickers.map((ticker, i) => {
        const pivot = pivots.findLast((each) => tickers.indexOf(each) < i) ?? pivots[0];
        if (pivot === undefined || prices.has(ticker) || parseRoll(ticker)) return [ticker, own(ticker)];
        const settlement = this.settlementOf(ticker);
        if (!pivots.some(isQuoted))
          return [ticker, settlement ? { price: settlement, method: 'settlement' } : own(ticker)];
        return [
          ticker,
          this.onCurve(ticker, prices) ??
            (settlement ? this.byDifferential(ticker, pivot, base(pivot)) : own(ticker)),
        ];
      }),
    );
  }
}

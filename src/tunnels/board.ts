import { compareText, unique } from '../base/collections.js';
import type { Decimal } from '../base/decimal.js';
import type { Place } from '../base/problems.js';
import type { SettledPrices } from '../curves/settled-prices.js';
import type { Catalogue } from '../day/catalogue.js';
import { codeOf, parseFuture, parseRoll, tickerOf } from '../instruments/ticker.js';
import { type Band, GOLD, legOfRoll } from './bands.js';
import { isTrading, type Pivot, pivotsAmong } from './pivots.js';

/** The instruments that have tunnels on a day, with their bands and pivots. */
export class Board {
  readonly catalogue: Catalogue;

  constructor(
    private readonly settled: SettledPrices,
    private readonly bands: readonly Band[],
  ) {
    this.catalogue = settled.catalogue;
  }

  static contractOf(ticker: string): string {
    return GOLD.includes(ticker) ? ticker : (parseRoll(ticker)?.code ?? codeOf(ticker));
  }

  get contracts(): string[] {
    return unique(this.bands.map(({ contract }) => contract));
  }

  bandsOf(code: string): Band[] {
    return this.bands.filter(({ contract }) => contract === code);
  }

  placeOf(code: string): Place | undefined {
    return this.bandsOf(code)[0]?.place;
  }

  /** Those with a settlement or a quote, by maturity. */
  instruments(code: string, quoted: Iterable<string> = []): string[] {
    const order = (ticker: string): string =>
      parseFuture(ticker)?.month ?? `${parseRoll(ticker)?.near} ${parseRoll(ticker)?.far}`;
    const tickers = unique([...this.settled.prices.keys(), ...quoted]).filter(
      (ticker) => Board.contractOf(ticker) === code && isTrading(ticker, this.catalogue),
    );
    return tickers.sort((a, b) => compareText(order(a), order(b)));
  }

  namedPivots(code: string): Pivot[] {
    return this.bandsOf(code).flatMap(({ pivots }) => pivots);
  }

  /** Today's tickers for the named pivots, or with none named, for the first maturity. */
  pivots(code: string, hasPrice: (ticker: string) => boolean = () => true): string[] {
    const named = this.namedPivots(code);
    const pivotDays = this.bandsOf(code).find((band) => band.pivotDays !== undefined)?.pivotDays;
    const rule = { pivots: named.length > 0 ? named : [1], pivotDays };
    return pivotsAmong(this.instruments(code), rule, this.catalogue, hasPrice);
  }

  isLiquid(ticker: string): boolean {
    const code = Board.contractOf(ticker);
    const [only, another] = this.bandsOf(code);
    return only?.group && !another ? only.group === 'liquid' : this.pivots(code).includes(ticker);
  }

  bandOf(ticker: string): Band | undefined {
    const bands = this.bandsOf(Board.contractOf(ticker));
    const wanted = this.isLiquid(ticker) ? 'liquid' : 'other';
    return bands.find(({ group }) => group === wanted) ?? bands.find(({ group }) => !group);
  }

  /** A roll's is the difference of its legs'. */
  settlementOf(ticker: string): Decimal | undefined {
    const roll = parseRoll(ticker);
    if (!roll) return this.settled.prices.get(ticker);
    const leg = legOfRoll(this.catalogue, roll.code) ?? '';
    const near = this.settled.prices.get(tickerOf(leg, roll.near));
    const far = this.settled.prices.get(tickerOf(leg, roll.far));
    return near && far?.minus(near);
  }

  decimalsOf(ticker: string): number {
    const code = Board.contractOf(ticker);
    return GOLD.includes(code)
      ? 3
      : (this.catalogue.contract(legOfRoll(this.catalogue, code) ?? code)?.decimals ?? 2);
  }
}

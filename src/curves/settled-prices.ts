import { ensure } from '../base/collections.js';
import type { Decimal } from '../base/decimal.js';
import type { IsoDate } from '../calendar/date.js';
import type { Catalogue } from '../day/catalogue.js';
import { indicatorLabel, type Indicators } from '../day/indicators.js';
import type { Maturity } from '../instruments/contract.js';
import { codeOf } from '../instruments/ticker.js';
import { missing, type PriceView } from './price-view.js';

/** A file of settlements as a curve reads it. The catalogue's date may be the day after the prices'. */
export class SettledPrices implements PriceView {
  private readonly listed = new Map<string, Maturity[]>();

  constructor(
    readonly catalogue: Catalogue,
    readonly prices: ReadonlyMap<string, Decimal>,
    private readonly indicators: Indicators,
    /** As of the prices' own date. */
    private readonly then: Catalogue = catalogue,
  ) {}

  /** The same prices, seen from their own date. */
  asSettled(): SettledPrices {
    return new SettledPrices(this.then, this.prices, this.indicators);
  }

  maturities(code: string): readonly Maturity[] {
    return ensure(this.listed, code, () => {
      const maturities = [...this.prices.keys()]
        .filter((ticker) => codeOf(ticker) === code)
        .flatMap((ticker) => this.catalogue.find(ticker) ?? []);
      return this.catalogue.sorted(maturities.filter((maturity) => this.catalogue.isOpen(maturity)));
    });
  }

  priceOf(ticker: string): Decimal {
    return this.prices.get(ticker) ?? missing(`the settlement of ${ticker} of ${this.then.date}`);
  }

  /** The overnight rate that starts a curve is that of the prices' day. */
  indicator(name: string, date: IsoDate, key?: string): Decimal {
    const day = name === 'CDI' || name === 'SELIC' ? this.then.date : date;
    return this.indicators.get(name, day, key) ?? missing(indicatorLabel(name, day, key));
  }
}

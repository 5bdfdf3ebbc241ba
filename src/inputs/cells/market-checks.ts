import type { Findings } from '../../base/problems.js';
import { listed, quoted } from '../../base/wording.js';
import type { Annex } from '../../day/annex.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Prior } from '../../day/day.js';
import { priceOfUnits, type Units } from '../../day/units.js';
import type { Watchlist } from '../../day/watchlist.js';
import { implausiblePrice } from '../../instruments/plausibility.js';
import { parseRoll } from '../../instruments/ticker.js';
import type { Row } from '../table/row.js';
import { checkDate } from './times.js';

/** What the readers of trades, books and orders know of the day. */
export interface MarketContext {
  readonly catalogue: Catalogue;
  readonly annex: Annex;
  readonly watchlist: Watchlist;
  readonly prior: ReadonlyMap<string, Prior>;
}

/** The checks that every row of market data gets, made once per ticker or extreme price. */
export class MarketChecks {
  private readonly isKnown = new Map<string, boolean>();
  private readonly plausible = new Map<string, { low: Units; high: Units }>();

  constructor(private readonly context: MarketContext) {}

  /** Nothing for a symbol that is neither a future with a rule nor one of their rolls. */
  ticker(row: Row): string | undefined {
    const { catalogue, watchlist } = this.context;
    const ticker = row.ticker();
    checkDate(row, row.optional('date', 'date'), catalogue.date);
    if (!this.isKnown.has(ticker)) {
      if (!/^[A-Z0-9]+$/.test(ticker))
        row.fail(`${quoted(ticker)} is not a ticker; write letters and digits only`, 'ticker');
      const code = parseRoll(ticker)?.code ?? ticker.slice(0, -3);
      this.isKnown.set(ticker, catalogue.find(ticker) !== undefined || watchlist.periods.has(code));
    }
    return this.isKnown.get(ticker) ? ticker : undefined;
  }

  price(row: Row, ticker: string): Units {
    const price = row.units('price');
    const range = this.plausible.get(ticker);
    if (range && price >= range.low && price <= range.high) return price;
    const contract = this.context.catalogue.find(ticker)?.contract;
    const prior = this.context.prior.get(ticker)?.settlement;
    const doubtOf = (units: Units): string | undefined =>
      contract && implausiblePrice(contract, priceOfUnits(units), prior);
    const doubt = doubtOf(price);
    if (doubt) row.fail(doubt, 'price');
    // A rate of zero or less is plausible, and a fraction just above it is not.
    if (price <= 0 && contract?.quotedAs === 'rate') return price;
    // What lies between two other plausible prices is plausible, so a day's drift is allowed for at once.
    const [low = price, high = price] = [-1, 1].map((way) => {
      const farther = price + way * Math.floor(Math.abs(price) / 16);
      return doubtOf(farther) ? price : farther;
    });
    this.plausible.set(ticker, {
      low: Math.min(low, range?.low ?? low),
      high: Math.max(high, range?.high ?? high),
    });
    return price;
  }

  /** The prices of a ticker that need no further check. */
  passed(ticker: string): { readonly low: Units; readonly high: Units } | undefined {
    return this.plausible.get(ticker);
  }

  reportUnknown(input: string, findings: Findings): void {
    const unknown = [...this.isKnown].filter(([, isKnown]) => !isKnown).map(([ticker]) => quoted(ticker));
    if (unknown.length > 0)
      findings.warn(
        'unknown-ticker',
        `${input}: the rows of ${listed(unknown.sort())} are ignored, as no rule uses them; correct any that is misspelt`,
      );
  }
}

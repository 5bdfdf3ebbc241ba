import { ensure, groupBy } from '../../base/collections.js';
import type { Decimal } from '../../base/decimal.js';
import { missing, MissingInput, missingPrior } from '../../curves/price-view.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Day } from '../../day/day.js';
import type { Maturity } from '../../instruments/contract.js';
import { isLooseSymbolFor } from '../../instruments/loose-symbols.js';
import { codeOf, parseFuture, parseRoll } from '../../instruments/ticker.js';
import type { Verdict } from './settlement.js';

export type MarketInput = 'trades' | 'books' | 'orders';

/** The day's prices so far, and yesterday's. */
export class Ledger {
  readonly verdicts = new Map<string, Verdict>();
  readonly yesterday: Catalogue;
  /** By contract, then by expiry. */
  readonly open: readonly Maturity[];
  private readonly byCode: ReadonlyMap<string, readonly Maturity[]>;
  private readonly openYesterday = new Map<string, readonly Maturity[]>();
  private readonly remembered = new Map<string, unknown>();

  constructor(readonly day: Day) {
    const { catalogue } = day;
    this.yesterday = catalogue.dayBefore(day.closures);
    this.open = catalogue.sorted(day.maturities);
    this.byCode = groupBy(this.open, ({ contract }) => contract.code);
  }

  private get priorTickers(): ReadonlyMap<string, readonly string[]> {
    return this.once('prior tickers', () => groupBy(this.day.prior.keys(), codeOf));
  }

  get codes(): string[] {
    return [...this.byCode.keys()];
  }

  maturities(code: string): readonly Maturity[] {
    return this.byCode.get(code) ?? [];
  }

  maturitiesYesterday(code: string): readonly Maturity[] {
    return ensure(this.openYesterday, code, () =>
      this.yesterday.sorted(
        (this.priorTickers.get(code) ?? []).flatMap((ticker) => this.yesterday.find(ticker) ?? []),
      ),
    );
  }

  /** The price that dependants see. A replay reads B3's, so that one difference does not cascade. */
  known(ticker: string): Decimal | undefined {
    return (
      this.day.overrides.get(ticker)?.settlement ?? this.presetPrice(ticker) ?? this.verdicts.get(ticker)?.price
    );
  }

  /** The price that the day's mode brings with it. */
  presetPrice(ticker: string): Decimal | undefined {
    const { mode } = this.day;
    return mode.kind === 'market' ? undefined : mode.prices.get(ticker);
  }

  priceOf(ticker: string): Decimal {
    const price = this.known(ticker);
    if (price) return price;
    const verdict = this.verdicts.get(ticker);
    const causes = verdict?.missing?.length ? verdict.missing : [`a price for ${ticker}`];
    const isListed = this.maturities(codeOf(ticker)).some((maturity) => maturity.ticker === ticker);
    throw new MissingInput(
      causes,
      `needs ${ticker}, which is ${isListed ? 'unpriced' : 'not among the open maturities'}`,
      {
        kind: verdict?.missing?.length ? verdict.missingKind : 'price',
        ticker,
        indicators: verdict?.missingIndicators,
      },
    );
  }

  /** Nothing for a new listing. With no prior at all for the contract, nobody can tell what is new. */
  priorOf(ticker: string): Decimal | undefined {
    const prior = this.day.prior.get(ticker);
    if (prior) return prior.settlement ?? missingPrior(ticker);
    return this.priorTickers.has(codeOf(ticker))
      ? undefined
      : missing(`the prior settlements of ${codeOf(ticker)}`, 'prior');
  }

  private symbolsIn(input: MarketInput): string[] | undefined {
    return input === 'trades' ? this.day.tape?.tickers : [...this.day[input].keys()];
  }

  /** A symbol that seems meant for a contract or roll, such as `DOLFUT`, and whose rows were dropped from an input. */
  droppedSymbol(input: MarketInput, code: string): string | undefined {
    const find = (): string[] => this.symbolsIn(input)?.filter((symbol) => isLooseSymbolFor(code, symbol)) ?? [];
    return this.once(`dropped from ${input} of ${code}`, find)[0];
  }

  /** The contracts and rolls that have a row in an input. Nothing if it was not supplied. */
  codesIn(input: MarketInput): ReadonlySet<string> | undefined {
    return this.once(`codes in ${input}`, () => {
      const tickers = this.symbolsIn(input);
      if (!tickers || (input !== 'trades' && tickers.length === 0)) return undefined;
      return new Set(tickers.flatMap((ticker) => (parseRoll(ticker) ?? parseFuture(ticker))?.code ?? []));
    });
  }

  /** Work shared by many maturities, done once a day. */
  once<T>(key: string, compute: () => T): T {
    return ensure(this.remembered, key, compute) as T;
  }
}

import { type Decimal, ONE } from '../../base/decimal.js';
import type { IsoDate } from '../../calendar/date.js';
import {
  missing,
  missingInAnnex,
  missingIndicator,
  missingPrior,
  type PriceView,
} from '../../curves/price-view.js';
import { type CloseKind, type Group, groupOf, type Parameters, parametersOn } from '../../day/annex.js';
import type { Snapshot } from '../../day/books.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Day } from '../../day/day.js';
import { indicatorLabel } from '../../day/indicators.js';
import type { Selection } from '../../day/trade-selection.js';
import type { Trade } from '../../day/trade.js';
import type { Contract, Maturity } from '../../instruments/contract.js';
import { type Edition, editionOn } from '../../rules/editions.js';
import type { Ledger, MarketInput } from './ledger.js';
import type { Trail } from './settlement.js';

/** All that a step may ask while pricing one maturity. Every answer is noted for the audit. */
export class Inquiry implements PriceView {
  readonly trail: Trail = {
    attempts: [],
    dependsOn: new Map(),
    inputs: new Map(),
    indicators: [],
    absentIndicators: [],
    tradesRead: [],
    selections: [],
    assumed: new Set(),
    inferred: new Set(),
    warnings: new Map(),
  };
  readonly day: Day;
  readonly catalogue: Catalogue;
  readonly date: IsoDate;
  readonly contract: Contract;
  readonly ticker: string;

  constructor(
    readonly ledger: Ledger,
    readonly maturity: Maturity,
  ) {
    this.day = ledger.day;
    this.catalogue = ledger.day.catalogue;
    this.date = this.catalogue.date;
    this.contract = maturity.contract;
    this.ticker = maturity.ticker;
  }

  get edition(): Edition {
    return this.once(`edition ${this.contract.code}`, () => editionOn(this.date, this.contract));
  }

  maturities(code: string): readonly Maturity[] {
    return this.ledger.maturities(code);
  }

  /** The contract's other maturities that do not expire today. */
  get siblings(): Maturity[] {
    return this.maturities(this.contract.code).filter(
      ({ ticker, expiry }) => ticker !== this.ticker && expiry > this.date,
    );
  }

  get expiresToday(): boolean {
    return this.maturity.expiry === this.date;
  }

  get isLastTradingDay(): boolean {
    return !this.expiresToday && this.catalogue.calendars.trading.next(this.date) >= this.maturity.expiry;
  }

  priceOf(ticker: string): Decimal {
    const price = this.ledger.priceOf(ticker);
    this.trail.dependsOn.set(ticker, price);
    return price;
  }

  /** Another maturity's price before it was put on its grid. A given or published price has no other. */
  unroundedPriceOf(ticker: string): Decimal {
    const price = this.priceOf(ticker);
    const { price: own, unrounded } = this.ledger.verdicts.get(ticker) ?? {};
    return unrounded && own?.eq(price) && !unrounded.eq(price)
      ? this.noted(`unrounded ${ticker}`, unrounded)
      : price;
  }

  /** The procedure behind another maturity, if it has been settled yet. */
  procedureOf({ ticker }: Maturity): string | undefined {
    return this.day.overrides.has(ticker) ? 'OVERRIDE' : this.ledger.verdicts.get(ticker)?.procedure;
  }

  /** Priced by P1 or P2, or by a given price standing in for them. */
  isPivot({ ticker }: Maturity): boolean {
    return !this.day.overrides.has(ticker) && this.ledger.verdicts.get(ticker)?.isPivot === true;
  }

  /** It has a change since yesterday, which a new listing, or one that went unpriced, does not. */
  hasChange({ ticker }: Maturity): boolean {
    return this.day.prior.get(ticker)?.settlement !== undefined;
  }

  /**
   * Whether an input has any row of a contract or roll. A step asks before it reads silence as a quiet market,
   * and the absence is then said.
   */
  observes(input: MarketInput, code: string): boolean {
    const codes = this.ledger.codesIn(input);
    if (codes?.has(code) || this.day.mode.kind !== 'market') return codes?.has(code) ?? false;
    const dropped = this.ledger.droppedSymbol(input, code);
    if (dropped) missing(`the ${input} of ${code} under each maturity's full ticker, not as ${dropped}`);
    const { code: warning, lost } =
      input === 'trades' ? { code: 'no-trades', lost: 'P1' } : { code: 'no-offers', lost: 'P2 and the bounds' };
    if (!codes) this.warn(warning, `no ${input} were supplied, so ${lost} could not be tried`);
    else if (code === this.contract.roll)
      this.warn('no-roll', `the ${input} have no row of the roll ${code}; check that they are whole`);
    else
      this.warn(
        warning,
        `the ${input} have no row of ${code}, so ${lost} could not be judged; check that they are whole`,
      );
    return false;
  }

  /** Every trade behind a price comes through here, so that a stored run keeps it. */
  trades(ticker: string, selection: Selection): Trade[] {
    const { tape, coverage } = this.day;
    if (!tape?.has(ticker)) return [];
    if (coverage && !coverage.covers('trades', ticker, selection))
      missing(`trades of ${ticker} that the run did not keep`, 'market');
    this.trail.selections.push({ ticker, ...selection });
    return tape.select(ticker, selection);
  }

  /** For a check that sets no price. It is not worth a price to fail it, so what a stored run did not keep counts as no trade. */
  keptTrades(ticker: string, selection: Selection): Trade[] {
    const { tape, coverage } = this.day;
    const isKept = coverage?.holds('trades', ticker, selection) ?? true;
    return tape?.has(ticker) && isKept ? tape.select(ticker, selection) : [];
  }

  noteTrades(ticker: string, where: string, counted: readonly Trade[], direct: readonly Trade[] = []): void {
    this.trail.tradesRead.push({ ticker, attempt: this.trail.attempts.length, where, counted, direct });
  }

  /** A ticker's books through its window, in order of time. */
  snapshots(ticker: string): readonly Snapshot[] {
    const book = this.day.books.get(ticker);
    if (book?.window && this.day.coverage?.covers('books', ticker, { period: book.window, of: 'all' }) === false)
      missing(`books of ${ticker} that the run did not keep`, 'market');
    return book?.snapshots() ?? [];
  }

  isNewListing({ ticker }: Maturity = this.maturity): boolean {
    return this.ledger.priorOf(ticker) === undefined;
  }

  priorOf(ticker: string): Decimal {
    const price = this.ledger.priorOf(ticker) ?? missingPrior(ticker);
    return this.noted(`prior ${ticker}`, price);
  }

  /** The previous trading day, as it saw itself. */
  get yesterday(): PriceView {
    return {
      catalogue: this.ledger.yesterday,
      maturities: (code) => this.ledger.maturitiesYesterday(code),
      priceOf: (ticker) => this.priorOf(ticker),
      indicator: (name, date, key) => this.indicator(name, date, key),
    };
  }

  indicator(name: string, date: IsoDate, key?: string): Decimal {
    const label = indicatorLabel(name, date, key);
    const value =
      this.day.indicators.get(name, date, key) ??
      (this.day.mode.kind === 'needs' ? ONE : missingIndicator(name, date, key));
    const code = this.day.indicators.unconfirmedCode(name, date, key);
    if (code)
      this.warn(
        'unconfirmed-indicator',
        `${label} was taken from B3's indicator ${code}, whose meaning is not confirmed; check the figure, and if it is wrong, supply the right one in indicators`,
      );
    this.trail.indicators.push({ name, date, key: key ?? '', value });
    return this.noted(label, value);
  }

  /** For a figure that chooses a branch without entering the price. */
  hasIndicator(name: string, date: IsoDate, key = ''): boolean {
    const isSupplied = this.day.indicators.get(name, date, key) !== undefined;
    if (!isSupplied) this.trail.absentIndicators.push({ name, date, key });
    return isSupplied;
  }

  optionalIndicator(name: string, date: IsoDate, key?: string): Decimal | undefined {
    return this.hasIndicator(name, date, key) ? this.indicator(name, date, key) : undefined;
  }

  /** The annex's entry for this contract, or for one of its rolls. */
  parameters(code = this.contract.code): Parameters {
    const parameters = parametersOn(this.day.annex, code, this.date) ?? missingInAnnex(`${code}`);
    if (parameters.assumed) this.trail.assumed.add(code);
    if (parameters.inferred) this.trail.inferred.add(code);
    return parameters;
  }

  /** The same, for a step that reads only one of its times, which may be B3's though the rest is assumed. */
  times(code: string, kind: CloseKind): Parameters {
    const parameters = parametersOn(this.day.annex, code, this.date);
    return parameters?.confirmed?.includes(kind) ? parameters : this.parameters(code);
  }

  group(code = this.contract.code, month = this.maturity.month): Group {
    const group = groupOf(this.parameters(code).groups, month, this.date);
    return group ?? missingInAnnex(`a group of ${code} that covers ${month}`);
  }

  /** The message follows the list of tickers it holds for. */
  warn(code: string, message: string): void {
    this.trail.warnings.set(message, code);
  }

  once<T>(key: string, compute: () => T): T {
    return this.ledger.once(key, compute);
  }

  noted(label: string, value: Decimal): Decimal {
    this.trail.inputs.set(label, value);
    return value;
  }
}

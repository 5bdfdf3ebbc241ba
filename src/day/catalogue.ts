import { compareText } from '../base/collections.js';
import { type Calendars, calendarsOn, type Closure } from '../calendar/calendars.js';
import { daysBetween, type IsoDate, type Month } from '../calendar/date.js';
import type { Contract, Maturity, Term } from '../instruments/contract.js';
import { dollarCycle, EXPIRY_RULES } from '../instruments/expiry.js';
import { CONTRACTS, stockFuture } from '../instruments/table.js';
import { parseFuture, shareOf, tickerOf } from '../instruments/ticker.js';
import { termsOn } from '../rules/editions.js';

/** The contracts of one trade date, with that date's terms, calendars and day counts. */
export class Catalogue {
  private readonly contracts = new Map<string, Contract>();
  private readonly maturities = new Map<string, Maturity | undefined>();

  constructor(
    readonly date: IsoDate,
    readonly calendars: Calendars,
    private readonly added: readonly Contract[] = [],
    private readonly expiries: ReadonlyMap<string, IsoDate> = new Map(),
  ) {
    for (const contract of [...CONTRACTS, ...added]) this.contracts.set(contract.code, termsOn(date, contract));
  }

  /** The same contracts, as the previous trading day saw them. */
  dayBefore(closures: readonly Closure[]): Catalogue {
    const date = this.calendars.trading.previous(this.date);
    return new Catalogue(date, calendarsOn(date, closures), this.added, this.expiries);
  }

  get codes(): string[] {
    return [...this.contracts.keys()];
  }

  contract(code: string): Contract | undefined {
    const share = shareOf(code);
    return this.contracts.get(code) ?? (share === undefined ? undefined : stockFuture(code, share));
  }

  contractOfRoll(rollCode: string): Contract | undefined {
    return [...this.contracts.values()].find(({ roll }) => roll === rollCode);
  }

  term(expiry: IsoDate): Term {
    const businessDays = this.calendars.business.count(this.date, expiry);
    return { expiry, businessDays, calendarDays: daysBetween(this.date, expiry) };
  }

  /** Nothing, if the ticker is not a future of a known contract. */
  find(ticker: string): Maturity | undefined {
    if (!this.maturities.has(ticker)) this.maturities.set(ticker, this.build(ticker));
    return this.maturities.get(ticker);
  }

  maturity(code: string, month: Month): Maturity {
    const maturity = this.find(tickerOf(code, month));
    if (!maturity) throw new Error(`unknown contract ${code}`);
    return maturity;
  }

  /** A maturity is settled through its expiry day; an FRA only until it becomes the short leg. */
  isOpen({ contract, month, expiry }: Maturity): boolean {
    const isFra = contract.family === 'coupon-fra' || contract.family === 'selic-fra';
    return isFra ? month > dollarCycle(this.date, this.calendars).shortLeg : expiry >= this.date;
  }

  /** By the contract table, with stock futures last, then by expiry. */
  sorted(maturities: Iterable<Maturity>): Maturity[] {
    const ranks = new Map(this.codes.map((code, rank) => [code, rank]));
    const rank = ({ contract }: Maturity): number => ranks.get(contract.code) ?? ranks.size;
    return [...maturities].sort(
      (a, b) =>
        rank(a) - rank(b) ||
        compareText(a.contract.code, b.contract.code) ||
        compareText(a.expiry + a.month, b.expiry + b.month),
    );
  }

  private build(ticker: string): Maturity | undefined {
    const future = parseFuture(ticker);
    const contract = future && this.contract(future.code);
    if (!future || !contract) return undefined;
    const expiry = this.expiries.get(ticker) ?? EXPIRY_RULES[contract.expiry](future.month, this.calendars);
    return { ticker, contract, month: future.month, ...this.term(expiry) };
  }
}

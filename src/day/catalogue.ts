import { compareText, ensure, memoized } from '../base/collections.js';
import { type Calendars, calendarsOn, type Closure } from '../calendar/calendars.js';
import { daysBetween, type IsoDate, type Month } from '../calendar/date.js';
import type { Contract, Maturity, Term } from '../instruments/contract.js';
import { dollarCycle, EXPIRY_RULES } from '../instruments/expiry.js';
import { familyOf } from '../instruments/families.js';
import { CONTRACTS, stockFuture } from '../instruments/table.js';
import { parseFuture, shareOf, tickerOf } from '../instruments/ticker.js';
import { termsOn } from '../rules/editions.js';

/** Each day of a replay asks for the same expiries, by rule and month. */
const ruledExpiries = new WeakMap<Calendars, (rule: Contract['expiry']) => (month: Month) => IsoDate>();

function ruledExpiry({ expiry }: Contract, month: Month, calendars: Calendars): IsoDate {
  let known = ruledExpiries.get(calendars);
  if (!known) {
    known = memoized((rule) => memoized((each) => EXPIRY_RULES[rule](each, calendars)));
    ruledExpiries.set(calendars, known);
  }
  return known(expiry)(month);
}

/** Contracts by code, with today's terms, and their places in the table. */
interface Listing {
  readonly contracts: ReadonlyMap<string, Contract>;
  readonly ranks: ReadonlyMap<string, number>;
}

function listingOf(table: readonly Contract[]): Listing {
  const contracts = new Map(table.map((contract) => [contract.code, contract]));
  return { contracts, ranks: new Map([...contracts.keys()].map((code, rank) => [code, rank])) };
}

const TABLE = listingOf(CONTRACTS);

/** The contracts of one trade date, with that date's terms, calendars and day counts. */
export class Catalogue {
  private readonly listed: Listing;
  /** With the date's terms, as they are asked for. */
  private readonly contracts = new Map<string, Contract>();
  private readonly maturities = new Map<string, Maturity | undefined>();
  private before?: { readonly closures: readonly Closure[]; readonly catalogue: Catalogue };

  constructor(
    readonly date: IsoDate,
    readonly calendars: Calendars,
    private readonly added: readonly Contract[] = [],
    private readonly expiries: ReadonlyMap<string, IsoDate> = new Map(),
  ) {
    this.listed = added.length > 0 ? listingOf([...CONTRACTS, ...added]) : TABLE;
  }

  /** The same contracts, as the previous trading day saw them. That day's own catalogue serves, if it is `known` and the same. */
  dayBefore(closures: readonly Closure[], known?: Catalogue): Catalogue {
    if (this.before?.closures === closures) return this.before.catalogue;
    const date = this.calendars.trading.previous(this.date);
    const calendars = calendarsOn(date, closures);
    const { added, expiries } = this;
    const isSame =
      known?.date === date &&
      known.calendars === calendars &&
      known.added === added &&
      known.expiries.size + expiries.size === 0;
    const catalogue = isSame ? known : new Catalogue(date, calendars, added, expiries);
    // Or else each day would hold all before it.
    catalogue.before = undefined;
    this.before = { closures, catalogue };
    return catalogue;
  }

  get codes(): string[] {
    return [...this.listed.contracts.keys()];
  }

  contract(code: string): Contract | undefined {
    const listed = this.listed.contracts.get(code);
    if (listed) return ensure(this.contracts, code, () => termsOn(this.date, listed));
    const share = shareOf(code);
    return share === undefined ? undefined : stockFuture(code, share);
  }

  contractOfRoll(rollCode: string): Contract | undefined {
    const listed = [...this.listed.contracts.values()].find(({ roll }) => roll === rollCode);
    return listed && this.contract(listed.code);
  }

  term(expiry: IsoDate): Term {
    const businessDays = this.calendars.business.count(this.date, expiry);
    return { expiry, businessDays, calendarDays: daysBetween(this.date, expiry) };
  }

  /** Nothing, if the ticker is not a future of a known contract. */
  find(ticker: string): Maturity | undefined {
    return ensure(this.maturities, ticker, () => this.build(ticker));
  }

  maturity(code: string, month: Month): Maturity {
    const maturity = this.find(tickerOf(code, month));
    if (!maturity) throw new Error(`unknown contract ${code}`);
    return maturity;
  }

  /** A maturity is settled through its expiry day; an FRA only until it becomes the short leg. */
  isOpen({ contract, month, expiry }: Maturity): boolean {
    return familyOf(contract).isFra
      ? month > dollarCycle(this.date, this.calendars).shortLeg
      : expiry >= this.date;
  }

  /** By the contract table, with stock futures last, then by expiry. */
  sorted(maturities: Iterable<Maturity>): Maturity[] {
    const { ranks } = this.listed;
    const rank = ({ contract }: Maturity): number => ranks.get(contract.code) ?? ranks.size;
    return [...maturities].sort(
      (a, b) =>
        (a.contract === b.contract ? 0 : rank(a) - rank(b) || compareText(a.contract.code, b.contract.code)) ||
        compareText(a.expiry, b.expiry) ||
        compareText(a.month, b.month),
    );
  }

  private build(ticker: string): Maturity | undefined {
    const future = parseFuture(ticker);
    const contract = future && this.contract(future.code);
    if (!future || !contract) return undefined;
    const expiry = this.expiries.get(ticker) ?? ruledExpiry(contract, future.month, this.calendars);
    const { businessDays, calendarDays } = this.term(expiry);
    return { ticker, contract, month: future.month, expiry, businessDays, calendarDays };
  }
}

import type { Day } from '../../day/day.js';
import { codeOf } from '../../instruments/ticker.js';
import type { AuditEntry } from '../../pricing/audit.js';
import type { Ledger } from '../../pricing/engine/ledger.js';
import { GIVEN } from '../../pricing/engine/settlement.js';
import { settle } from '../../pricing/settle.js';
import type { Cause } from '../cause.js';
import { type PublishedByTicker, type PublishedPrice, reproduces } from '../published-price.js';
import { pinnedByOffers } from './last-offers.js';
import { WiderPivots } from './wider-pivots.js';

/** Looks for what reproduces or pins B3's prices of one day. Each search can fail, and a planted error makes it. */
export class Evidence {
  private wider?: WiderPivots;

  constructor(
    private readonly day: Day,
    private readonly published: PublishedByTicker,
    /** The day settled from B3's prices, if that has been done. */
    private fromB3?: Ledger,
  ) {}

  /** The day's own market data, with each formula reading B3's prices in place of ours, and nothing overridden. */
  private get settledFromB3(): Ledger {
    const settleFromB3 = (): Ledger => {
      const prices = new Map([...this.published].map(([ticker, { price }]) => [ticker, price]));
      return settle({ ...this.day, overrides: new Map(), mode: { kind: 'published', prices, traded: new Set() } })
        .ledger;
    };
    return (this.fromB3 ??= settleFromB3());
  }

  private ofRerun(entry: AuditEntry, b3: PublishedPrice): Cause | undefined {
    const verdict = this.settledFromB3.verdicts.get(entry.ticker);
    if (verdict?.missing?.length || !reproduces(verdict?.price, b3)) return undefined;
    if (entry.override) return { code: 'override-undone' };
    if (verdict?.procedure === GIVEN.procedure) return undefined;
    const differing = Object.entries(entry.depends_on)
      .filter(([ticker, price]) => this.published.get(ticker)?.price.eq(price) === false)
      .map(([ticker]) => ticker);
    return differing.length > 0 ? { code: 'inherited', from: differing } : undefined;
  }

  private ofPivots({ contract, depends_on, override }: AuditEntry, b3: PublishedPrice): Cause | undefined {
    const leansOnItsCurve = Object.keys(depends_on).some((other) => codeOf(other) === contract);
    if (override || !leansOnItsCurve) return undefined;
    const found = (this.wider ??= new WiderPivots(this.settledFromB3, this.published)).around(b3.maturity);
    return found && { code: 'wider-pivots', ...found };
  }

  /** The cause of a difference, if there is evidence for one. */
  for(entry: AuditEntry, b3: PublishedPrice): Cause | undefined {
    return this.ofRerun(entry, b3) ?? this.ofPivots(entry, b3) ?? pinnedByOffers(entry, b3);
  }
}

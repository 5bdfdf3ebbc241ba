import { ensure } from '../base/collections.js';
import type { Decimal } from '../base/decimal.js';
import type { Month } from '../calendar/date.js';
import { type Group, groupOf } from '../day/annex.js';
import type { Maturity } from '../instruments/contract.js';
import { sequenceOf } from '../pricing/contracts/sequences.js';
import { attempt } from '../pricing/engine/fallback.js';
import { Inquiry } from '../pricing/engine/inquiry.js';
import type { Ledger } from '../pricing/engine/ledger.js';
import { plan } from '../pricing/engine/plan.js';
import { GIVEN, type Verdict } from '../pricing/engine/settlement.js';
import type { Stage } from '../pricing/engine/step.js';
import { settle } from '../pricing/settle.js';
import type { ObservedDay } from './fit.js';

/** One maturity's inquiry with other limits for its group, and its neighbours as they were settled. */
class TrialInquiry extends Inquiry {
  readsLimits = false;
  private readonly offers = new Map<string, unknown>();

  constructor(
    ledger: Ledger,
    maturity: Maturity,
    private readonly limits: Group,
  ) {
    super(ledger, maturity);
  }

  override group(code = this.contract.code, month: Month = this.maturity.month): Group {
    if (code !== this.contract.code || month !== this.maturity.month) return super.group(code, month);
    this.readsLimits = true;
    return this.limits;
  }

  /** The day remembers its offers as the annex's own limits made them. */
  override once<T>(key: string, compute: () => T): T {
    return key === `offers ${this.ticker}` ? (ensure(this.offers, key, compute) as T) : super.once(key, compute);
  }
}

/** `market`: its own trades or offers give B3's price. `contradicted`: they give another. */
export type Result = 'market' | 'theoretical' | 'unexplained' | 'contradicted';

/** A published price that the limits of its group may have decided. The engine itself prices each trial. */
export class Trial {
  /** What traded in its window or call. */
  readonly quantity: number;
  readonly trades: number;
  readonly hasOffers: boolean;
  readonly readsLimits: boolean;
  /** Whether offers can move a price that its trades set. */
  private readonly isBounded: boolean;
  private readonly results = new Map<string, Result>();

  constructor(
    private readonly ledger: Ledger,
    private readonly stage: Stage,
    private readonly maturity: Maturity,
    private readonly published: Decimal,
    readonly group: Group,
  ) {
    const q = new TrialInquiry(ledger, maturity, { ...group, minTrades: Number.MAX_SAFE_INTEGER });
    this.verdictOf(q);
    const figures = q.trail.attempts.find((each) => each.figures?.min_trades !== undefined)?.figures;
    [this.quantity, this.trades] = [Number(figures?.quantity ?? 0), Number(figures?.trades ?? 0)];
    this.hasOffers = ledger.day.books.has(maturity.ticker) || ledger.day.orders.has(maturity.ticker);
    this.isBounded = stage.steps.some(({ observes, bounds }) => observes === 'market' && bounds);
    this.readsLimits = q.readsLimits;
  }

  private verdictOf(q: Inquiry): Verdict | undefined {
    for (const step of this.stage.steps) {
      const verdict = attempt(q, step, this.stage);
      if (verdict) return verdict;
    }
    return undefined;
  }

  under(limits: Group): Result {
    const { minQuantity, minTrades, maxSpread } = limits;
    const hasEnough = this.quantity >= minQuantity && this.trades >= minTrades;
    const readsOffers = this.hasOffers && (!hasEnough || this.isBounded);
    const key = readsOffers ? `${hasEnough} ${minQuantity} ${maxSpread?.text}` : `${hasEnough}`;
    return ensure(this.results, key, () => {
      const verdict = this.verdictOf(new TrialInquiry(this.ledger, this.maturity, limits));
      if (!verdict?.price || verdict.procedure === GIVEN.procedure) return 'unexplained';
      if (verdict.price.eq(this.published)) return verdict.isPivot ? 'market' : 'theoretical';
      return verdict.isPivot ? 'contradicted' : 'unexplained';
    });
  }
}

export function trialsOf(day: ObservedDay, code: string): Trial[] {
  const groups = day.annex.parameters.get(code)?.groups ?? [];
  const { ledger } = settle(day, [code]);
  return plan(ledger, [code], sequenceOf).flatMap(({ stage, maturities }) =>
    maturities.flatMap((maturity) => {
      const { ticker, contract, month } = maturity;
      const published = day.mode.prices.get(ticker);
      const group = groupOf(groups, month, day.catalogue.date);
      const isSupplied = day.given.has(ticker) || day.overrides.has(ticker);
      if (contract.code !== code || !published || !group || isSupplied) return [];
      const trial = new Trial(ledger, stage, maturity, published, group);
      return trial.readsLimits ? [trial] : [];
    }),
  );
}

import { ensure, unique } from '../../base/collections.js';
import type { Maturity } from '../../instruments/contract.js';
import { sequenceOf } from '../../pricing/contracts/sequences.js';
import { attempt } from '../../pricing/engine/fallback.js';
import { Inquiry } from '../../pricing/engine/inquiry.js';
import { Ledger } from '../../pricing/engine/ledger.js';
import { plan, type PlannedStage } from '../../pricing/engine/plan.js';
import { GIVEN, type Verdict } from '../../pricing/engine/settlement.js';
import type { Stage } from '../../pricing/engine/step.js';
import { type PublishedByTicker, reproduces } from '../published-price.js';

/** Each further pivot set aside is one more guess. No published price has needed more than three. */
const MOST_SET_ASIDE = 5;

/** Setting aside one pivot of a mean ratio is a single guess, which must reproduce this many prices, and most of them. */
const LEAST_FOLLOWERS = 4;

export interface Widening {
  /** The pivots that the prices were computed from. */
  readonly pivots: readonly string[];
  /** Those we took for pivots, and whose published prices are interpolations too. */
  readonly setAside: readonly string[];
}

/** How many pivots to set aside before a maturity and after it, fewest first. */
function* widenings(before: number, after: number): Generator<[number, number]> {
  for (let total = 1; total <= MOST_SET_ASIDE; total++)
    for (let left = Math.max(0, total - after); left <= Math.min(total, before); left++)
      yield [left, total - left];
}

function withoutMarket(q: Inquiry, stage: Stage): Verdict | undefined {
  let verdict;
  for (const step of stage.steps) verdict ??= step.observes ? undefined : attempt(q, step, stage);
  return verdict?.procedure === GIVEN.procedure ? undefined : verdict;
}

/** A maturity that traded in the day need not have had a valid close, and then it was no pivot. */
export class WiderPivots {
  /** The settled day, less the verdicts of the stretch on trial. */
  private readonly trial: Ledger;
  private readonly plans = new Map<string, PlannedStage[]>();
  /** Neighbours ask for the same stretches. */
  private readonly tried = new Map<string, Widening | false>();

  /** `settled` must read B3's prices, not ours. */
  constructor(
    private readonly settled: Ledger,
    private readonly published: PublishedByTicker,
  ) {
    this.trial = new Ledger(settled.day);
    for (const [ticker, verdict] of settled.verdicts) this.trial.verdicts.set(ticker, verdict);
  }

  private isPivot(ticker: string): boolean {
    return this.settled.verdicts.get(ticker)?.isPivot === true;
  }

  /** The prices that a stretch reads when the contract's own steps give B3's price throughout, with no market. */
  private readsOf(stretch: readonly Maturity[], stage: Stage): string[] | undefined {
    const read: string[] = [];
    for (const maturity of stretch) {
      const q = new Inquiry(this.trial, maturity);
      const b3 = this.published.get(maturity.ticker);
      if (!b3 || !reproduces(withoutMarket(q, stage)?.price, b3)) return undefined;
      read.push(...q.trail.dependsOn.keys());
    }
    return unique(read);
  }

  private without<T>(tickers: readonly string[], attemptOn: () => T): T {
    for (const ticker of tickers) this.trial.verdicts.delete(ticker);
    const result = attemptOn();
    for (const ticker of tickers) {
      const verdict = this.settled.verdicts.get(ticker);
      if (verdict) this.trial.verdicts.set(ticker, verdict);
    }
    return result;
  }

  /** Every pivot moves every follower of a mean ratio, and one that an offer held need not be a follower itself. */
  private withoutOnePivot(own: Maturity, curve: readonly Maturity[], stage: Stage): Widening | undefined {
    const pivots = curve.map(({ ticker }) => ticker).filter((ticker) => this.isPivot(ticker));
    const followers = curve.filter(({ ticker }) => !this.isPivot(ticker));
    const least = Math.max(LEAST_FOLLOWERS, (3 * followers.length) / 4);
    const setAside = pivots.find((pivot) => {
      const reproduced = this.without([pivot], () => followers.filter((each) => this.readsOf([each], stage)));
      return pivots.length > 1 && reproduced.includes(own) && reproduced.length >= least;
    });
    return setAside ? { pivots: pivots.filter((ticker) => ticker !== setAside), setAside: [setAside] } : undefined;
  }

  private tryStretch(stretch: readonly Maturity[], stage: Stage): Widening | false {
    const tickers = stretch.map(({ ticker }) => ticker);
    const read = this.without(tickers, () => this.readsOf(stretch, stage)) ?? [];
    const pivots = read.filter((ticker) => this.isPivot(ticker) && !tickers.includes(ticker));
    return pivots.length > 0 && { pivots, setAside: tickers.filter((ticker) => this.isPivot(ticker)) };
  }

  /**
   * Pivots farther out that give B3's price for this maturity and for every other between them. A pivot's own
   * difference is never explained so: a smooth curve would excuse an error in reading its market.
   */
  around({ ticker, contract: { code } }: Maturity): Widening | undefined {
    if (this.isPivot(ticker)) return undefined;
    const isOwn = (maturity: Maturity): boolean => maturity.ticker === ticker;
    const stages = ensure(this.plans, code, () => plan(this.settled, [code], sequenceOf));
    const planned = stages.find(({ maturities }) => maturities.some(isOwn));
    const curve = planned?.maturities.filter(({ expiry }) => expiry > this.settled.day.catalogue.date) ?? [];
    const at = curve.findIndex(isOwn);
    if (!planned || at < 0) return undefined;
    const pivots = curve.flatMap((each, index) => (this.isPivot(each.ticker) ? [index] : []));
    const before = pivots.filter((index) => index < at).reverse();
    const after = pivots.filter((index) => index > at);
    for (const [left, right] of widenings(before.length, after.length)) {
      const stretch = curve.slice((before[left] ?? -1) + 1, after[right]);
      const key = `${stretch[0]?.ticker} ${stretch.length}`;
      const found = ensure(this.tried, key, () => this.tryStretch(stretch, planned.stage));
      if (found) return found;
    }
    const own = curve[at];
    return own && planned.edition.rules.ratioBeforeRounding
      ? this.withoutOnePivot(own, curve, planned.stage)
      : undefined;
  }
}

import { ensure } from '../base/collections.js';
import { WHOLE_DAY } from '../calendar/time.js';
import type { Selection } from './trade-selection.js';
export const PARTLY_KEPT = ['trades', 'books'] as const;
export type PartlyKept = (typeof PARTLY_KEPT)[number];

/** What a stored run's copy of one input holds. */
export interface KeptPeriods {
  /** The files that it was taken from. */
  readonly files: readonly string[];
  readonly byTicker: ReadonlyMap<string, readonly Selection[]>;
}

function holds(kept: Selection, asked: Selection): boolean {
  if (kept.of === 'call' && asked.of === 'all') return false;
  // A trade that is marked as an auction may be the call however late it comes.
  const end = asked.of === 'call' && kept.of === 'all' ? WHOLE_DAY.end : asked.period.end;
  return kept.period.start <= asked.period.start && kept.period.end >= end;
}

/** A run keeps only the trades and books that counted. Outside those periods, silence is not an absence of trades. */
export class Coverage {
  /** By input, the tickers of which more was asked than was kept. */
  readonly gaps = new Map<PartlyKept, Set<string>>();

  constructor(readonly kept: ReadonlyMap<PartlyKept, KeptPeriods>) {}

  holds(input: PartlyKept, ticker: string, asked: Selection): boolean {
    const kept = this.kept.get(input);
    return !kept || (kept.byTicker.get(ticker) ?? []).some((each) => holds(each, asked));
  }

  /** As `holds`, and a gap is noted. */
  covers(input: PartlyKept, ticker: string, asked: Selection): boolean {
    const isHeld = this.holds(input, ticker, asked);
    if (!isHeld) ensure(this.gaps, input, () => new Set()).add(ticker);
    return isHeld;
  }
}

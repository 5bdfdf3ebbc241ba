import type { Warning } from '../../base/problems.js';
import type { Fit } from '../../calibrate/fit.js';
import type { Inference } from '../../calibrate/inference.js';

/** The same prices under the annex that their month started from, and under an inferred one. */
export interface FitPair {
  readonly starting: Fit;
  readonly inferred: Fit;
}

/** How many of one contract's published prices a month's annex reproduces. */
export interface AnnexFit {
  readonly contract: string;
  /** `untraded`: the untraded prices, from B3's prices alone. `market`: every price, from the market data. */
  readonly basis: 'untraded' | 'market';
  /** On the days that the annex was fitted on. */
  readonly sameMonth: FitPair;
  /** On the next month's days, which it never saw. Absent without such days. */
  readonly monthAfter?: FitPair;
}

export interface CalibratedMonth {
  readonly month: string;
  /** The path of the annex written. */
  readonly annex: string;
  /** The month of the annex that it started from, if there was one. */
  readonly startedFrom?: string;
  readonly inferences: readonly Inference[];
  readonly fits: readonly AnnexFit[];
}

export interface Calibration {
  readonly months: readonly CalibratedMonth[];
  /** False if a file or a day could not be read, and was left out. */
  readonly isComplete: boolean;
  readonly warnings: readonly Warning[];
}

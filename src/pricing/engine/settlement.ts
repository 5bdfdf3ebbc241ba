import type { Decimal } from '../../base/decimal.js';
import type { MissingKind } from '../../curves/price-view.js';
import type { Memory } from '../../day/day.js';
import type { Override } from '../../day/decisions.js';
import type { Indicator, IndicatorName } from '../../day/indicators.js';
import type { Side } from '../../day/spread.js';
import type { Selection } from '../../day/trade-selection.js';
import type { Trade } from '../../day/trade.js';
import type { Maturity } from '../../instruments/contract.js';
import type { Edition } from '../../rules/editions.js';
import type { Figures, Label } from './outcome.js';

export interface Attempt extends Label {
  readonly outcome: 'priced' | 'skipped' | 'missing' | 'refused';
  readonly explanation: string;
  readonly figures?: Figures;
}

export interface BoundCheck {
  readonly bid?: Decimal;
  readonly ask?: Decimal;
  readonly moved?: Side;
  readonly explanation: string;
}

/** How a maturity's sequence ended. */
export interface Verdict extends Label {
  readonly price?: Decimal;
  readonly unrounded?: Decimal;
  readonly bounds?: readonly BoundCheck[];
  /** The inputs whose absence stopped the sequence. */
  readonly missing?: readonly string[];
  readonly missingKind?: MissingKind;
  /** The indicators among them. */
  readonly missingIndicators?: readonly IndicatorName[];
  /**
   * Priced by its own market, or stopped there. One that stopped still counts as a pivot, so that
   * its neighbours wait for it instead of leaning on a farther one.
   */
  readonly isPivot?: boolean;
}

/** The trades that one step averaged, or found too few. */
export interface TradesRead {
  readonly ticker: string;
  /** The step's place among the attempts. */
  readonly attempt: number;
  /** "the window 16:10:00–16:20:00" */
  readonly where: string;
  readonly counted: readonly Trade[];
  /** Those left out because one broker had both sides. */
  readonly direct: readonly Trade[];
}

/** What a maturity's steps read. */
export interface Trail {
  readonly attempts: Attempt[];
  readonly dependsOn: Map<string, Decimal>;
  readonly inputs: Map<string, Decimal>;
  /** The indicators among those inputs. */
  readonly indicators: Indicator[];
  /** The optional indicators that were asked for, and are absent. */
  readonly absentIndicators: IndicatorName[];
  readonly tradesRead: TradesRead[];
  /** The trades that were asked for, of the maturity itself or of another ticker. */
  readonly selections: (Selection & { readonly ticker: string })[];
  /** Annex entries that are marked as assumed. */
  readonly assumed: Set<string>;
  /** Annex entries that were fitted to published prices. */
  readonly inferred: Set<string>;
  /** Message to code. */
  readonly warnings: Map<string, string>;
}

export interface Settlement extends Verdict, Trail {
  readonly maturity: Maturity;
  readonly edition: Edition;
  readonly pu?: Decimal;
  readonly bound?: Side;
  readonly memory: Memory;
  readonly override?: Override & { readonly replaced: Verdict };
}

export const UNPRICED: Label = { procedure: 'UNPRICED', rule: '' };
export const GIVEN: Label = { procedure: 'GIVEN', rule: '' };
export const OVERRIDE: Label = { procedure: 'OVERRIDE', rule: 'general provisions: arbitrated' };

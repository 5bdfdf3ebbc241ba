import type { Problem, Warning } from '../base/problems.js';
import type { Reconciliation } from '../desk/reconciliation.js';
import {
  CALLBACK,
  CSV_STYLE,
  listOf,
  oneOf,
  type OptionTypes,
  REQUIRED_TEXT,
  SWITCH,
  TEXT,
  TEXTS,
} from '../inputs/option-types.js';
import { READING_OPTIONS, type ReadingOptions } from '../inputs/options.js';
import type { CsvStyle } from '../outputs/csv.js';
import type { RunResult } from '../outputs/result.js';
import { type Failure, FAILURES } from '../reconcile/failure.js';

export interface NightlyOptions extends ReadingOptions {
  /** The folder of downloads. It is only read. */
  readonly inbox: string;
  /** The last day that is due; today in São Paulo by default. */
  readonly date?: string;
  /** The first; by default, the first that has market data or a run. */
  readonly from?: string;
  /** An annex, or a folder of them. */
  readonly params?: string;
  /** The folder of results; `out` by default. */
  readonly out?: string;
  /** These contracts, and those they depend on. */
  readonly only?: readonly string[];
  /** A file that describes the desk's own layouts. It replaces any `layouts.yaml` in the inbox. */
  readonly layouts?: string;
  /** Inputs that a day waits for, besides its trades and its prior. */
  readonly require?: readonly string[];
  /** Settles the days from `from`, or the last day alone, as if they were new. */
  readonly rerun?: boolean;
  /** Refuses a day that has a warning which was not accepted. */
  readonly strict?: boolean;
  /** What the caller fails a reconciliation on. When it changes, the days are reconciled again. */
  readonly failOn?: readonly Failure[];
  readonly csvStyle?: CsvStyle;
  /** As in the desk file: the inbox's overrides, and their removal, are proposals. */
  readonly approval?: 'required';
  /** Called as each day is done, before it is noted as done. */
  readonly onDay?: (day: NightlyDay) => void | Promise<void>;
}

export const NIGHTLY_OPTIONS: OptionTypes<NightlyOptions> = {
  ...READING_OPTIONS,
  inbox: REQUIRED_TEXT,
  date: TEXT,
  from: TEXT,
  params: TEXT,
  out: TEXT,
  only: TEXTS,
  layouts: TEXT,
  require: TEXTS,
  rerun: SWITCH,
  strict: SWITCH,
  failOn: listOf(FAILURES),
  csvStyle: CSV_STYLE,
  approval: oneOf('required'),
  onDay: CALLBACK,
};

/** What a night did about one day, or why it could not. */
export interface NightlyDay {
  readonly date: string;
  /** The run that it stored. */
  readonly run?: RunResult;
  readonly reconciliation?: Reconciliation;
  /** The proposals that it made from the inbox, each as a line of text. */
  readonly proposals?: readonly string[];
  /** What it lacks. */
  readonly waitingFor?: string;
  /** It has waited past noon of the next trading day. */
  readonly isOverdue?: boolean;
  /** Why its files were refused. */
  readonly problems?: readonly Problem[];
  /** The earlier day that holds it up. */
  readonly behind?: string;
}

export interface NightlyResult {
  /** The last day that was due. */
  readonly date: string;
  /** Oldest first. A day with nothing new is left out. */
  readonly days: readonly NightlyDay[];
  /** About the inbox itself. */
  readonly warnings: readonly Warning[];
  /** Another call kept the results locked, and this one did nothing. */
  readonly isBusy: boolean;
}

import { refuse } from '../../base/problems.js';
import { didYouMean } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT, SWITCH, TEXT } from '../../inputs/option-types.js';
import { dateOption, STORED_RUN_OPTIONS, type StoredRunOptions } from '../../inputs/options.js';
import { explanationOf } from '../../outputs/explanation.js';
import { comparisonLines } from '../../outputs/replayed-price.js';
import type { AuditEntry } from '../../pricing/audit.js';
import type { ReconciliationRow } from '../../reconcile/row.js';
import { readReplayAudit } from '../../store/replay-audit.js';
import { openRun } from '../../store/run.js';
import type { ExplainedTrade } from './trades.js';

export interface ExplainOptions extends StoredRunOptions {
  readonly ticker: string;
  /** Also lists the trades behind the price and those left out, and sums up the offers that P2 read. */
  readonly trades?: boolean;
  /** Explains a price of a replay that kept its audit in this folder, instead of a stored run's. */
  readonly replay?: string;
}

const OPTIONS: OptionTypes<ExplainOptions> = {
  ...STORED_RUN_OPTIONS,
  ticker: REQUIRED_TEXT,
  trades: SWITCH,
  replay: TEXT,
};

export interface Explanation {
  readonly entry: AuditEntry;
  readonly text: string;
  /** With `trades`, in order of time. */
  readonly trades?: readonly ExplainedTrade[];
  /** With `replay`: how the price compares with B3's. */
  readonly comparison?: ReconciliationRow;
}

async function explainReplayed(ticker: string, folder: string, date: IsoDate): Promise<Explanation> {
  const { file, prices } = await readReplayAudit(folder, date);
  const tickers = prices.map(({ row }) => row.ticker);
  const price =
    prices.find(({ row }) => row.ticker === ticker) ??
    refuse(
      `${ticker} is not in ${file}${didYouMean(ticker, tickers)}; the replay's reconciliation.csv lists those that are`,
    );
  const { row } = price;
  const entry =
    price.entry ??
    refuse(`the replay did not compute ${ticker}, which B3 published at ${row.published}: ${row.cause}`);
  const text = [
    explanationOf(entry),
    ...comparisonLines(price),
    '',
    `This is from the replay's audit, ${file}.`,
  ].join('\n');
  return { entry, text, comparison: row };
}

/** Why a stored run, or a replay, gave a maturity its price. */
export async function explain(options: ExplainOptions): Promise<Explanation> {
  checkOptions(options, OPTIONS);
  const ticker = options.ticker.toUpperCase();
  if (options.replay !== undefined) {
    if (options.run !== undefined) refuse('--run is for a stored run; leave it out, or leave out --replay');
    if (options.trades)
      refuse('a replay keeps no trades; run that day from its folder, and explain it without --replay');
    return explainReplayed(ticker, options.replay, dateOption(options.date));
  }
  const run = await openRun(options);
  const audit = await run.audit();
  const tickers = audit.map((each) => each.ticker);
  const entry =
    audit.find((each) => each.ticker === ticker) ??
    refuse(
      `${ticker} is not in ${run.folder}${didYouMean(ticker, tickers)}; its settlements.csv lists those that are`,
    );
  if (!options.trades) return { entry, text: explanationOf(entry) };
  // Loaded only now, since it brings in every reader and the whole engine.
  const { evidenceFor } = await import('./evidence.js');
  const { trades, lines } = await evidenceFor(entry, run);
  return { entry, text: [explanationOf(entry), ...lines].join('\n'), trades };
}

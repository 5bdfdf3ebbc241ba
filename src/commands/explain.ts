import { refuse } from '../base/problems.js';
import { didYouMean } from '../base/wording.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT } from '../inputs/option-types.js';
import { STORED_RUN_OPTIONS, type StoredRunOptions } from '../inputs/options.js';
import { explanationOf } from '../outputs/explanation.js';
import type { AuditEntry } from '../pricing/audit.js';
import { openRun } from '../store/run.js';

export interface ExplainOptions extends StoredRunOptions {
  readonly ticker: string;
}

const OPTIONS: OptionTypes<ExplainOptions> = { ...STORED_RUN_OPTIONS, ticker: REQUIRED_TEXT };

export interface Explanation {
  readonly entry: AuditEntry;
  readonly text: string;
}

/** Why a stored run gave a maturity its price. */
export async function explain(options: ExplainOptions): Promise<Explanation> {
  checkOptions(options, OPTIONS);
  const run = await openRun(options);
  const audit = await run.audit();
  const ticker = options.ticker.toUpperCase();
  const entry = audit.find((each) => each.ticker === ticker);
  if (!entry)
    refuse(
      `${ticker} is not in ${run.folder}${didYouMean(
        ticker,
        audit.map((each) => each.ticker),
      )}; its settlements.csv lists those that are`,
    );
  return { entry, text: explanationOf(entry) };
}

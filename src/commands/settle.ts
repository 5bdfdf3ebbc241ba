import * as v from 'valibot';
import { ROLES } from '../assembly/inputs.js';
import { loadDay } from '../assembly/load-day.js';
import { settleDay } from '../assembly/settle-day.js';
import { unlessRefused } from '../base/problems.js';
import {
  allOfType,
  checkOptions,
  type OptionTypes,
  REQUIRED_TEXT,
  SWITCH,
  TEXTS,
} from '../inputs/option-types.js';
import { dateOption, READING_OPTIONS, readingOf, type ReadingOptions, refuseIfStrict } from '../inputs/options.js';
import { NO_SESSION, resultOf, type SettleResult } from '../outputs/result.js';
import { type DayInMemory, memorySources } from '../sources/memory.js';

export interface SettleOptions extends DayInMemory, Pick<ReadingOptions, 'numberStyle'> {
  readonly date: string;
  /** These contracts, and those they depend on. */
  readonly only?: readonly string[];
  /** Turns warnings into an `InputError`. */
  readonly strict?: boolean;
}

const OPTIONS: OptionTypes<SettleOptions> = {
  // `memorySources` checks these.
  ...allOfType(
    ROLES,
    v.custom<never>(() => true),
  ),
  date: REQUIRED_TEXT,
  only: TEXTS,
  strict: SWITCH,
  numberStyle: READING_OPTIONS.numberStyle,
};

/** Settles one day from inputs in memory. It makes the checks of `run`, gives the same prices, and writes nothing. */
export async function settle(options: SettleOptions): Promise<SettleResult> {
  checkOptions(options, OPTIONS);
  const date = dateOption(options.date, 'date');
  const loaded = await unlessRefused(
    loadDay(await memorySources(date, options, options.only), readingOf(options)),
    'no-session',
  );
  if (!loaded) return { date, ...NO_SESSION };
  const settled = settleDay(loaded);
  refuseIfStrict(settled.warnings, options.strict);
  return resultOf(settled);
}

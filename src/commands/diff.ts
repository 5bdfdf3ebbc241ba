import { unique } from '../base/collections.js';
import { refuse } from '../base/problems.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT, TEXT } from '../inputs/option-types.js';
import { dateOption, DEFAULT_OUT, type StoredRunOptions } from '../inputs/options.js';
import type { AuditEntry } from '../pricing/audit.js';
import { causeFinder, hashesOf, readContents } from '../store/changes.js';
import { openRun } from '../store/run.js';
import { runsOf } from '../store/runs.js';

export interface DiffOptions extends Omit<StoredRunOptions, 'run'> {
  /** The run before `after` by default. */
  readonly before?: string;
  /** The latest by default. */
  readonly after?: string;
}

const OPTIONS: OptionTypes<DiffOptions> = { date: REQUIRED_TEXT, out: TEXT, before: TEXT, after: TEXT };

export interface PriceChange {
  readonly ticker: string;
  /** Absent if the run did not settle the maturity. */
  readonly before?: { readonly settlement?: string; readonly procedure: string };
  readonly after?: { readonly settlement?: string; readonly procedure: string };
  readonly causes: readonly string[];
}

export interface DiffResult {
  readonly before: string;
  readonly after: string;
  /** The inputs whose files differ. */
  readonly inputs: readonly string[];
  readonly changes: readonly PriceChange[];
}

const sideOf = (entry?: AuditEntry): PriceChange['before'] =>
  entry && { settlement: entry.settlement, procedure: entry.procedure };

/** Which prices a rerun changed, by which procedure, and which input or override caused it. */
export async function diff(options: DiffOptions): Promise<DiffResult> {
  checkOptions(options, OPTIONS);
  const date = dateOption(options.date);
  const { out = DEFAULT_OUT } = options;
  const after = await openRun({ date, out, run: options.after });
  const names = (await runsOf(out, date)).map(({ name }) => name);
  const earlier =
    options.before ??
    names[names.indexOf(after.name) - 1] ??
    refuse(`${date} has no run before ${after.name}, so there is nothing to compare; run the day again first`);
  const before = await openRun({ date, out, run: earlier });
  const a = await readContents(before);
  const b = await readContents(after);

  const causesOf = causeFinder(a, b);
  const changes = unique([...b.audit.keys(), ...a.audit.keys()]).flatMap((ticker): PriceChange[] => {
    const was = a.audit.get(ticker);
    const is = b.audit.get(ticker);
    if (was?.settlement === is?.settlement && was?.pu === is?.pu && was?.procedure === is?.procedure) return [];
    return [{ ticker, before: sideOf(was), after: sideOf(is), causes: causesOf(ticker) }];
  });
  const inputs = unique([...a.manifest.inputs, ...b.manifest.inputs].map(({ role }) => role)).filter(
    (role) => hashesOf(a, role) !== hashesOf(b, role),
  );
  return { before: before.name, after: after.name, inputs, changes };
}

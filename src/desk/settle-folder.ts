import { loadDay, type LoadedDay } from '../assembly/load-day.js';
import { type Changes, settleDay, type SettledDay, withWarnings } from '../assembly/settle-day.js';
import type { DaySources } from '../assembly/sources.js';
import { refuse, unlessRefused } from '../base/problems.js';
import { listed } from '../base/wording.js';
import { DEFAULT_OUT, refuseIfStrict } from '../inputs/options.js';
import type { Reading } from '../inputs/reading.js';
import type { DayOptions } from '../sources/folder.js';
import { readLatestRun } from '../store/run.js';
import { asChanges, type Decisions, decisionsOf, signatureOf, storedDecisions } from './decisions.js';
import { needsApproval } from './desk-file.js';
import { rerunWarnings } from './rerun-warnings.js';
/** A run by hand is no way round a second person: what stands is kept, and anything else must be proposed. */
async function approvedOnly({ day, prices }: LoadedDay, out: string): Promise<Changes> {
  const latest = await readLatestRun(out, day.catalogue.date);
  const standing: Decisions = latest ? await storedDecisions(latest, prices) : new Map();
  const unapproved = [...decisionsOf(day)]
    .filter(([key, each]) => signatureOf(each) !== signatureOf(standing.get(key)))
    .map(([key]) => key);
  if (unapproved.length > 0)
    refuse(
      `${listed(unapproved)}: this desk requires approval, which these overrides lack; run the day without them, and propose each with override`,
    );
  return asChanges(standing);
}

/** Settles a folder's day. Where the desk requires approval, only approved decisions count. */
export async function settleApproved(
  loaded: LoadedDay,
  { out = DEFAULT_OUT, approval }: DayOptions,
): Promise<SettledDay> {
  return settleDay(loaded, (await needsApproval({ approval, out })) ? await approvedOnly(loaded, out) : {});
}

/** What `run` and `check` both do, so that they say the same. Nothing if B3 held no session. */
export async function settleFolder(
  sources: DaySources,
  options: DayOptions,
  reading: Reading,
): Promise<SettledDay | undefined> {
  const { out = DEFAULT_OUT, strict } = options;
  const loaded = await unlessRefused(loadDay(sources, reading), 'no-session');
  if (!loaded) return undefined;
  const alone = await settleApproved(loaded, options);
  const settled = withWarnings(alone, await rerunWarnings(alone, out));
  refuseIfStrict(settled.warnings, strict);
  return settled;
}

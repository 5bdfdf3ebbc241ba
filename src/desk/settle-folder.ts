import { loadDay } from '../assembly/load-day.js';
import { settleDay, type SettledDay, withWarnings } from '../assembly/settle-day.js';
import type { DaySources } from '../assembly/sources.js';
import { unlessRefused } from '../base/problems.js';
import { DEFAULT_OUT, refuseIfStrict } from '../inputs/options.js';
import type { Reading } from '../inputs/reading.js';
import type { DayOptions } from '../sources/folder.js';
import { rerunWarnings } from './rerun-warnings.js';
/** What `run` and `check` both do, so that they say the same. Nothing if B3 held no session. */
export async function settleFolder(
  sources: DaySources,
  { out = DEFAULT_OUT, strict }: DayOptions,
  reading: Reading,
): Promise<SettledDay | undefined> {
  const loaded = await unlessRefused(loadDay(sources, reading), 'no-session');
  if (!loaded) return undefined;
  const alone = settleDay(loaded);
  const settled = withWarnings(alone, await rerunWarnings(alone, out));
  refuseIfStrict(settled.warnings, strict);
  return settled;
}

import { loadDay } from '../assembly/load-day.js';
import { settleDay, withWarnings } from '../assembly/settle-day.js';
import { InputError } from '../base/problems.js';
import { rerunWarnings } from '../desk/rerun-warnings.js';
import { VERSION } from '../host/package.js';
import { readingOf, refuseIfStrict } from '../inputs/options.js';
import { resultOf, type RunResult } from '../outputs/result.js';
import type { AuditEntry } from '../pricing/audit.js';
import { STANDING } from '../sources/inbox/identify.js';
import { isUnchanged } from '../sources/inbox/survey.js';
import type { Manifest } from '../store/manifest.js';
import { renderRun } from '../store/render-run.js';
import { Run } from '../store/run.js';
import { storeRunAfter } from '../store/runs.js';
import { digestOf, type DueDay, dueDay, hasMarketData } from './due-day.js';
import { gather } from './gather.js';
import type { Night } from './night.js';
import { mergeOverrides, signaturesOf } from './overrides.js';
import { absentFigures, absentFiles, mayStillGrow } from './waiting.js';

export interface Settled {
  readonly run?: RunResult;
  readonly waitingFor?: string;
  /** The day as it was settled, to be noted once that has been reported. */
  readonly done?: DueDay;
}

/** Which of our runs or B3's files gave the same prior makes no other run. */
const substanceOf = (audit: readonly AuditEntry[]): string =>
  JSON.stringify(audit.map((entry) => ({ ...entry, prior: undefined })));

/** A run made by hand stands for as long as its prices do. */
async function isSameAs(run: Run, audit: readonly AuditEntry[], now: Manifest): Promise<boolean> {
  const { manifest } = run;
  if (['settlements.csv', 'positions.csv'].some((name) => manifest.outputs[name] !== now.outputs[name]))
    return false;
  if (!manifest.nightly) return Object.keys(now.nightly?.overrides ?? {}).length === 0;
  return (
    JSON.stringify(manifest.nightly) === JSON.stringify(now.nightly) &&
    substanceOf(await run.audit()) === substanceOf(audit)
  );
}

/** All that decides whether a day that was waiting still is. */
function triedWith(night: Night, { date, fingerprint, stored }: DueDay): string {
  const accepted = [STANDING, date]
    .flatMap((each) => night.inbox.find('accepted', each))
    .map(({ file }) => file.sha256);
  return digestOf(fingerprint, stored?.name, VERSION, night.request.only, accepted, mayStillGrow(night, date));
}

async function settleAnew(night: Night, due: DueDay): Promise<Settled> {
  const { date, stored } = due;
  const { out, strict } = night.request;
  const reading = { ...readingOf(night.request), closures: night.closures };
  const gathered = await gather(night, due, reading);
  const loaded = await loadDay(gathered.sources, reading);
  const inInbox = loaded.day.overrides;
  const { overrides, seen } = stored
    ? await mergeOverrides(out, stored, night.history.isPruned('overrides', date) ? 'pruned' : inInbox)
    : { overrides: inInbox, seen: signaturesOf(inInbox) };
  const alone = settleDay(loaded, { overrides });
  // The days after any other are about to be looked at.
  const settled =
    night.trading.next(date) > night.request.date ? withWarnings(alone, await rerunWarnings(alone, out)) : alone;
  const csvStyle =
    gathered.earlier && !night.isAfresh(date) ? gathered.earlier.manifest.csv_style : night.request.csvStyle;
  const { settlements, manifest, files } = renderRun(settled, {
    csvStyle,
    inputs: gathered.inputs,
    nightly: { overrides: seen },
  });
  for (const { file } of gathered.found)
    if (!(await isUnchanged(file))) return { waitingFor: `${file.path}, which is still being written` };

  const run = resultOf(settled, settlements);
  if (gathered.earlier && (await isSameAs(gathered.earlier, settled.audit, manifest)))
    return { done: due, run: night.noteOn(date).isUnreported ? { ...run, folder: stored?.folder } : undefined };

  const absent = absentFigures(night, settled);
  if (absent.length > 0) {
    const what = absent.join(', and ');
    await night.note(date, { waiting: { tried: triedWith(night, due), what } });
    return { waitingFor: what };
  }
  refuseIfStrict(settled.warnings, strict);
  await night.note(date, { isUnreported: true });
  const made = await storeRunAfter(stored, out, date, files);
  // The desk stored a run meanwhile, whose overrides must be kept.
  return made ? { done: due, run: { ...run, folder: made.folder } } : settleAnew(night, await dueDay(night, date));
}

/** Settles a day if anything has come for it. Throws `InputError` if its files are refused. */
export async function settleDue(night: Night, due: DueDay): Promise<Settled> {
  const { date, stored, fingerprint } = due;
  const { settled, waiting, isUnreported } = night.noteOn(date);
  const problems = night.inbox.obstaclesOn(date).flatMap((obstacle) => obstacle.problems);
  if (stored && !night.isAfresh(date) && !isUnreported) {
    // A run from before the first night is history, unless the inbox has that day's market data.
    if (settled === fingerprint || (settled === undefined && !hasMarketData(night, date))) return { done: due };
  }
  if (problems.length > 0) throw new InputError(problems);
  const absent = stored ? [] : absentFiles(night, due);
  if (absent.length > 0) return { waitingFor: absent.join(', and ') };
  if (waiting?.tried === triedWith(night, due) && !night.isAfresh(date)) return { waitingFor: waiting.what };
  night.beginWork();
  return settleAnew(night, due);
}

export function noteSettled(night: Night, { date, fingerprint, annex }: DueDay): Promise<void> {
  const digest = annex?.sha256 ?? night.noteOn(date).annex;
  return night.note(date, { settled: fingerprint, annex: digest, waiting: undefined, isUnreported: undefined });
}

import type { LoadedDay } from '../../assembly/load-day.js';
import type { DayFiles, DaySources } from '../../assembly/sources.js';
import { unique } from '../../base/collections.js';
import type { Time } from '../../calendar/time.js';
import { settleFolder } from '../../desk/settle-folder.js';
import { startHashing } from '../../host/hash.js';
import { coveredBy } from '../../inputs/layouts/coverage.js';
import { checkOptions, CSV_STYLE, type OptionTypes, SWITCH, TEXT } from '../../inputs/option-types.js';
import { DEFAULT_OUT, readingOf, refuseIfStrict } from '../../inputs/options.js';
import type { Reading } from '../../inputs/reading.js';
import type { CsvStyle } from '../../outputs/csv.js';
import { NO_SESSION, resultOf, type RunResult } from '../../outputs/result.js';
import { DAY_OPTIONS, type DayOptions, folderSources } from '../../sources/folder.js';
import type { InputFile } from '../../store/manifest.js';
import { renderRun } from '../../store/render-run.js';
import { storeRun } from '../../store/runs.js';
import { asOfOption, settleAsOf, writeProvisional } from './provisional.js';

export interface RunOptions extends DayOptions {
  readonly csvStyle?: CsvStyle;
  /** Settles the day, and stores nothing. */
  readonly dryRun?: boolean;
  /** A time in São Paulo, as `16:30`. Gives provisional prices from what was stamped by then, and stores no run. */
  readonly asOf?: string;
}

const OPTIONS: OptionTypes<RunOptions> = { ...DAY_OPTIONS, csvStyle: CSV_STYLE, dryRun: SWITCH, asOf: TEXT };

/** Called before the files are read, so that the large ones are hashed meanwhile. */
function hashInputs(files: DayFiles): (loaded: LoadedDay) => Promise<InputFile[]> {
  const onDisk = [...files].flatMap(([role, sources]) =>
    unique(
      sources.filter(({ base, plain }) => role !== 'annex' && (plain || !coveredBy(base))).map(({ path }) => path),
    ).map((file) => ({ role, file, hashing: startHashing(file) })),
  );
  return async ({ annex, prior }) => [
    ...(await Promise.all(
      onDisk.map(async ({ role, file, hashing }) => ({ role, file, sha256: await hashing.result })),
    )),
    ...prior.layers.flatMap(({ input }) => input ?? []),
    ...(annex.path === undefined
      ? []
      : [{ role: 'annex', file: annex.path, sha256: await startHashing(annex.path).result }]),
  ];
}

async function runAsOf(
  sources: DaySources,
  asOf: Time,
  options: RunOptions,
  reading: Reading,
): Promise<RunResult> {
  const { out = DEFAULT_OUT, csvStyle, dryRun, strict } = options;
  const provisional = await settleAsOf(sources, asOf, options, reading);
  if (!provisional) return { date: sources.date, ...NO_SESSION };
  refuseIfStrict(provisional.settled.warnings, strict);
  const folder = dryRun ? undefined : await writeProvisional(provisional, out, csvStyle);
  return { ...resultOf(provisional.settled), folder, firm: [...provisional.firm] };
}

/** Settles one trading day and stores it as a new run. Bad input throws `InputError`, and nothing is written. */
export async function run(options: RunOptions): Promise<RunResult> {
  checkOptions(options, OPTIONS);
  const { out = DEFAULT_OUT, csvStyle, dryRun } = options;
  const reading = readingOf(options);
  const sources = await folderSources(options, reading);
  const { date } = sources;
  if (options.asOf !== undefined) return runAsOf(sources, asOfOption(options.asOf, date), options, reading);
  const hashed = dryRun ? undefined : hashInputs(sources.files);
  const settled = await settleFolder(sources, options, reading);
  if (!settled) return { date, ...NO_SESSION };
  if (!hashed) return resultOf(settled);
  const { settlements, files } = renderRun(settled, { csvStyle, inputs: await hashed(settled.loaded) });
  const { folder } = await storeRun(out, date, files);
  return { ...resultOf(settled, settlements), folder };
}

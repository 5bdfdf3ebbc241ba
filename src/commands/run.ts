import type { LoadedDay } from '../assembly/load-day.js';
import type { DayFiles } from '../assembly/sources.js';
import { unique } from '../base/collections.js';
import { settleFolder } from '../desk/settle-folder.js';
import { startHashing } from '../host/hash.js';
import { coveredBy } from '../inputs/layouts/coverage.js';
import { checkOptions, CSV_STYLE, type OptionTypes, SWITCH } from '../inputs/option-types.js';
import { DEFAULT_OUT, readingOf } from '../inputs/options.js';
import type { CsvStyle } from '../outputs/csv.js';
import { NO_SESSION, resultOf, type RunResult } from '../outputs/result.js';
import { DAY_OPTIONS, type DayOptions, folderSources } from '../sources/folder.js';
import type { InputFile } from '../store/manifest.js';
import { renderRun } from '../store/render-run.js';
import { storeRun } from '../store/runs.js';

export interface RunOptions extends DayOptions {
  readonly csvStyle?: CsvStyle;
  /** Settles the day, and stores nothing. */
  readonly dryRun?: boolean;
}

const OPTIONS: OptionTypes<RunOptions> = { ...DAY_OPTIONS, csvStyle: CSV_STYLE, dryRun: SWITCH };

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

/** Settles one trading day and stores it as a new run. Bad input throws `InputError`, and nothing is written. */
export async function run(options: RunOptions): Promise<RunResult> {
  checkOptions(options, OPTIONS);
  const { out = DEFAULT_OUT, csvStyle, dryRun } = options;
  const reading = readingOf(options);
  const sources = await folderSources(options, reading);
  const { date } = sources;
  const hashed = dryRun ? undefined : hashInputs(sources.files);
  const settled = await settleFolder(sources, options, reading);
  if (!settled) return { date, ...NO_SESSION };
  if (!hashed) return resultOf(settled);
  const { settlements, files } = renderRun(settled, { csvStyle, inputs: await hashed(settled.loaded) });
  const { folder } = await storeRun(out, date, files);
  return { ...resultOf(settled, settlements), folder };
}

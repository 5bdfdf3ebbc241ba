import type { Warning } from '../base/problems.js';
import type { Day, Override } from '../day/day.js';
import { sha256 } from '../host/hash.js';
import type { Source } from '../inputs/files/source.js';
import { sourceOfContent } from '../inputs/files/source.js';
import { overridesCsv } from '../store/kept-inputs.js';
import { type Manifest, readManifest } from '../store/manifest.js';
import type { StoredRun } from '../store/runs.js';
import { readingOf } from '../inputs/options.js';
import { openFiles } from '../sources/folder.js';
import { type Preparation, type PreparedRun, prepareRun } from '../store/render-run.js';
import { keptFiles, keptPrior } from '../sources/stored-run.js';

/** The file that a refusal of the new overrides names. */
export const OVERRIDES_SOURCE = 'overrides.csv';

/** Each stands in place of the stored run's own. */
export interface Changes extends Pick<Preparation, 'warningsAfter'> {
  readonly overrides?: ReadonlyMap<string, Override>;
  readonly trades?: readonly Source[];
  readonly inputWarnings?: readonly Warning[];
}

export interface Rerun extends PreparedRun {
  readonly day: Day;
}

function inputsWith({ inputs }: Manifest, overrides: Changes['overrides']): Manifest['inputs'] {
  if (!overrides) return inputs;
  const own = { role: 'overrides', file: 'inputs/overrides.csv', sha256: sha256(overridesCsv(overrides)) };
  return [...inputs.filter(({ role }) => role !== 'overrides'), ...(overrides.size > 0 ? [own] : [])];
}

/** A stored run settled again from the inputs that it kept. */
export async function rerunStored(run: StoredRun, changes: Changes = {}): Promise<Rerun> {
  const [manifest, reading, { overrides, trades }] = [await readManifest(run), readingOf({}), changes];
  const files = await keptFiles(run, manifest);
  if (overrides) files.set('overrides', [sourceOfContent(OVERRIDES_SOURCE, overridesCsv(overrides))]);
  if (trades) files.set('trades', trades);
  const request = { date: run.date, files, only: manifest.only, prior: await keptPrior(run, manifest) };
  const opened = await openFiles(request, reading);
  const prepared = await prepareRun(opened, {
    csvStyle: manifest.csv_style,
    // What was wrong with the original files still is, though their kept copies no longer show it.
    warnings: changes.inputWarnings ?? manifest.input_warnings ?? reading.findings.warnings,
    warningsAfter: changes.warningsAfter,
    inputs: () => Promise.resolve(inputsWith(manifest, overrides)),
    nightly: manifest.nightly,
  });
  return { ...prepared, day: opened.day };
}

import type { Override } from '../day/day.js';
import { sha256 } from '../inputs/files/hash.js';
import { sourceOfText } from '../inputs/text-source.js';
import { overridesCsv } from '../store/kept-inputs.js';
import { readManifest } from '../store/manifest.js';
import type { StoredRun } from '../store/runs.js';
import { readingOf } from './common.js';
import { openFiles } from './open-day.js';
import { type Preparation, type PreparedRun, prepareRun } from './prepare-run.js';
import { keptFiles, keptPrior } from './stored-day.js';

/** A stored run settled again from the inputs that it kept, with these overrides in place of its own. */
export async function rerunStored(
  run: StoredRun,
  overrides: ReadonlyMap<string, Override>,
  warningsAfter?: Preparation['warningsAfter'],
): Promise<PreparedRun> {
  const [manifest, reading, csv] = [await readManifest(run), readingOf({}), overridesCsv(overrides)];
  const files = await keptFiles(run, manifest);
  files.set('overrides', [sourceOfText('overrides.csv', csv)]);
  const request = { date: run.date, files, only: manifest.only, prior: await keptPrior(run, manifest) };
  const opened = await openFiles(request, reading);
  const inputs = [
    ...manifest.inputs.filter(({ role }) => role !== 'overrides'),
    ...(overrides.size > 0 ? [{ role: 'overrides', file: 'inputs/overrides.csv', sha256: sha256(csv) }] : []),
  ];
  // What was wrong with the original files still is, though their kept copies no longer show it.
  const warnings = manifest.input_warnings ?? reading.findings.warnings;
  return prepareRun(opened, {
    csvStyle: manifest.csv_style,
    warnings,
    warningsAfter,
    inputs: () => Promise.resolve(inputs),
  });
}

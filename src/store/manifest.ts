import { join } from 'node:path';
import * as v from 'valibot';
import { refuse } from '../base/problems.js';
import { parseStored, readStored, type StoredRun } from './runs.js';

/** Raise this only with a migration in `readManifest` and a fixture of the old format in the tests. */
export const FORMAT = 1;

const MANIFEST = v.object({
  format: v.literal(FORMAT),
  program: v.object({ name: v.string(), version: v.string() }),
  date: v.string(),
  created: v.string(),
  /** The contracts asked for with --only. */
  only: v.optional(v.array(v.string())),
  csv_style: v.picklist(['plain', 'br']),
  /** The files as they were supplied. */
  inputs: v.array(v.object({ role: v.string(), file: v.string(), sha256: v.string() })),
  annex: v.object({ month: v.string(), assumed: v.array(v.string()) }),
  /** The stored run that served as the prior. */
  prior_run: v.optional(v.string()),
  editions: v.record(v.string(), v.string()),
  maturities: v.number(),
  unpriced: v.number(),
  warnings: v.array(v.object({ code: v.string(), message: v.string() })),
  /** SHA-256 of every other file in the run folder. */
  outputs: v.record(v.string(), v.string()),
});

export type Manifest = v.InferOutput<typeof MANIFEST>;

export async function readManifest(run: StoredRun): Promise<Manifest> {
  const file = join(run.folder, 'manifest.json');
  const stored = parseStored((await readStored(run, 'manifest.json')).toString(), file);
  const { output, success } = v.safeParse(v.object({ format: v.number() }), stored);
  if (success && output.format > FORMAT)
    refuse(`the run has format ${output.format}, and this version reads up to ${FORMAT}; upgrade b3-settle`, {
      file,
    });
  const manifest = v.safeParse(MANIFEST, stored);
  return manifest.success
    ? manifest.output
    : refuse("it is not a run's manifest; restore the run folder from a backup", { file });
}

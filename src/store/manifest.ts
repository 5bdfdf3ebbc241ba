import * as v from 'valibot';
import { refuse } from '../base/problems.js';

/** Raise this only with a migration in `parseManifest` and a fixture of the old format in the tests. */
export const FORMAT = 1;

const list = <T extends v.GenericSchema>(item: T): v.GenericSchema<readonly v.InferOutput<T>[]> => v.array(item);
export const WARNINGS = list(
  v.object({
    code: v.string(),
    message: v.string(),
    contracts: v.optional(list(v.string())),
    accepted: v.optional(v.boolean()),
  }),
);

/** A new optional field needs no new format. */
const MANIFEST = v.object({
  format: v.literal(FORMAT),
  program: v.object({ name: v.string(), version: v.string() }),
  date: v.string(),
  created: v.string(),
  /** The contracts asked for with --only. */
  only: v.optional(list(v.string())),
  csv_style: v.picklist(['plain', 'br']),
  /** The files as they were supplied. */
  inputs: v.array(v.object({ role: v.string(), file: v.string(), sha256: v.string() })),
  /** The folder that their paths start from. */
  inputs_from: v.optional(v.string()),
  annex: v.object({ month: v.string(), assumed: v.array(v.string()) }),
  /** The stored run that served as the prior. */
  prior_run: v.optional(v.string()),
  /** B3's files that served as the prior, above that run. */
  prior_published: v.optional(list(v.string())),
  editions: v.record(v.string(), v.string()),
  maturities: v.number(),
  unpriced: v.number(),
  warnings: WARNINGS,
  /** Those among them that came from reading the files. */
  input_warnings: v.optional(WARNINGS),
  /** SHA-256 of every other file in the run folder. */
  outputs: v.record(v.string(), v.string()),
  /** Set by `nightly`: the overrides that the inbox held, so that the desk's later ones can be told from them. */
  nightly: v.optional(
    v.object({
      overrides: v.record(v.string(), v.string()),
      /** When the night made the run that this one is, or that it overrides. */
      made: v.optional(v.string()),
    }),
  ),
});

export type Manifest = v.InferOutput<typeof MANIFEST>;
export type InputFile = Manifest['inputs'][number];

export function parseManifest(stored: unknown, file: string): Manifest {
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

import { basename, join } from 'node:path';
import { refuse } from '../base/problems.js';
import type { Indicators } from '../day/indicators.js';
import { sha256 } from '../host/hash.js';
import { type DayFiles, findDayFiles, type Role } from '../inputs/day/files.js';
import { readIndicators } from '../inputs/day/indicators.js';
import type { Source } from '../inputs/files/source.js';
import { readingOf } from '../inputs/options.js';
import type { Reading } from '../inputs/reading.js';
import { KEPT } from '../store/kept-inputs.js';
import type { Manifest } from '../store/manifest.js';
import { readAudit, readStored, type StoredRun } from '../store/runs.js';
import { openSources } from './files.js';

/** Where a day's prior came from, if not from a file that was supplied as such. */
export interface PriorOrigin {
  /** A stored run, as `2025-05-27/run-001`. */
  readonly run?: string;
  /** B3's files, whose prices outrank the run's. */
  readonly published?: readonly string[];
  /** As the audit names it. */
  readonly nameFor: (ticker: string) => string | undefined;
}

export const runLabel = ({ date, name }: StoredRun): string => `${date}/${name}`;

export const PUBLISHED_PRIOR = "B3's prices";

/** No rerun of the day before can change such a prior. */
export function isPublishedPrior(name: string | undefined): boolean {
  return name?.startsWith(PUBLISHED_PRIOR) ?? false;
}

/** A file of a stored run that a new one builds on. One that was edited would move prices with no trace. */
export async function handedOn(run: StoredRun, { outputs }: Manifest, name: string): Promise<Source[]> {
  const file = join(run.folder, name);
  if (sha256(await readStored(run, name)) !== outputs[name])
    refuse(`it was changed after the run; restore it, or run ${run.date} again with the change as an override`, {
      file,
    });
  return openSources(file);
}

/** A run hands on its indicators, so that each night's file needs only the new ones. */
export async function keptIndicators(
  run: StoredRun,
  manifest: Manifest,
  reading: Reading,
  beneath?: Indicators,
): Promise<Indicators | undefined> {
  const name = `${KEPT}/indicators.csv`;
  return manifest.outputs[name] ? readIndicators(await handedOn(run, manifest, name), reading, beneath) : beneath;
}

/** A run's own copy of its inputs, each checked against its hash. */
export async function keptFiles(run: StoredRun, manifest: Manifest): Promise<Map<Role, readonly Source[]>> {
  for (const name of Object.keys(manifest.outputs))
    if (name.startsWith(`${KEPT}/`)) await handedOn(run, manifest, name);
  const found: DayFiles = await findDayFiles(join(run.folder, KEPT), {}, readingOf({}));
  const stranger = [...found.values()].flat().find(({ path }) => !manifest.outputs[`${KEPT}/${basename(path)}`]);
  if (stranger) refuse('it was added after the run; remove it', { file: stranger.path });
  return new Map(found);
}

export async function keptPrior(run: StoredRun, manifest: Manifest): Promise<PriorOrigin> {
  const names = new Map((await readAudit(run)).map(({ ticker, prior }) => [ticker, prior]));
  return { run: manifest.prior_run, published: manifest.prior_published, nameFor: (ticker) => names.get(ticker) };
}

import { basename, join, resolve } from 'node:path';
import { classify, roleByName, withLayout } from '../assembly/classify.js';
import type { Role } from '../assembly/inputs.js';
import { loadDay, type LoadedDay } from '../assembly/load-day.js';
import { settleDay, type SettledDay } from '../assembly/settle-day.js';
import type { DaySources, EarlierDays, PriorLayer, PriorOrigin } from '../assembly/sources.js';
import { ensure, unique } from '../base/collections.js';
import { InputError, isRefusal, refuse } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import { PARTLY_KEPT, type PartlyKept } from '../day/coverage.js';
import { Indicators } from '../day/indicators.js';
import { isFile } from '../host/folders.js';
import { startHashing } from '../host/hash.js';
import { readIndicators } from '../inputs/day/indicators.js';
import { readPrior } from '../inputs/day/prior.js';
import type { Source } from '../inputs/files/source.js';
import { coverageFile } from '../inputs/layouts/coverage.js';
import { readMappings } from '../inputs/mapping/read.js';
import { readingOf } from '../inputs/options.js';
import type { Reading } from '../inputs/reading.js';
import { coverageOfOlderRun, inputWarningsOf } from '../store/legacy.js';
import type { InputFile, Manifest } from '../store/manifest.js';
import { KEPT } from '../store/render-run.js';
import { Run } from '../store/run.js';
import { annexSources } from './annexes.js';
import { openSources } from './files.js';
/** A run's prices, for the day after it. */
export function settlementsAsPrior(run: Run): PriorLayer {
  return {
    isPublished: false,
    read: async (reading) => readPrior(await run.sources('settlements.csv'), run.date, reading),
    originOf: () => ({ kind: 'run', name: `our run ${run.label}` }),
    run: run.label,
    input: {
      role: 'prior',
      file: join(run.folder, 'settlements.csv'),
      sha256: run.manifest.outputs['settlements.csv'] ?? '',
    },
  };
}

export function warnIfPartial({ folder, manifest: { only } }: Run, { findings }: Reading): void {
  if (only)
    findings.warn(
      'partial-prior',
      `the prior is ${folder}, which was run with --only ${only.join()}; run that day whole, or pass --prior`,
    );
}

/** A run hands on its indicators, so that each night's file needs only the new ones. */
export async function keptIndicators(
  run: Run,
  reading: Reading,
  beneath?: Indicators,
): Promise<Indicators | undefined> {
  const name = `${KEPT}/indicators.csv`;
  return run.has(name) ? readIndicators(await run.sources(name), reading, beneath) : beneath;
}

/** The prior that a run was made from, with the origins that its audit gives. None if it had no prior. */
export async function keptPrior(run: Run, yesterday: IsoDate): Promise<PriorLayer[]> {
  const name = `${KEPT}/prior.csv`;
  if (!run.has(name)) return [];
  const entries = new Map((await run.audit()).map((entry) => [entry.ticker, entry]));
  const originOf = (ticker: string): PriorOrigin => ({
    kind: entries.get(ticker)?.prior_from ?? 'supplied',
    name: entries.get(ticker)?.prior,
  });
  const read: PriorLayer['read'] = async (reading) => readPrior(await run.sources(name), yesterday, reading);
  return [
    { isPublished: false, read, originOf, run: run.manifest.prior_run, files: run.manifest.prior_published },
  ];
}

/** A run's own copy of its inputs. */
export async function storedSources(run: Run): Promise<DaySources> {
  const files = new Map<Role, Source[]>();
  for (const name of Object.keys(run.manifest.outputs).filter((each) => each.startsWith(`${KEPT}/`))) {
    const role = roleByName(basename(name));
    const copy = await run.sources(name);
    if (role && role !== 'prior') ensure(files, role, () => []).push(...copy);
  }
  const earlierDays = async (yesterday: IsoDate): Promise<EarlierDays> => ({
    priors: await keptPrior(run, yesterday),
  });
  const sources = { date: run.date, files, only: run.manifest.only, earlierDays, ...annexSources() };

  const unstated = PARTLY_KEPT.filter((input) => files.has(input) && !run.has(`${KEPT}/${coverageFile(input)}`));
  if (unstated.length > 0) {
    const { day } = settleDay(await loadDay(sources, readingOf({})));
    for (const input of unstated) files.get(input)?.push(coverageOfOlderRun(run.manifest, day, input));
  }
  return sources;
}

/** A stored run's day, from its copy or from other sources. What was wrong with the original files still is. */
export async function loadStored(run: Run, sources?: DaySources): Promise<LoadedDay> {
  const loaded = await loadDay(sources ?? (await storedSources(run)), readingOf({}));
  return { ...loaded, warnings: inputWarningsOf(run.manifest, () => settleDay(loaded)) };
}

/** An original file, if it is still there and the same. */
async function openOriginal(
  { file, sha256 }: InputFile,
  { inputs_from: start = '.', date }: Manifest,
): Promise<Source[]> {
  let state = 'gone';
  for (const path of unique([file, resolve(start, file)])) {
    if (!(await isFile(path))) continue;
    if ((await startHashing(path).result) === sha256) return openSources(path);
    state = 'changed';
  }
  return refuse(`it has ${state} since the run; put it back, or run ${date} from its folder`, {
    file,
    code: 'not-kept',
  });
}

/** A run's copy, with the whole files that it was given in place of these inputs. */
export async function withOriginals(run: Run, inputs: readonly PartlyKept[]): Promise<DaySources> {
  const sources = await storedSources(run);
  const files = new Map(sources.files);
  const layouts = inputs.length > 0 ? run.manifest.inputs.filter(({ role }) => role === 'layouts') : [];
  const mappings = await readMappings(
    (await Promise.all(layouts.map((each) => openOriginal(each, run.manifest)))).flat(),
    readingOf({}),
  );
  for (const input of inputs) {
    const originals: Source[] = [];
    for (const each of run.manifest.inputs.filter(({ role }) => role === input)) {
      const inside = (await openOriginal(each, run.manifest)).map((source) => withLayout(source, mappings));
      // An archive may hold a day's other inputs too.
      const found = await Promise.all(inside.map(classify));
      const own = inside.filter((_, i) => found[i]?.role === input);
      originals.push(...(own.length > 0 ? own : inside));
    }
    if (originals.length > 0) files.set(input, originals);
  }
  return { ...sources, files };
}

/**
 * Settles a stored day under changes, which `settleWith` makes. If they need more than the run kept, as when DI1 loses
 * its last pivot and P5 averages the whole day, the original files are read. `adapt` alters the sources first.
 */
export async function settleStored(
  run: Run,
  settleWith: (loaded: LoadedDay) => SettledDay = settleDay,
  adapt: (sources: DaySources) => DaySources = (sources) => sources,
): Promise<SettledDay> {
  const whole: PartlyKept[] = [];
  for (;;) {
    const loaded = await loadStored(run, adapt(await withOriginals(run, whole)));
    try {
      return settleWith(loaded);
    } catch (error) {
      const lacking = [...(loaded.day.coverage?.gaps.keys() ?? [])].filter((input) => !whole.includes(input));
      if (!isRefusal(error, 'not-kept') || lacking.length === 0) throw error;
      whole.push(...lacking);
      await withOriginals(run, lacking).catch((absent: unknown) => {
        throw isRefusal(absent, 'not-kept') ? new InputError([...error.problems, ...absent.problems]) : absent;
      });
    }
  }
}

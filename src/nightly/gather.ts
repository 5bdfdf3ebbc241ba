import { join } from 'node:path';
import { unique } from '../base/collections.js';
import { monthOf } from '../calendar/date.js';
import type { Indicators } from '../day/indicators.js';
import type { Role } from '../inputs/day/files.js';
import type { Source } from '../inputs/files/source.js';
import { STANDING } from '../sources/inbox/identify.js';
import { type Found, sourcesOfAll } from '../sources/inbox/inbox.js';
import type { Published } from '../sources/inbox/published.js';
import type { Reading } from '../inputs/reading.js';
import { type Manifest, readManifest } from '../store/manifest.js';
import type { StoredRun } from '../store/runs.js';
import { handedOn, keptFiles, keptIndicators } from '../sources/stored-run.js';
import { type DueDay, OWN_ROLES } from './due-day.js';
import type { Night } from './night.js';

export interface Earlier {
  readonly run: StoredRun;
  readonly manifest: Manifest;
}

/** A day's files, from the inbox and the store. */
export interface Gathered {
  readonly files: Map<Role, readonly Source[]>;
  readonly history: Indicators;
  /** B3's prices of the day before. */
  readonly published?: Published;
  /** The day's latest run, and the day before's if that serves as a prior. */
  readonly earlier?: Earlier;
  readonly priorRun?: Earlier;
  /** The inputs that came from the latest run's own copies. */
  readonly kept: ReadonlySet<Role>;
  readonly found: readonly Found[];
  /** For the manifest. */
  readonly inputs: Manifest['inputs'];
}

async function withManifest(run: StoredRun | undefined): Promise<Earlier | undefined> {
  return run && { run, manifest: await readManifest(run) };
}

const roleOf = ({ role }: Found): Role =>
  role === 'published' ? 'prior' : role === 'register' ? 'instruments' : role;

/** Whether the latest run's copy of an input must stand in, the inbox having lost it or never had it. */
function needsCopy(night: Night, due: DueDay, role: (typeof OWN_ROLES)[number], { manifest }: Earlier): boolean {
  const { date, yesterday, registerOf } = due;
  const { history, inbox } = night;
  if (history.of(role, date) && role !== 'overrides') return history.isPruned(role, date);
  const wasSupplied = manifest.inputs.some((input) => input.role === role);
  switch (role) {
    // Those of the latest run are merged in later.
    case 'overrides':
      return false;
    case 'annex':
      return wasSupplied && !due.annex && !night.isAfresh(date);
    case 'instruments':
      return registerOf ? history.isPruned('register', registerOf) && wasSupplied : wasSupplied;
    case 'prior':
      return (
        inbox.find('published', yesterday).length === 0 &&
        wasSupplied &&
        (manifest.prior_published !== undefined || manifest.prior_run === undefined || !due.priorRun)
      );
    default:
      return wasSupplied;
  }
}

export async function gather(night: Night, due: DueDay, reading: Reading): Promise<Gathered> {
  const { inbox } = night;
  const { date, yesterday, registerOf } = due;
  const [earlier, dayBefore] = [await withManifest(due.stored), await withManifest(due.priorRun)];
  const kept = new Set<Role>(OWN_ROLES.filter((role) => earlier && needsCopy(night, due, role, earlier)));
  const own = [
    ...OWN_ROLES.flatMap((role) => inbox.find(role, date)),
    ...(registerOf ? inbox.find('register', registerOf) : []),
    ...inbox.find('accepted', STANDING),
    ...inbox.find('accepted', date),
  ].filter((each) => !kept.has(roleOf(each)));

  const files = new Map<Role, readonly Source[]>();
  for (const role of unique(own.map(roleOf)))
    files.set(role, await sourcesOfAll(own.filter((each) => roleOf(each) === role)));
  if (earlier && kept.size > 0)
    for (const [role, sources] of await keptFiles(earlier.run, earlier.manifest))
      if (kept.has(role)) files.set(role, sources);
  const priorRun = files.has('prior') ? undefined : dayBefore;
  if (priorRun) files.set('prior', await handedOn(priorRun.run, priorRun.manifest, 'settlements.csv'));

  let beneath: Indicators | undefined;
  for (const each of [dayBefore, earlier])
    if (each) beneath = await keptIndicators(each.run, each.manifest, reading, beneath);
  const figures = await night.indicators.within(due.lookback, beneath, reading);
  const published = await night.prices.on(yesterday, reading);
  if (night.request.params !== undefined && !due.annex && !files.has('annex'))
    reading.findings.warn(
      'annex-month',
      `${night.request.params} has no annex for ${monthOf(date)} or earlier, so the packaged one is used; add the month's`,
    );

  const found = [...own, ...(published?.found ?? []), ...figures.found, ...inbox.find('closures', STANDING)];
  const inputs = [
    ...found.map((each) => ({ role: roleOf(each), file: each.file.path, sha256: each.file.sha256 })),
    ...(earlier?.manifest.inputs.filter(({ role }) => kept.has(role as Role)) ?? []),
    ...(priorRun ? [priorRun] : []).map(({ run, manifest }) => ({
      role: 'prior',
      file: join(run.folder, 'settlements.csv'),
      sha256: manifest.outputs['settlements.csv'] ?? '',
    })),
  ];
  const once = new Map(inputs.map((input) => [`${input.role} ${input.file}`, input]));
  return {
    files,
    history: figures.indicators,
    published,
    earlier,
    priorRun,
    kept,
    found,
    inputs: [...once.values()],
  };
}

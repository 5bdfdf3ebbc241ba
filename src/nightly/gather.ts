import type { Role } from '../assembly/inputs.js';
import type { DaySources, EarlierDays } from '../assembly/sources.js';
import { unique } from '../base/collections.js';
import type { Indicators } from '../day/indicators.js';
import type { Source } from '../inputs/files/source.js';
import type { Reading } from '../inputs/reading.js';
import { annexSources } from '../sources/annexes.js';
import { STANDING } from '../sources/inbox/identify.js';
import { type Found, sourcesOfAll } from '../sources/inbox/inbox.js';
import { publishedAsPrior } from '../sources/inbox/published.js';
import {
  keptIndicators,
  keptPrior,
  settlementsAsPrior,
  storedSources,
  warnIfPartial,
} from '../sources/stored-run.js';
import type { Manifest } from '../store/manifest.js';
import { readRun, Run } from '../store/run.js';
import { type DueDay, OWN_ROLES } from './due-day.js';
import type { Night } from './night.js';

/** A day's files, from the inbox and the store. */
export interface Gathered {
  readonly sources: DaySources;
  /** The day's latest run. */
  readonly earlier?: Run;
  readonly found: readonly Found[];
  /** For the manifest. */
  readonly inputs: Manifest['inputs'];
}

const roleOf = ({ role }: Found): Role =>
  role === 'published' ? 'prior' : role === 'register' ? 'instruments' : role;

/** Whether the latest run's copy of an input must stand in, the inbox having lost it or never had it. */
function needsCopy(night: Night, due: DueDay, role: (typeof OWN_ROLES)[number], { manifest }: Run): boolean {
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
  const earlier = due.stored && (await readRun(due.stored));
  const dayBefore = due.priorRun && (await readRun(due.priorRun));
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
    for (const [role, sources] of (await storedSources(earlier)).files)
      if (kept.has(role)) files.set(role, sources);
  const priorRun = files.has('prior') || kept.has('prior') ? undefined : dayBefore;

  let beneath: Indicators | undefined;
  for (const each of [dayBefore, earlier]) if (each) beneath = await keptIndicators(each, reading, beneath);
  const figures = await night.indicators.within(due.lookback, beneath, reading);
  const published = await night.prices.on(yesterday, reading);
  const only = earlier && !night.isAfresh(date) ? earlier.manifest.only : night.request.only;
  if (priorRun && !published && !only) warnIfPartial(priorRun, reading);
  const priors = [
    ...(published ? [publishedAsPrior(published, yesterday)] : []),
    ...(earlier && kept.has('prior') ? await keptPrior(earlier, yesterday) : []),
    ...(priorRun ? [settlementsAsPrior(priorRun)] : []),
  ];
  const earlierDays = (): Promise<EarlierDays> => Promise.resolve({ priors, indicators: figures.indicators });
  const sources = {
    date,
    files,
    only,
    earlierDays,
    closures: night.closures,
    ...annexSources(night.request.params),
  };

  const found = [...own, ...(published?.found ?? []), ...figures.found, ...inbox.find('closures', STANDING)];
  const inputs = [
    ...found.map((each) => ({ role: roleOf(each), file: each.file.path, sha256: each.file.sha256 })),
    ...(earlier?.manifest.inputs.filter(({ role }) => kept.has(role as Role)) ?? []),
    ...priors.flatMap(({ input }) => input ?? []),
    ...(due.annex ? [{ role: 'annex', file: due.annex.path, sha256: due.annex.sha256 }] : []),
  ];
  const once = new Map(inputs.map((input) => [`${input.role} ${input.file}`, input]));
  return { sources, earlier, found, inputs: [...once.values()] };
}

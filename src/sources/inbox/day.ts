import type { Role } from '../../assembly/inputs.js';
import type { DaySources, EarlierDays } from '../../assembly/sources.js';
import { groupBy, unique } from '../../base/collections.js';
import { Findings, unlessRefused } from '../../base/problems.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { startHashing } from '../../host/hash.js';
import type { Source } from '../../inputs/files/source.js';
import type { Reading } from '../../inputs/reading.js';
import type { InputFile } from '../../store/manifest.js';
import { PACKAGED_ANNEXES } from '../annexes.js';
import { storedSources, warnIfPartial } from '../stored-run.js';
import { indicatorsOf } from './day-figures.js';
import { priorsOf } from './day-prior.js';
import { STANDING } from './identify.js';
import { type Found, sourcesOfAll } from './inbox.js';
import { type InboxDay, type Need, type OpenInbox, OWN_ROLES } from './open.js';
import type { InboxRole } from './roles.js';
/** A day's sources, and the inbox's files among them. */
export interface Gathered {
  readonly sources: DaySources;
  readonly found: readonly Found[];
  /** For the manifest. */
  readonly inputs: InputFile[];
}

const ROLE_IN_DAY: Partial<Record<InboxRole | Need, Role>> = {
  published: 'prior',
  run: 'prior',
  register: 'instruments',
  params: 'annex',
};
const roleInDay = (role: InboxRole | Need): Role => ROLE_IN_DAY[role] ?? (role as Role);

function layoutFiles(found: readonly Found[]): Promise<InputFile[]> {
  const paths = unique(found.flatMap(({ file }) => file.layouts.paths));
  return Promise.all(
    paths.map(async (file) => ({ role: 'layouts', file, sha256: await startHashing(file).result })),
  );
}

/** What the inbox has of a day, with the stored run's copy of whatever was pruned. */
export async function inboxSources(
  open: OpenInbox,
  day: InboxDay,
  only: DaySources['only'],
  reading: Reading,
): Promise<Gathered> {
  const { inbox, prices } = open;
  const { date, yesterday, registerOf, pruned, copy, dayBefore } = day;
  const own = [
    ...OWN_ROLES.flatMap((role) => inbox.find(role, date)),
    ...(registerOf && !pruned.has('register') ? inbox.find('register', registerOf) : []),
    ...[STANDING, date].flatMap((each) => inbox.find('accepted', each)),
  ];
  const files = new Map<Role, readonly Source[]>();
  for (const [role, found] of groupBy(own, (each) => roleInDay(each.role)))
    files.set(role, await sourcesOfAll(found));
  const isKept = (role: string): boolean =>
    [...pruned].some((need) => roleInDay(need) === role) && !inbox.has(role as Role, date);
  if (copy && pruned.size > 0)
    for (const [role, kept] of (await storedSources(copy)).files)
      if (isKept(role)) files.set(role, [...kept, ...(files.get(role) ?? [])]);

  const figures = await indicatorsOf(open, day, reading);
  const published = await prices.on(yesterday, reading);
  const priors = await priorsOf(inbox, day, published);
  if (dayBefore && !files.has('prior') && !published && !only) warnIfPartial(dayBefore, reading);
  const earlierDays = (): Promise<EarlierDays> => Promise.resolve({ priors, indicators: figures.indicators });
  // A fault in the day's own published prices is its reconciliation's to report.
  const finals = async (): Promise<readonly SettlementRecord[]> => {
    const findings = new Findings();
    const today = await unlessRefused(prices.on(date, { ...reading, findings }));
    return findings.problems.length > 0 ? [] : (today?.records ?? []);
  };
  const params = pruned.has('params') ? undefined : open.params;
  const sources = {
    date,
    files,
    only,
    earlierDays,
    finals: await finals(),
    closures: open.closures,
    params,
    packagedAnnexes: PACKAGED_ANNEXES,
  };

  const found = [...own, ...(published?.found ?? []), ...figures.found, ...inbox.find('closures', STANDING)];
  const inputs = [
    ...(copy?.manifest.inputs.filter(({ role }) => isKept(role)) ?? []),
    ...found.map(({ role, file }) => ({ role: roleInDay(role), file: file.path, sha256: file.sha256 })),
    ...(await layoutFiles(own)),
    ...(files.has('prior') ? [] : priors.flatMap(({ input }) => input ?? [])),
  ];
  return {
    sources,
    found,
    inputs: [...new Map(inputs.map((input) => [`${input.role} ${input.file}`, input])).values()],
  };
}

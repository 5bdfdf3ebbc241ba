import { startHashing } from '../host/hash.js';
import type { Reading } from '../inputs/reading.js';
import { sourceOfContent } from '../inputs/files/source.js';
import { overridesCsv } from '../store/kept-inputs.js';
import type { Manifest } from '../store/manifest.js';
import { type OpenedDay, openFiles, warnIfPartial } from '../sources/folder.js';
import { type PreparedRun, prepareRun } from '../store/render-run.js';
import { rerunWarnings } from '../desk/rerun-warnings.js';
import type { DueDay } from './due-day.js';
import type { Gathered } from './gather.js';
import type { Night } from './night.js';
import { mergeOverrides, signaturesOf } from './overrides.js';
import { choosePrior, withMemoryRestated } from './prior.js';

async function inputsOf(
  { inputs, kept }: Gathered,
  { annex }: OpenedDay,
  due: DueDay,
): Promise<Manifest['inputs']> {
  if (annex.path === undefined || (kept.has('annex') && !due.annex)) return inputs;
  const own = { role: 'annex', file: annex.path, sha256: await startHashing(annex.path).result };
  return [...inputs.filter(({ role }) => role !== 'annex'), own];
}

/** Prices a day from its gathered files. A rerun keeps the contracts, the style and the overrides of the latest run. */
export async function priceDay(
  night: Night,
  due: DueDay,
  gathered: Gathered,
  reading: Reading,
): Promise<{ opened: OpenedDay; prepared: PreparedRun }> {
  const { request, closures } = night;
  const { date, stored } = due;
  const { files, history, priorRun, published } = gathered;
  const earlier = night.isAfresh(date) ? undefined : gathered.earlier?.manifest;
  const [only, csvStyle] = earlier ? [earlier.only, earlier.csv_style] : [request.only, request.csvStyle];
  if (priorRun && !published && !only) warnIfPartial(priorRun.run, priorRun.manifest, reading);

  const { records, origin, replaced } = await choosePrior(due, gathered, reading);
  const common = { date, closures, history, only, params: due.annex?.path, priorRecords: records, prior: origin };
  let opened = await openFiles({ ...common, files }, reading);
  const inInbox = opened.day.overrides;
  const { overrides, seen } = stored
    ? await mergeOverrides(request.out, stored, night.history.isPruned('overrides', date) ? 'pruned' : inInbox)
    : { overrides: inInbox, seen: signaturesOf(inInbox) };
  if (overridesCsv(overrides) !== overridesCsv(inInbox)) {
    const merged = sourceOfContent(`${stored?.folder} › overrides.csv`, overridesCsv(overrides));
    const others = [...files].filter(([role]) => role !== 'overrides');
    opened = await openFiles(
      { ...common, files: new Map(overrides.size > 0 ? [...others, ['overrides', [merged]]] : others) },
      reading,
    );
  }
  opened = { ...opened, day: withMemoryRestated(opened.day, replaced) };

  const { day } = opened;
  const prepared = await prepareRun(opened, {
    csvStyle,
    warnings: reading.findings.warnings,
    // The days after any other are about to be looked at.
    warningsAfter:
      night.trading.next(date) > request.date ? (audit) => rerunWarnings(day, audit, request.out) : undefined,
    inputs: () => inputsOf(gathered, opened, due),
    nightly: { overrides: seen },
  });
  return { opened, prepared };
}

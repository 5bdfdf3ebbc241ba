// `replay --audit` keeps <out>/replay_<first>_<last>/audit/<date>.jsonl.gz, with a `ReplayedPrice` on each line.
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { minBy } from '../base/collections.js';
import { refuse } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import { isFolder } from '../host/folders.js';
import type { ReplayedPrice } from '../outputs/replayed-price.js';
import { replaceFiles } from './atomic.js';

const AUDIT = 'audit';
const SUFFIX = '.jsonl.gz';

/** One day's audit as it is stored. Years of them wait in memory, and cross between threads. */
export interface PackedAudit {
  readonly date: IsoDate;
  readonly gzip: Uint8Array;
}

export function packAudit(date: IsoDate, prices: readonly ReplayedPrice[]): PackedAudit {
  return { date, gzip: gzipSync(prices.map((price) => `${JSON.stringify(price)}\n`).join('')) };
}

/** An earlier replay's audit goes even if this one keeps none, since it would explain other results. */
export async function replaceReplayAudit(folder: string, days: readonly PackedAudit[]): Promise<void> {
  await rm(join(folder, AUDIT), { recursive: true, force: true });
  // A few at a time, since each is open until it is flushed.
  for (let i = 0; i < days.length; i += 50)
    await replaceFiles(
      join(folder, AUDIT),
      new Map(days.slice(i, i + 50).map(({ date, gzip }) => [date + SUFFIX, Buffer.from(gzip)])),
    );
}

async function auditFilesIn(folder: string): Promise<{ date: IsoDate; file: string }[]> {
  const names = (await isFolder(join(folder, AUDIT))) ? await readdir(join(folder, AUDIT)) : [];
  return names
    .filter((name) => name.endsWith(SUFFIX))
    .map((name) => ({ date: name.slice(0, -SUFFIX.length), file: join(folder, AUDIT, name) }));
}

async function findAudit(folder: string, date: IsoDate): Promise<string> {
  if (!(await isFolder(folder)))
    refuse('it is not a folder; name the one in which replay kept its results', { file: folder });
  const replays = (await readdir(folder))
    .filter((name) => name.startsWith('replay_'))
    .map((name) => join(folder, name));
  const kept = (await Promise.all([folder, ...replays].map(auditFilesIn))).flat();
  const nearest =
    minBy(kept, (each) => Math.abs(Date.parse(each.date) - Date.parse(date))) ??
    refuse('it holds no audit of a replay; run replay again with --audit', { file: folder });
  const ofDate = await Promise.all(
    kept
      .filter((each) => each.date === date)
      .map(async ({ file }) => ({ file, written: (await stat(file)).mtimeMs })),
  );
  return (
    minBy(ofDate, ({ written }) => -written)?.file ??
    refuse(`${date} was not replayed with --audit; the nearest day that was is ${nearest.date}`, { file: folder })
  );
}

/** `folder` is one replay's, or the folder of results, of whose replays the last that audited the day is taken. */
export async function readReplayAudit(
  folder: string,
  date: IsoDate,
): Promise<{ file: string; prices: ReplayedPrice[] }> {
  const file = await findAudit(folder, date);
  const content = await readFile(file);
  try {
    const lines = gunzipSync(content).toString().split('\n').filter(Boolean);
    return { file, prices: lines.map((line) => JSON.parse(line) as ReplayedPrice) };
  } catch {
    return refuse('it is damaged; run replay again with --audit', { file });
  }
}

import { basename } from 'node:path';
import { refuse } from '../base/problems.js';
import type { Month } from '../calendar/date.js';
import { filesIn, isFolder } from '../host/folders.js';
import { emptyAnnex, type LoadedAnnex, readAnnex } from '../inputs/annex/read.js';
import type { Source } from '../inputs/files/source.js';
import type { Reading } from '../inputs/reading.js';
import { openSources } from './files.js';

/** `params` itself if it is a file; in a folder, the month's `YYYY-MM.*` or else the latest before it. */
export async function annexPathFor(month: Month, params: string): Promise<string | undefined> {
  if (!(await isFolder(params))) return params;
  const monthOf = (path: string): string | undefined => /^\d{4}-\d\d(?=\.)/.exec(basename(path))?.[0];
  const dated = (await filesIn(params)).filter(
    (path) => /\.(ya?ml|csv|xlsx)(\.gz|\.zip)?$/i.test(path) && monthOf(path),
  );
  if (dated.length === 0)
    refuse('the folder has no annex; name each one YYYY-MM.yaml or YYYY-MM.csv', { file: params });
  const [latest, before] = dated.filter((path) => (monthOf(path) ?? '') <= month).reverse();
  if (latest && before && monthOf(latest) === monthOf(before))
    refuse(`${basename(before)} is for the same month; keep one of the two`, { file: latest });
  return latest;
}

export async function loadAnnex(month: Month, params: string, reading: Reading): Promise<LoadedAnnex> {
  const path = await annexPathFor(month, params);
  if (path === undefined) {
    reading.findings.warn('annex-month', `there is no annex for ${month} or earlier; pass one with --params`);
    return emptyAnnex(month);
  }
  const loaded = await readAnnex(await openAnnex(path), reading);
  if (loaded.annex.month !== month)
    reading.findings.warn(
      'annex-month',
      `there is no annex for ${month}, so that of ${loaded.annex.month} is used; add the month's with --params`,
    );
  return loaded;
}

export async function openAnnex(path: string): Promise<Source> {
  const [source, another] = await openSources(path);
  return source && !another
    ? source
    : refuse('the archive holds several files; pass the annex alone', { file: path });
}

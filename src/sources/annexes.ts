import { basename } from 'node:path';
import type { Annexes } from '../assembly/sources.js';
import { ensure } from '../base/collections.js';
import { refuse } from '../base/problems.js';
import type { Month } from '../calendar/date.js';
import { filesIn, isFolder } from '../host/folders.js';
import { packaged } from '../host/package.js';
import type { Source } from '../inputs/files/source.js';
import { openSources } from './files.js';

const monthInName = (path: string): string | undefined => /^\d{4}-\d\d(?=\.)/.exec(basename(path))?.[0];

export async function openAnnex(path: string): Promise<Source> {
  const [source, another] = await openSources(path);
  return source && !another
    ? source
    : refuse('the archive holds several files; pass the annex alone', { file: path });
}

/** What `--params` names: one annex, or a folder of `YYYY-MM.*`. Each is looked at once. */
export class AnnexFiles implements Annexes {
  private listing?: Promise<string[] | undefined>;
  private readonly opened = new Map<string, Promise<Source>>();

  constructor(readonly name: string) {}

  private async list(): Promise<string[] | undefined> {
    if (!(await isFolder(this.name))) return undefined;
    const dated = (await filesIn(this.name)).filter(
      (path) => /\.(ya?ml|csv|xlsx)(\.gz|\.zip)?$/i.test(path) && monthInName(path),
    );
    return dated.length > 0
      ? dated
      : refuse('the folder has no annex; name each one YYYY-MM.yaml or YYYY-MM.csv', { file: this.name });
  }

  async pathOf(month: Month): Promise<string | undefined> {
    const dated = await (this.listing ??= this.list());
    if (!dated) return this.name;
    const [latest, before] = dated.filter((path) => (monthInName(path) ?? '') <= month).reverse();
    if (latest && before && monthInName(latest) === monthInName(before))
      refuse(`${basename(before)} is for the same month; keep one of the two`, { file: latest });
    return latest;
  }

  async of(month: Month): Promise<Source | undefined> {
    const path = await this.pathOf(month);
    return path === undefined ? undefined : ensure(this.opened, path, () => openAnnex(path));
  }
}

export const PACKAGED_ANNEXES = new AnnexFiles(packaged('params'));

export function annexSources(params?: string): { params?: AnnexFiles; packagedAnnexes: AnnexFiles } {
  return { params: params === undefined ? undefined : new AnnexFiles(params), packagedAnnexes: PACKAGED_ANNEXES };
}

import { ensure } from '../base/collections.js';
import type { Month } from '../calendar/date.js';
import { isFolder } from '../host/folders.js';
import { startHashing } from '../host/hash.js';
import { AnnexFiles } from '../sources/annexes.js';
import { openSources } from '../sources/files.js';

export interface AnnexFile {
  readonly path: string;
  readonly sha256: string;
}

/** The annexes under `--params`, each looked at once a pass. */
export class MonthlyAnnexes {
  private readonly found = new Map<Month, Promise<AnnexFile | undefined>>();

  constructor(private readonly params: string | undefined) {}

  /** A wrong path is refused at once, and not on the next day that has files. */
  static async require(params: string): Promise<void> {
    await ((await isFolder(params)) ? new AnnexFiles(params).pathOf('') : openSources(params));
  }

  private async find(month: Month): Promise<AnnexFile | undefined> {
    const path = this.params === undefined ? undefined : await new AnnexFiles(this.params).pathOf(month);
    return path === undefined ? undefined : { path, sha256: await startHashing(path).result };
  }

  /** Nothing without `--params`, or for a month before its first annex. */
  of(month: Month): Promise<AnnexFile | undefined> {
    return ensure(this.found, month, () => this.find(month));
  }
}

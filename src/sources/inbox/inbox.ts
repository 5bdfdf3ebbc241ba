import { ensure } from '../../base/collections.js';
import { describeProblem, type Problem, type Warning } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Source } from '../../inputs/files/source.js';
import { openSources } from '../files.js';
import { guessFromPath, type Holding } from './identify.js';
import type { InboxRole } from './own-layouts.js';
import { type Download, isTruncation, type Survey } from './survey.js';

export interface Found extends Holding {
  readonly file: Download;
}

/** A file that would be an input of its day, if it could be read. */
export interface Obstacle {
  readonly path: string;
  readonly role: InboxRole;
  readonly modified: number;
  /** None if it has only to finish. */
  readonly problems: readonly Problem[];
}

const SPANS_DAYS: readonly InboxRole[] = ['indicators', 'events', 'closures'];

export const slotOf = (role: InboxRole, date: string): string => `${role} ${date}`;

export async function sourcesOf({ file, entries }: Found): Promise<Source[]> {
  return (await openSources(file.path)).filter((_, entry) => entries.includes(entry));
}

export async function sourcesOfAll(found: readonly Found[]): Promise<Source[]> {
  return (await Promise.all(found.map(sourcesOf))).flat();
}

/** A surveyed inbox, by input and day. */
export class Inbox {
  /** By slot, then by digest: of files that say the same, only the newest is kept. */
  readonly slots = new Map<string, Map<string, Found>>();
  private readonly obstacles = new Map<IsoDate | undefined, Obstacle[]>();

  constructor(private readonly survey: Survey) {
    for (const file of survey.downloads.toSorted((a, b) => a.modified - b.modified)) {
      for (const holding of file.holdings) {
        const found = { ...holding, file };
        for (const [date, digest] of Object.entries(holding.dates))
          ensure(this.slots, slotOf(holding.role, date), () => new Map()).set(digest, found);
      }
    }
    const broken = survey.downloads.filter(({ problems }) => problems.length > 0);
    for (const { key, path, modified, problems } of [
      ...broken,
      ...survey.unfinished.map((file) => ({ ...file, problems: [] })),
    ]) {
      const { role, date } = guessFromPath(key);
      const obstacle = role && { path, role, modified, problems: problems.some(isTruncation) ? [] : problems };
      if (obstacle) ensure(this.obstacles, date, () => []).push(obstacle);
    }
  }

  /** Newest first. */
  find(role: InboxRole, date: string): Found[] {
    return [...(this.slots.get(slotOf(role, date))?.values() ?? [])].sort(
      (a, b) => b.file.modified - a.file.modified,
    );
  }

  /**
   * A download that was given up, and made again under another name, is in nobody's way. A file of our own that spans
   * days is in the way of all.
   */
  obstaclesOn(date: IsoDate): Obstacle[] {
    const ofDay = (this.obstacles.get(date) ?? []).filter(
      ({ role, modified }) => !this.find(role, date).some(({ file }) => file.modified >= modified),
    );
    return [...ofDay, ...(this.obstacles.get(undefined) ?? []).filter(({ role }) => SPANS_DAYS.includes(role))];
  }

  /** The files that nothing could be taken from, since one of them may be what a day waits for. */
  get untaken(): string[] {
    const { downloads, unfinished } = this.survey;
    return [...unfinished, ...downloads.filter(({ holdings }) => holdings.length === 0)].map(({ path }) => path);
  }

  /** Of the files that are new, or of all. B3 serves empty files on a day without a session, which is no fault. */
  warnings(of: 'new' | 'all', isClosed: (date: IsoDate) => boolean): Warning[] {
    return this.survey.downloads.flatMap(({ key, isNew, problems, warnings }) => {
      const { date } = guessFromPath(key);
      if ((of === 'new' && !isNew) || (date && isClosed(date))) return [];
      return [
        ...problems.map((problem) => ({
          code: 'unreadable-file',
          message: `left out: ${describeProblem(problem)}`,
        })),
        // The others are given by the runs that read the file.
        ...warnings.filter(({ code }) => code === 'unknown-file' || (isNew && code.startsWith('unknown-'))),
      ];
    });
  }
}

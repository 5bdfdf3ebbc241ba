import { ensure } from '../../base/collections.js';
import { describeProblem, type Problem, type Warning } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Source } from '../../inputs/files/source.js';
import type { Run } from '../../store/run.js';
import { dateOfPath, dayFolderOf } from './dates.js';
import type { Holding } from './identify.js';
import { openWithLayouts } from './layouts.js';
import type { InboxRole } from './roles.js';
import type { Survey, SurveyedFile } from './survey.js';

export interface Found extends Holding {
  readonly file: SurveyedFile;
}

/** A file that would be an input of a day, if it could be read. */
export interface Obstacle {
  readonly path: string;
  readonly key: string;
  readonly role?: InboxRole;
  readonly modified: number;
  /** None if it has only to finish. */
  readonly problems: readonly Problem[];
}

export const MARKET_ROLES = ['trades', 'books', 'orders'] as const;

/** A day reads these of the day before it. */
const OF_YESTERDAY: readonly (InboxRole | undefined)[] = ['published', 'indicators'];
/** The other warnings of a file are given by the runs that read it. */
const OF_THE_INBOX = ['unknown-file', 'ambiguous-file', 'unread-sheet', 'dates-disagree', 'empty-file'];

const NONE: readonly never[] = [];

export async function sourcesOf({ file, entries }: Found): Promise<Source[]> {
  return (await openWithLayouts(file.path, file.layouts)).filter((_, entry) => entries.includes(entry));
}

export async function sourcesOfAll(found: readonly Found[]): Promise<Source[]> {
  return (await Promise.all(found.map(sourcesOf))).flat();
}

/** A surveyed inbox, by input and day. It reads nothing. */
export class Inbox {
  /** By role and then by date, newest first. Of files that say the same, only the newest is kept. */
  private readonly found = new Map<InboxRole, Map<string, Found[]>>();
  private readonly sortedDates = new Map<InboxRole, IsoDate[]>();
  private readonly emptyTrades = new Set<IsoDate>();
  private readonly obstacles = new Map<string | undefined, Obstacle[]>();
  private keys?: ReadonlySet<string>;

  constructor(private readonly survey: Survey) {
    for (const file of survey.downloads.toSorted((a, b) => b.modified - a.modified))
      for (const holding of file.holdings) this.add(Object.assign({ file }, holding));
    const block = (date: string | undefined, obstacle: Obstacle): void =>
      void ensure(this.obstacles, date, () => []).push(obstacle);
    for (const file of [...survey.downloads, ...survey.unfinished]) {
      const problems = file.problems?.some(({ code }) => code === 'truncated') ? [] : file.problems;
      for (const { role, date } of file.meantFor ?? NONE) block(date, { ...file, role, problems: problems ?? [] });
    }
    for (const folder of survey.unreadable) {
      const date = dayFolderOf(`${folder.key}/`)?.date;
      if (date) block(date, { ...folder, modified: Infinity, problems: [] });
    }
  }

  private add(found: Found): void {
    const byDate = ensure(this.found, found.role, () => new Map<string, Found[]>());
    for (const date in found.dates) {
      const others = byDate.get(date);
      if (found.isEmpty) this.emptyTrades.add(date);
      else if (!others) byDate.set(date, [found]);
      else if (others.every(({ dates }) => dates[date] !== found.dates[date])) others.push(found);
    }
  }

  /** Newest first. */
  find(role: InboxRole, date: string): readonly Found[] {
    return this.found.get(role)?.get(date) ?? NONE;
  }

  has(role: InboxRole, date: string): boolean {
    return this.find(role, date).length > 0;
  }

  /** Oldest first. */
  datesOf(role: InboxRole): readonly IsoDate[] {
    return ensure(this.sortedDates, role, () => [...(this.found.get(role)?.keys() ?? [])].sort());
  }

  /** Whether anything at all is left of a day's trades, books or orders. */
  hasMarketFiles(date: IsoDate): boolean {
    return MARKET_ROLES.some((role) => this.has(role, date)) || this.emptyTrades.has(date);
  }

  /** A file or a folder, by its key. */
  contains(key: string): boolean {
    this.keys ??= new Set(this.survey.files.map((file) => file.key));
    return this.keys.has(key) || this.survey.folders.has(key);
  }

  /** Whether a file lay in a day's folder, and that has gone. */
  lostFolderOf(key: string): boolean {
    const folder = dayFolderOf(key);
    return folder !== undefined && !this.contains(folder.key);
  }

  /**
   * A malformed file is in its day's way whatever else there is. A download that was given up, and made again under
   * another name, is not. `used` are the keys of the files that the day was settled from.
   */
  obstaclesOn(date: IsoDate, yesterday: IsoDate, used: () => readonly string[]): Obstacle[] {
    const { unreadable } = this.survey;
    if (this.obstacles.size + unreadable.length === 0) return [];
    const standing = (day: IsoDate): Obstacle[] =>
      (this.obstacles.get(day) ?? []).filter(
        ({ role, modified, problems }) =>
          problems.length > 0 || !role || !this.find(role, day).some(({ file }) => file.modified >= modified),
      );
    const hidden = unreadable.filter(({ key }) => used().some((file) => file.startsWith(`${key}/`)));
    return [
      ...standing(date).filter(({ role }) => role !== 'published'),
      ...standing(yesterday).filter(({ role }) => OF_YESTERDAY.includes(role)),
      ...(this.obstacles.get(undefined) ?? []),
      ...hidden.map((folder) => ({ ...folder, modified: Infinity, problems: [] })),
    ];
  }

  /** The files that nothing could be taken from, since one of them may be what a day waits for. */
  get untaken(): string[] {
    const { downloads, unfinished, unreadable } = this.survey;
    const useless = downloads.filter(({ holdings }) => holdings.every(({ isEmpty }) => isEmpty));
    return [...unfinished, ...useless, ...unreadable].map(({ path }) => path);
  }

  /** Of the files that are new, or of all. B3 serves empty files on a day without a session, which is no fault. */
  warnings(of: 'new' | 'all', isClosed: (date: IsoDate) => boolean): Warning[] {
    const ofFiles = this.survey.downloads.flatMap(({ key, isNew, problems = NONE, warnings = NONE }) => {
      if ((of === 'new' && !isNew) || problems.length + warnings.length === 0) return [];
      const date = dateOfPath(key);
      if (date && isClosed(date)) return [];
      return [
        ...problems.map((problem) => ({
          code: 'unreadable-file',
          message: `left out: ${describeProblem(problem)}`,
        })),
        ...warnings.filter(({ code }) => OF_THE_INBOX.includes(code) || (isNew && code === 'unknown-indicator')),
      ];
    });
    const ofFolders = this.survey.unreadable.map(({ path }) => ({
      code: 'unreadable-file',
      message: `left out: ${path}: the folder cannot be read; check its permissions, or move it out of the inbox`,
    }));
    return of === 'all' ? [...ofFiles, ...ofFolders] : ofFiles;
  }
}

/** Whether a run read a file with this very content. */
export function wasReadBy({ manifest }: Run, { file }: Found): boolean {
  return manifest.inputs.some(({ sha256 }) => sha256 === file.sha256);
}

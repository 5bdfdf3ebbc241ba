import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Findings, type Problem, type Warning } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import { digestOf } from '../host/digest.js';
import { isFolder } from '../host/folders.js';
import { type DayRecord, readDayRecord } from './day-record.js';
import type { Manifest } from './manifest.js';
import { readNotes, writeNotes } from './notes.js';
import { KEPT } from './render-run.js';
import { readLatestRun, Run } from './run.js';

/** What the planner knows of a run. */
export interface RunSummary {
  readonly name: string;
  readonly created: string;
  /** When the run that it overrides was stored, or else its own time. */
  readonly made: string;
  /** `night` if it is a night's own run, and `override` if it overrides one, or if an older version cannot tell. */
  readonly by: 'night' | 'override' | 'hand';
  readonly only?: readonly string[];
  readonly maturities: number;
  readonly unpriced: number;
  /** Digests of its prices, and of its kept inputs. */
  readonly prices: string;
  readonly kept: string;
  readonly hasFinals: boolean;
}

export interface StoredDay {
  readonly latest?: RunSummary;
  readonly record?: DayRecord;
  /** What the latest run was given. It is read only where there is no record of that run. */
  readonly given?: Pick<Manifest, 'inputs' | 'prior_run' | 'prior_published'>;
  /** The latest run's warnings that were not accepted. */
  readonly warnings?: readonly Warning[];
  readonly hasProposals?: boolean;
  /** Why the latest run cannot be read. */
  readonly problems?: readonly Problem[];
}

/** The copies that stand in for a day's own files, once those are pruned. */
export function keptDigest({ outputs }: Manifest): string {
  const isOwn = (name: string): boolean =>
    !['accepted', 'annex', 'indicators', 'coverage'].some((each) => name.startsWith(`${KEPT}/${each}.`));
  return digestOf(Object.entries(outputs).filter(([name]) => name.startsWith(`${KEPT}/`) && isOwn(name)));
}

export function runSummary(run: Run): RunSummary {
  const { created, nightly, only, maturities, unpriced, outputs } = run.manifest;
  const by = !nightly ? 'hand' : nightly.made === created ? 'night' : 'override';
  const prices = outputs['settlements.csv']?.slice(0, 16) ?? '';
  const hasFinals = run.has(`${KEPT}/finals.csv`);
  return {
    name: run.name,
    created,
    made: nightly?.made ?? created,
    by,
    only,
    maturities,
    unpriced,
    prices,
    kept: keptDigest(run.manifest),
    hasFinals,
  };
}

async function readDay(out: string, date: IsoDate): Promise<StoredDay> {
  const findings = new Findings();
  const run = await findings.attempt(() => readLatestRun(out, date));
  const record = await readDayRecord(out, date);
  if (!run) return findings.problems.length > 0 ? { problems: findings.problems } : { record };
  const latest = runSummary(run);
  const { inputs, prior_run, prior_published, warnings } = run.manifest;
  return {
    latest,
    record,
    given: record?.made === latest.made ? undefined : { inputs, prior_run, prior_published },
    warnings: warnings.filter(({ accepted }) => !accepted),
    hasProposals: await isFolder(join(out, date, 'proposals')),
  };
}

/** A folder that changed less long ago than this may change again without its time showing it. */
const SETTLED_MS = 3000;

type Noted = Record<IsoDate, { readonly stamp: string; readonly day: StoredDay }>;

/** The store, day by day. A day whose folder is as it was when it was noted is not read again. */
export class RunIndex {
  private readonly days = new Map<IsoDate, StoredDay>();
  private readonly toNote: Noted = {};
  private unnoted = 0;
  /** The days that were read and not taken from the notes. */
  readonly reread = new Set<IsoDate>();

  private constructor(private readonly out: string) {}

  static async read(out: string): Promise<RunIndex> {
    const index = new RunIndex(out);
    const noted = (await readNotes<Noted>(out, 'store')) ?? {};
    const dates = (await isFolder(out)) ? readdirSync(out).filter((name) => /^\d{4}-\d\d-\d\d$/.test(name)) : [];
    for (const date of dates.sort()) {
      const known = noted[date];
      if (known && known.stamp === index.stampOf(date)) {
        index.days.set(date, known.day);
        index.toNote[date] = known;
      } else await index.refresh(date);
    }
    return index;
  }

  private stampOf(date: IsoDate): string | undefined {
    const status = statSync(`${this.out}/${date}`, { throwIfNoEntry: false });
    return status && Date.now() - status.ctimeMs > SETTLED_MS ? `${status.ino} ${status.ctimeMs}` : undefined;
  }

  async refresh(date: IsoDate): Promise<void> {
    const stamp = this.stampOf(date);
    const day = await readDay(this.out, date);
    this.days.set(date, day);
    this.reread.add(date);
    delete this.toNote[date];
    if (stamp === undefined || day.problems) return;
    this.toNote[date] = { stamp, day };
    this.unnoted++;
  }

  /** A record that is about to be written. */
  assume(date: IsoDate, record: DayRecord): void {
    this.days.set(date, { ...this.on(date), record });
  }

  on(date: IsoDate): StoredDay {
    return this.days.get(date) ?? {};
  }

  /** The days that have a run, oldest first. */
  get dates(): IsoDate[] {
    return [...this.days].flatMap(([date, { latest, problems }]) => (latest || problems ? date : [])).sort();
  }

  /** Whether so many days were read that noting them is worth the writing. */
  get isWorthNoting(): boolean {
    return this.unnoted >= 20;
  }

  note(): Promise<void> {
    return writeNotes(this.out, 'store', this.toNote);
  }
}

import type { Closure } from '../calendar/calendars.js';
import type { IsoDate, Month } from '../calendar/date.js';
import { Indicators } from '../day/indicators.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import type { LoadedAnnex } from '../inputs/annex/read.js';
import type { Source } from '../inputs/files/source.js';
import type { Reading } from '../inputs/reading.js';
import type { Role } from './inputs.js';

export type DayFiles = ReadonlyMap<Role, readonly Source[]>;

/** Where one maturity's previous price came from. `name` is how the audit says it. */
export interface PriorOrigin {
  readonly kind: 'published' | 'supplied' | 'run';
  readonly name?: string;
}

/** Settlements of the day before, from B3 or from a stored run. */
export interface PriorLayer {
  readonly isPublished: boolean;
  readonly read: (reading: Reading) => Promise<readonly SettlementRecord[]>;
  /** Also asked of a maturity that it lacks. */
  readonly originOf: (ticker: string) => PriorOrigin;
  /** For the manifest: the run, as `2025-05-27/run-001`; B3's files; and the run's file that was read. */
  readonly run?: string;
  readonly files?: readonly string[];
  readonly input?: { readonly role: 'prior'; readonly file: string; readonly sha256: string };
}

/** What earlier days hand to this one. */
export interface EarlierDays {
  /** Best first. */
  readonly priors: readonly PriorLayer[];
  /** The day's own files may correct them. */
  readonly indicators?: Indicators;
}

/** A folder of annexes, or one annex that serves every month. */
export interface Annexes {
  readonly name: string;
  /** The month's own, or else the latest before it. */
  of(month: Month): Promise<Source | undefined>;
}

/** All that a folder, a stored run, a history, an inbox or a program offers for one day. `loadDay` chooses among it. */
export interface DaySources {
  readonly date: IsoDate;
  readonly files: DayFiles;
  /** The annexes that the user named. */
  readonly params?: Annexes;
  readonly packagedAnnexes: Annexes;
  /** An annex that was worked out and not read. It outranks all others. */
  readonly annex?: LoadedAnnex;
  /** B3's prices of the day itself, besides those among the files. */
  readonly finals?: readonly SettlementRecord[];
  /** Those that hold on every day, besides the day's own. */
  readonly closures?: readonly Closure[];
  /** Asked once the closures have told which day was the last. */
  readonly earlierDays?: (yesterday: IsoDate, reading: Reading) => Promise<EarlierDays>;
  /** These contracts, and those they depend on. */
  readonly only?: readonly string[];
}

import { join } from 'node:path';
import { ensure } from '../../base/collections.js';
import { Decimal } from '../../base/decimal.js';
import { Findings, InputError, type Problem, type Warning } from '../../base/problems.js';
import { calendarsOn, type Closure } from '../../calendar/calendars.js';
import { type IsoDate, type Month, monthOf } from '../../calendar/date.js';
import type { Annex } from '../../day/annex.js';
import { Catalogue } from '../../day/catalogue.js';
import type { Day, Prior } from '../../day/day.js';
import { type Indicator, Indicators } from '../../day/indicators.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { packaged } from '../../host/package.js';
import { loadAnnex } from '../../inputs/annex/read.js';
import { findDayFiles } from '../../inputs/day/files.js';
import { loadDay } from '../../inputs/day/load.js';
import { isFolder } from '../../inputs/files/folder.js';
import { readClosures } from '../../inputs/layouts/closures.js';
import type { NumberStyle, Reading } from '../../inputs/reading.js';
import { packedDay } from '../../outputs/html/reconciliation.js';
import { auditEntry } from '../../pricing/audit.js';
import { settle } from '../../pricing/settle.js';
import { compareDay, type ReconciliationRow } from '../../reconcile/compare.js';
import { priorOfRecords, publishedDay } from '../../reconcile/published-day.js';
import { NO_RULE } from '../../reconcile/row.js';

/** What every day of a replay shares. */
export interface ReplaySetup {
  readonly indicators: readonly Indicator[];
  readonly closures: readonly Closure[];
  readonly params?: string;
  readonly data?: string;
  readonly only?: readonly string[];
  readonly tolerance: Decimal;
  readonly numberStyle?: NumberStyle;
}

export interface DayTask {
  readonly date: IsoDate;
  readonly records: readonly SettlementRecord[];
  /** The previous trading day's, if they were supplied. */
  readonly previous?: readonly SettlementRecord[];
}

export interface ReplayedDay {
  readonly date: IsoDate;
  readonly rows: readonly ReconciliationRow[];
  /** The day's part of the report, compressed. */
  readonly packed: string;
  /** What was wrong with the day's market data, if it could not be run. */
  readonly problems: readonly Problem[];
  readonly warnings: readonly Warning[];
}

const BAD_INPUT = "the day's market data has errors";

export class DayReplayer {
  private readonly indicators = new Indicators();
  private readonly annexes = new Map<Month, Promise<Annex>>();

  constructor(private readonly setup: ReplaySetup) {
    for (const indicator of setup.indicators) this.indicators.set(indicator);
  }

  private annexOf(month: Month): Promise<Annex> {
    const { params = packaged('params'), numberStyle } = this.setup;
    return ensure(
      this.annexes,
      month,
      async () => (await loadAnnex(month, params, { findings: new Findings(), numberStyle })).annex,
    );
  }

  private async fromMarketData(
    folder: string,
    date: IsoDate,
    fallbackPrior: Map<string, Prior> | undefined,
    reading: Reading,
  ): Promise<Day> {
    const files = await findDayFiles(folder, {}, reading);
    const closures = [...this.setup.closures, ...(await readClosures(files.get('closures') ?? [], reading))];
    return (
      await loadDay(
        { date, files, closures, fallbackPrior, params: this.setup.params, history: this.indicators },
        reading,
      )
    ).day;
  }

  async replay({ date, records, previous }: DayTask): Promise<ReplayedDay> {
    const { closures, data, only, tolerance, numberStyle } = this.setup;
    const isAsked = ({ contract }: { contract: string }): boolean => only?.includes(contract) ?? true;
    const [annex, calendars] = [await this.annexOf(monthOf(date)), calendarsOn(date, closures)];
    const expiries = new Map(records.flatMap(({ ticker, expiry }) => (expiry ? [[ticker, expiry] as const] : [])));
    const catalogue = new Catalogue(date, calendars, annex.contracts, expiries);
    const prior = previous && priorOfRecords(previous, catalogue.dayBefore(closures));
    const folder = data !== undefined && (await isFolder(join(data, date))) ? join(data, date) : undefined;
    const findings = new Findings();
    try {
      const base = { catalogue, closures, annex, indicators: this.indicators };
      const day = folder
        ? await this.fromMarketData(folder, date, prior, { findings, numberStyle })
        : publishedDay(base, records, prior);
      const audit = settle(day, only).settlements.map((settlement) => auditEntry(day, settlement));
      const rows = compareDay({
        catalogue: day.catalogue,
        audit,
        records,
        tolerance,
        isFromPublished: !folder,
      }).filter(isAsked);
      return {
        date,
        rows,
        packed: packedDay(date, audit.filter(isAsked), rows),
        problems: [],
        warnings: findings.warnings,
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const rows = compareDay({ catalogue, audit: [], records, tolerance, isFromPublished: false })
        .filter(isAsked)
        .map((row) => (row.cause === NO_RULE ? row : { ...row, cause: BAD_INPUT }));
      return { date, rows, packed: packedDay(date, [], rows), problems: error.problems, warnings: [] };
    }
  }
}

/** Decimals cannot cross to a worker thread, so they travel as tagged text. */
export function freeze(value: ReplaySetup | DayTask): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    return Decimal.isDecimal(this[key]) ? { decimal: item } : item;
  });
}

export function thaw<T extends ReplaySetup | DayTask>(text: string): T {
  return JSON.parse(text, (_, item: { decimal?: string } | null) =>
    item?.decimal === undefined ? item : new Decimal(item.decimal),
  ) as T;
}

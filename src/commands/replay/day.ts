import { join } from 'node:path';
import { chooseAnnex } from '../../assembly/annex.js';
import { loadDay } from '../../assembly/load-day.js';
import { priorOfRecords, publishedDay } from '../../assembly/published-day.js';
import { settleDay } from '../../assembly/settle-day.js';
import type { Decimal } from '../../base/decimal.js';
import { Findings, InputError, type Problem, type Warning } from '../../base/problems.js';
import type { Closure } from '../../calendar/calendars.js';
import { type IsoDate, monthOf } from '../../calendar/date.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Day } from '../../day/day.js';
import type { Indicators } from '../../day/indicators.js';
import { isFolder } from '../../host/folders.js';
import { readingOf } from '../../inputs/options.js';
import type { NumberStyle, Reading } from '../../inputs/reading.js';
import { packDays, type PackedDays, type ShownDay, withTrails } from '../../outputs/html/reconciliation-days.js';
import { replayedPrices } from '../../outputs/replayed-price.js';
import type { PricedDay } from '../../pricing/engine/stages.js';
import { settle } from '../../pricing/settle.js';
import { compareDay, type ComparedDay } from '../../reconcile/compare.js';
import { settledPrice } from '../../reconcile/our-price.js';
import { type PublishedByTicker, publishedPrices } from '../../reconcile/published-price.js';
import { annexSources } from '../../sources/annexes.js';
import { findDayFiles } from '../../sources/folder.js';
import { catalogueOf, type HistoryDay, historySources } from '../../sources/history.js';
import { packAudit, type PackedAudit } from '../../store/replay-audit.js';

/** What every day of a replay shares. */
export interface ReplaySetup {
  readonly indicators: Indicators;
  readonly closures: readonly Closure[];
  readonly params?: string;
  readonly data?: string;
  readonly layouts?: string;
  readonly only?: readonly string[];
  readonly tolerance: Decimal;
  readonly numberStyle?: NumberStyle;
  readonly hasEveryTrail: boolean;
  readonly keepsAudit: boolean;
}

/** Days that are replayed, and packed for the page, together. */
export type Batch = readonly HistoryDay[];

interface Found {
  /** What was wrong with the market data of the days that could not be run. */
  readonly problems: Problem[];
  readonly warnings: Warning[];
  readonly audits: PackedAudit[];
}

export interface ReplayedBatch extends Found {
  readonly days: readonly ComparedDay[];
  readonly packed: PackedDays;
}

export class Replayer {
  private readonly annexes: ReturnType<typeof annexSources>;
  /** One day's prices are the next one's prior. */
  private last?: { readonly catalogue: Catalogue; readonly published: PublishedByTicker };

  constructor(private readonly setup: ReplaySetup) {
    this.annexes = annexSources(setup.params);
  }

  private async fromMarketData(folder: string, published: HistoryDay, reading: Reading): Promise<PricedDay> {
    const files = await findDayFiles(folder, { layouts: this.setup.layouts }, reading);
    const loaded = await loadDay({ ...historySources(published, files, this.setup), ...this.annexes }, reading);
    // A contract that was asked for need not be open on every day.
    return settleDay({ ...loaded, only: this.setup.only }).priced;
  }

  private async replayDay(history: HistoryDay, found: Found): Promise<ShownDay> {
    const { date, records, previous } = history;
    const { indicators, closures, data, only, tolerance, numberStyle, hasEveryTrail, keepsAudit } = this.setup;
    const { annex } = await chooseAnnex(monthOf(date), this.annexes, readingOf({ numberStyle }));
    const catalogue = catalogueOf({ date, records }, annex, closures);
    const { last } = this;
    const published = publishedPrices(records, catalogue);
    const yesterday = catalogue.dayBefore(closures, last?.catalogue);
    const prior =
      previous && priorOfRecords(previous, yesterday, yesterday === last?.catalogue ? last.published : undefined);
    this.last = { catalogue, published };
    const fromPrices = (): Day =>
      publishedDay({ catalogue, closures, annex, indicators }, records, prior, published);
    const folder = data !== undefined && (await isFolder(join(data, date))) ? join(data, date) : undefined;
    const findings = new Findings();
    try {
      const { ledger, settlements } = folder
        ? await this.fromMarketData(folder, history, { findings, numberStyle })
        : settle(fromPrices(), only);
      const { day } = ledger;
      const ours = settlements.map((settlement) => settledPrice(day, settlement));
      const compared = compareDay({
        day,
        ours,
        records,
        tolerance,
        only,
        fromB3: folder ? undefined : { published, ledger },
      });
      found.warnings.push(...findings.warnings);
      if (keepsAudit) found.audits.push(packAudit(date, replayedPrices(compared.rows, ours, records)));
      return withTrails(compared, ours, hasEveryTrail);
    } catch (error) {
      if (!(error instanceof InputError) || !folder) throw error;
      found.problems.push(...error.problems);
      return withTrails(
        compareDay({ day: fromPrices(), ours: [], records, tolerance, only, whyAbsent: 'bad-input' }),
        [],
        false,
      );
    }
  }

  async replay(batch: Batch, onDay?: (date: IsoDate) => void): Promise<ReplayedBatch> {
    const found: Found = { problems: [], warnings: [], audits: [] };
    const days: ShownDay[] = [];
    for (const day of batch) {
      days.push(await this.replayDay(day, found));
      onDay?.(day.date);
    }
    return { ...found, packed: packDays(days), days: days.map(({ compared }) => compared) };
  }
}

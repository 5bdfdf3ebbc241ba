import { join } from 'node:path';
import { loadDay } from '../../assembly/load-day.js';
import { priorOfRecords, publishedDay } from '../../assembly/published-day.js';
import { ensure } from '../../base/collections.js';
import type { Decimal } from '../../base/decimal.js';
import { Findings, InputError, type Problem, type Warning } from '../../base/problems.js';
import type { Closure } from '../../calendar/calendars.js';
import { type IsoDate, type Month, monthOf } from '../../calendar/date.js';
import type { Annex } from '../../day/annex.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { Day, Prior } from '../../day/day.js';
import type { Indicators } from '../../day/indicators.js';
import { isFolder } from '../../host/folders.js';
import { packaged } from '../../host/package.js';
import { emptyAnnex, type LoadedAnnex, readAnnex } from '../../inputs/annex/read.js';
import { findDayFiles } from '../../inputs/day/files.js';
import { readClosures } from '../../inputs/layouts/closures.js';
import type { NumberStyle, Reading } from '../../inputs/reading.js';
import { packDays, type PackedDays, type ShownDay, withTrails } from '../../outputs/html/reconciliation-days.js';
import { settle } from '../../pricing/settle.js';
import { compareDay, type ComparedDay } from '../../reconcile/compare.js';
import { settledPrice } from '../../reconcile/our-price.js';
import { type PublishedByTicker, publishedPrices } from '../../reconcile/published-price.js';
import { annexPathFor, openAnnex } from '../../sources/annexes.js';
import { catalogueOf, type HistoryDay } from '../../sources/history.js';

/** What every day of a replay shares. */
export interface ReplaySetup {
  readonly indicators: Indicators;
  readonly closures: readonly Closure[];
  readonly params?: string;
  readonly data?: string;
  readonly only?: readonly string[];
  readonly tolerance: Decimal;
  readonly numberStyle?: NumberStyle;
  readonly hasEveryTrail: boolean;
}

/** Days that are replayed, and packed for the page, together. */
export type Batch = readonly HistoryDay[];

interface Found {
  /** What was wrong with the market data of the days that could not be run. */
  readonly problems: Problem[];
  readonly warnings: Warning[];
}

export interface ReplayedBatch extends Found {
  readonly days: readonly ComparedDay[];
  readonly packed: PackedDays;
}

const BAD_INPUT = "the day's market data has errors";

export class Replayer {
  private readonly annexes = new Map<Month, Promise<Annex>>();
  /** One file may serve for years. */
  private readonly annexFiles = new Map<string, Promise<LoadedAnnex>>();
  /** One day's prices are the next one's prior. */
  private last?: { readonly catalogue: Catalogue; readonly published: PublishedByTicker };

  constructor(private readonly setup: ReplaySetup) {}

  private annexOf(month: Month): Promise<Annex> {
    const { params = packaged('params'), numberStyle } = this.setup;
    return ensure(this.annexes, month, async () => {
      const path = await annexPathFor(month, params);
      if (path === undefined) return emptyAnnex(month).annex;
      return (
        await ensure(this.annexFiles, path, async () =>
          readAnnex(await openAnnex(path), { findings: new Findings(), numberStyle }),
        )
      ).annex;
    });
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
        { date, files, closures, fallbackPrior, params: this.setup.params, history: this.setup.indicators },
        reading,
      )
    ).day;
  }

  private async replayDay({ date, records, previous }: HistoryDay, found: Found): Promise<ShownDay> {
    const { indicators, closures, data, only, tolerance, numberStyle, hasEveryTrail } = this.setup;
    const annex = await this.annexOf(monthOf(date));
    const catalogue = catalogueOf({ date, records }, annex, closures);
    const [{ last }, published] = [this, publishedPrices(records, catalogue)];
    const yesterday = catalogue.dayBefore(closures, last?.catalogue);
    const prior =
      previous && priorOfRecords(previous, yesterday, yesterday === last?.catalogue ? last.published : undefined);
    this.last = { catalogue, published };
    const fromPrices = (): Day =>
      publishedDay({ catalogue, closures, annex, indicators }, records, prior, published);
    const folder = data !== undefined && (await isFolder(join(data, date))) ? join(data, date) : undefined;
    const findings = new Findings();
    try {
      const day = folder
        ? await this.fromMarketData(folder, date, prior, { findings, numberStyle })
        : fromPrices();
      const { ledger, settlements } = settle(day, only);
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
      return withTrails(compared, ours, hasEveryTrail);
    } catch (error) {
      if (!(error instanceof InputError) || !folder) throw error;
      found.problems.push(...error.problems);
      return withTrails(
        compareDay({ day: fromPrices(), ours: [], records, tolerance, only, whyAbsent: BAD_INPUT }),
        [],
        false,
      );
    }
  }

  async replay(batch: Batch, onDay?: (date: IsoDate) => void): Promise<ReplayedBatch> {
    const found: Found = { problems: [], warnings: [] };
    const days: ShownDay[] = [];
    for (const day of batch) {
      days.push(await this.replayDay(day, found));
      onDay?.(day.date);
    }
    return { ...found, packed: packDays(days), days: days.map(({ compared }) => compared) };
  }
}

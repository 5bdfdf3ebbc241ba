import { Decimal } from '../base/decimal.js';
import type { Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { Catalogue } from '../day/catalogue.js';
import type { AuditEntry } from '../pricing/audit.js';
import { auditIfReadable } from '../store/run.js';
import { latestRun, type StoredRun } from '../store/runs.js';

export interface StaleDay {
  readonly run: StoredRun;
  /** Those whose prior is in doubt. Absent if the run cannot be read. */
  readonly tickers?: readonly string[];
}

const differs = (a?: string, b?: string): boolean => (a && b ? !new Decimal(a).eq(b) : a !== b);

/** The maturities of a day whose previous price is ours, and is not the one in this audit of the day before. */
export function restingOnOthers(day: readonly AuditEntry[], dayBefore: readonly AuditEntry[]): string[] {
  const now = new Map(dayBefore.map(({ ticker, settlement }) => [ticker, settlement]));
  return day
    .filter(
      ({ ticker, previous, prior_from: from }) =>
        from !== 'published' && now.has(ticker) && differs(now.get(ticker), previous),
    )
    .map(({ ticker }) => ticker);
}

/**
 * The stored days that rest on other prices than these: the next one, if its prior differs, and each day that follows
 * a stale one. A day that took B3's prices as its prior ends the chain.
 */
export async function staleDays(
  { date, calendars }: Catalogue,
  audit: readonly AuditEntry[],
  out: string,
): Promise<StaleDay[]> {
  const stale: StaleDay[] = [];
  for (let run = await latestRun(out, calendars.trading.next(date)); run;) {
    const later = await auditIfReadable(run);
    const ours = later?.filter(({ prior_from: from }) => from !== 'published').map(({ ticker }) => ticker);
    const tickers = later && stale.length === 0 ? restingOnOthers(later, audit) : ours;
    if (tickers?.length === 0) break;
    stale.push({ run, tickers });
    run = await latestRun(out, calendars.trading.next(run.date));
  }
  return stale;
}

export function staleWarnings([first, ...later]: readonly StaleDay[]): Warning[] {
  if (!first) return [];
  const { run, tickers } = first;
  const why = tickers
    ? `was built on other prices of ${listed(tickers)}`
    : 'cannot be read, and may have been built on other prices';
  const which = later.length > 0 ? ` (${listed(later.map((day) => day.run.date))})` : '';
  return [
    {
      code: 'later-day-stale',
      message: `${run.folder} ${why}; run ${run.date} and the days after it again${which}`,
    },
  ];
}

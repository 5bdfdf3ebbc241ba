import { groupBy } from '../base/collections.js';
import { describePlace, type Findings, type Warning } from '../base/problems.js';
import { count, listed } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { MissingInput } from '../curves/price-view.js';
import type { Series } from '../options/series.js';

export type ListingRow = Readonly<Partial<Record<string, string>>>;

/** A command's CSV: its columns, and rows of text by column. */
export interface Listing {
  readonly columns: readonly string[];
  /** The columns that hold numbers. */
  readonly numeric: readonly string[];
  readonly rows: readonly ListingRow[];
  readonly warnings: readonly Warning[];
  /** Of a listing of options: the series whose rows have no figures, grouped by reason. */
  readonly unpriced?: readonly UnpricedSeries[];
}

export interface UnpricedSeries {
  readonly tickers: readonly string[];
  readonly reason: string;
  /** The reason, with the count of series and the first one's file and line. */
  readonly message: string;
}

function unpricedGroup(reason: string, group: readonly Series[]): UnpricedSeries {
  const tickers = group.map(({ ticker }) => ticker);
  const subject = group.length > 1 ? 'are unpriced, as each' : 'is unpriced, as it';
  const message = `${describePlace(group[0]?.place ?? {})}: ${count(group.length, 'series', 'series')} ${subject} ${reason} (${listed(tickers, 3)})`;
  return { tickers, reason, message };
}

/** A row for each series. One that cannot be priced keeps its row, with only the cells that say which option it is. */
export function seriesRows(
  all: readonly Series[],
  date: IsoDate,
  findings: Findings,
  figures: (series: Series) => ListingRow,
): Required<Pick<Listing, 'rows' | 'unpriced'>> {
  findings.throwIfProblems();
  const failures: { reason: string; series: Series }[] = [];
  const rows = all.map((series) => {
    const { ticker, contract, type, strike, expiry } = series;
    const identity = { ticker, contract: contract.code, type, strike: strike.toFixed(), expiry };
    try {
      if (expiry < date) throw new MissingInput([], `expired on ${expiry}`);
      return { ...identity, ...figures(series) };
    } catch (error) {
      if (!(error instanceof MissingInput)) throw error;
      failures.push({ reason: error.message, series });
      return identity;
    }
  });
  const unpriced = [...groupBy(failures, ({ reason }) => reason)].map(([reason, group]) =>
    unpricedGroup(
      reason,
      group.map(({ series }) => series),
    ),
  );
  return { rows, unpriced };
}

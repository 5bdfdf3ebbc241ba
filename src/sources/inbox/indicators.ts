import { unique } from '../../base/collections.js';
import { Findings } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import { type Indicator, indicatorLabel } from '../../day/indicators.js';
import { joinFigures } from '../../inputs/day/agreement.js';
import { readIndicators } from '../../inputs/day/indicators.js';
import type { Reading } from '../../inputs/reading.js';
import { joinVersions, type Version, versionOf } from './corrections.js';
import { type Found, type Inbox, sourcesOf } from './inbox.js';

/** The dates whose figures a day may read. */
export interface Lookback {
  /** Oldest first, through the day itself. */
  readonly dates: readonly IsoDate[];
  readonly keyedSince: IsoDate;
  /** A correction dated from here on is reported by this day; an earlier one, by its own. */
  readonly newsSince: IsoDate;
}

/** The outside figures in an inbox. */
export class InboxIndicators {
  /** The last day's files, since the next day reads nearly the same ones. */
  private kept = new Map<Found, Version<Indicator>>();

  constructor(private readonly inbox: Inbox) {}

  private async read(found: Found, reading: Reading): Promise<Version<Indicator>> {
    const sources = await sourcesOf(found);
    const findings = new Findings();
    const figures = (await readIndicators(sources, { ...reading, findings })).all();
    findings.throwIfProblems();
    return versionOf(
      found,
      sources,
      new Map(
        figures.map((each) => [
          indicatorLabel(each.name, each.date, each.key),
          { ...each, source: found.file.key },
        ]),
      ),
    );
  }

  async within(
    { dates, keyedSince, newsSince }: Lookback,
    reading: Reading,
  ): Promise<{ figures: Indicator[]; found: Found[] }> {
    const found = unique(
      dates.flatMap((date) =>
        this.inbox.find('indicators', date).filter(({ isKeyed }) => !isKeyed || date >= keyedSince),
      ),
    );
    const read = new Map<Found, Version<Indicator>>();
    for (const each of found) read.set(each, this.kept.get(each) ?? (await this.read(each, reading)));
    this.kept = read;

    const wanted = new Set(dates);
    const isWanted = ({ date, key }: Indicator): boolean => wanted.has(date) && (!key || date >= keyedSince);
    const versions = [...read.values()].map((version) => ({
      ...version,
      items: new Map([...version.items].filter(([, figure]) => isWanted(figure))),
    }));
    const joining = { join: joinFigures, isNews: ({ date }: Indicator) => date >= newsSince };
    return {
      figures: [...joinVersions(versions, joining, reading.findings).values()].map(({ item }) => item),
      found,
    };
  }
}

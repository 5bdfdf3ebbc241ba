// The indicators of a day of the inbox: those in its files, and those of the stored runs that it has lost to pruning.
import { HISTORY_DAYS, KEYED_HISTORY_DAYS } from '../../assembly/kept-tables.js';
import { addDays } from '../../calendar/date.js';
import { type Indicator, indicatorLabel, Indicators } from '../../day/indicators.js';
import type { Reading } from '../../inputs/reading.js';
import type { Run } from '../../store/run.js';
import { keptIndicators } from '../stored-run.js';
import { type Found, type Inbox, wasReadBy } from './inbox.js';
import type { InboxDay, OpenInbox } from './open.js';

const labelOf = ({ name, date, key }: Indicator): string => indicatorLabel(name, date, key);

/** A kept figure serves once its file, and the market data of its date, have been pruned. Any other was withdrawn. */
function isPruned({ date, source }: Indicator, inbox: Inbox): boolean {
  return !inbox.hasMarketFiles(date) && (source === undefined || !inbox.contains(source));
}

/** Pruning a day's folder does not bring back a figure that a file in it corrected. */
function isPrunedCorrection({ date, source }: Indicator, inbox: Inbox, run: Run): boolean {
  const others = source !== undefined && inbox.lostFolderOf(source) ? inbox.find('indicators', date) : [];
  return others.length > 0 && others.every((found) => wasReadBy(run, found));
}

/** A file that starts no later than a gone one, and gives figures that it gave, is that file renamed or replaced. */
function wasReplaced(figure: Indicator, given: readonly Indicator[], inbox: Inbox): boolean {
  const { name, date, key, source } = figure;
  return (
    source !== undefined &&
    !inbox.lostFolderOf(source) &&
    given.some((each) => each.source === source && each.name === name && each.key === key && each.date < date)
  );
}

export async function indicatorsOf(
  { inbox, indicators: files }: OpenInbox,
  { date, yesterday, copy, dayBefore }: InboxDay,
  reading: Reading,
): Promise<{ indicators: Indicators; found: Found[] }> {
  const since = addDays(date, -HISTORY_DAYS);
  const dates = inbox.datesOf('indicators').filter((each) => each >= since && each <= date);
  const lookback = { dates, keyedSince: addDays(date, -KEYED_HISTORY_DAYS), newsSince: yesterday };
  const { figures, found } = await files.within(lookback, reading);
  const sourceOf = new Map(figures.map((figure) => [labelOf(figure), figure.source]));

  const pruned = new Indicators();
  const corrections: Indicator[] = [];
  for (const run of [dayBefore, copy].filter((each) => each !== undefined)) {
    const kept = (await keptIndicators(run, reading))?.all() ?? [];
    const newFiles = new Set(found.filter((each) => !wasReadBy(run, each)).map(({ file }) => file.key));
    const givenAnew = kept.filter((figure) => newFiles.has(sourceOf.get(labelOf(figure)) ?? ''));
    for (const figure of kept) {
      if (isPruned(figure, inbox) && !wasReplaced(figure, givenAnew, inbox)) pruned.set(figure);
      if (isPrunedCorrection(figure, inbox, run)) corrections.push(figure);
    }
  }
  const indicators = new Indicators(pruned);
  for (const figure of [...figures, ...corrections]) indicators.set(figure);
  return { indicators, found };
}

import type { LoadedDay } from '../../assembly/load-day.js';
import type { SettledDay } from '../../assembly/settle-day.js';
import { unique } from '../../base/collections.js';
import { InputError, refuse } from '../../base/problems.js';
import { didYouMean, listed, quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { INDICATOR_KEYS } from '../../day/indicator-names.js';
import { type Indicator, type IndicatorName, Indicators } from '../../day/indicators.js';
import { readIndicators } from '../../inputs/day/indicators.js';
import { sourceOfContent } from '../../inputs/files/source.js';
import { dateOption, readingOf, typedNumber } from '../../inputs/options.js';
import { toCsv } from '../../outputs/csv.js';
import type { Assignment } from './words.js';

export interface IndicatorChange extends Indicator {
  readonly file: string;
  /** If not, `date` is the trade date for now. */
  readonly isDated: boolean;
}

/** `NAME[:KEY][@DATE]=VALUE`. It goes through the reader of indicators, so it gets the checks of a row in a file. */
export async function parseIndicator(
  { name: written, value, file }: Assignment,
  today: IsoDate,
): Promise<IndicatorChange> {
  const [, name = '', key = '', date] = /^([^:@]*)(?::([^@]*))?(?:@(.*))?$/.exec(written.toUpperCase()) ?? [];
  const kind =
    INDICATOR_KEYS.get(name) ??
    refuse(
      `${quoted(name)} is not an indicator${didYouMean(name, [...INDICATOR_KEYS.keys()])}; docs/inputs.md lists them`,
      { file },
    );
  if (kind !== 'none' && !key)
    refuse(`${name} needs a key; write it as ${name}:${kind.toUpperCase()}=${value}`, { file });
  const row = {
    date: date === undefined ? today : dateOption(date, '--indicator'),
    name,
    key,
    value: typedNumber(value)?.toFixed() ?? value,
  };
  const reading = readingOf({ numberStyle: 'en' });
  const source = sourceOfContent(
    'indicators.csv',
    toCsv({ columns: Object.keys(row), numeric: ['value'], rows: [row] }),
  );
  const [indicator] = (await readIndicators([source], reading)).all();
  if (!indicator) throw new InputError(reading.findings.problems.map(({ message }) => ({ file, message })));
  return { ...indicator, file, isDated: date !== undefined };
}

function askedFor({ priced }: SettledDay): IndicatorName[] {
  return priced.settlements.flatMap(({ indicators, absentIndicators, missingIndicators = [] }) => [
    ...indicators,
    ...absentIndicators,
    ...missingIndicators,
  ]);
}

/** Without a date, it is the latest figure of that name which a price asked for: DOL reads yesterday's PTAX. */
export function datedIndicator(change: IndicatorChange, settled: SettledDay): Indicator {
  const { name, key, value, file, isDated } = change;
  const asked = askedFor(settled).filter((each) => each.name === name);
  const keys = unique(
    [...asked, ...settled.day.indicators.all().filter((each) => each.name === name)].map((each) => each.key),
  );
  if (keys.length > 0 && !keys.includes(key))
    refuse(`the day has no ${name} of ${key}${didYouMean(key, keys)}; its keys are ${listed(keys)}`, { file });
  const dates = isDated ? [] : asked.filter((each) => each.key === key).map(({ date }) => date);
  return { name, key, value, date: dates.sort().at(-1) ?? change.date };
}

export function withIndicators(loaded: LoadedDay, changed: readonly Indicator[]): LoadedDay {
  const indicators = new Indicators(loaded.day.indicators);
  for (const indicator of changed) indicators.set(indicator);
  return { ...loaded, day: { ...loaded.day, indicators } };
}

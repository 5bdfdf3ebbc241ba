// Which of the central bank's series a file holds. Its service's replies do not say, and several series pass for the
// ones that we need, so the name is asked first and the figures must then bear it out.
import { unique } from '../../base/collections.js';
import type { Decimal } from '../../base/decimal.js';
import { type Place, refuse } from '../../base/problems.js';
import { calendarsOn } from '../../calendar/calendars.js';
import { type IsoDate, isWeekday } from '../../calendar/date.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';

export const SGS_SERIES = { PTAX: '1', CDI: '4389', SELIC: '1178' } as const;
export type SeriesName = keyof typeof SGS_SERIES;
const NAMES = Object.keys(SGS_SERIES) as SeriesName[];

const CURES: Readonly<Record<SeriesName, string>> = {
  PTAX: "download series 1, the dollar's selling rate",
  CDI: "download series 4389, the day's annual rate",
  SELIC: "download series 1178, the day's annual rate",
};

/** Series that would pass for one of those. */
const LOOKALIKES: Readonly<Record<string, string>> = {
  12: `CDI per day; ${CURES.CDI}`,
  11: `Selic per day; ${CURES.SELIC}`,
  432: `the Selic target; ${CURES.SELIC}`,
  4189: `Selic by month; ${CURES.SELIC}`,
  4392: `CDI by month; ${CURES.CDI}`,
  10813: `PTAX's buying rate; ${CURES.PTAX}`,
  21619: `the euro; ${CURES.PTAX}`,
  21620: `the euro; ${CURES.PTAX}`,
  433: "the IPCA's monthly change; download the index from IBGE (table 1737, variable 2266)",
};

/** Words in a file's name that say that it holds another series. */
const OTHER_SERIES: readonly (readonly [words: RegExp, what: string])[] = [
  [/compra|buy|\bbid\b/, 'the buying rate'],
  [/meta\b|\bmeta(?=selic)|target/, 'the Selic target'],
  [/euro|libra|iene|\b(eur|gbp|jpy|chf|cad|aud|dkk|nok|sek)\b/, "another currency's rate"],
  [/\b(media|average|acum\w*|expectativas?|focus)\b/, 'an average, a total or a forecast'],
];

/** B3's calendar of business days is known to be right from then on. */
const CALENDAR_SINCE = '2014-01-01';
/** So many figures that look like another series' are no accident. */
const ENOUGH = 5;

export function nameOfSeries(series: string): SeriesName | undefined {
  return NAMES.find((name) => SGS_SERIES[name] === series);
}

export function whyNot(series: string): string {
  return `series ${series} is ${LOOKALIKES[series] ?? 'not one that is read; download 1 (PTAX), 4389 (CDI) or 1178 (Selic)'}`;
}

/** `bcdata.sgs.4389.csv` or `cdi.csv`. */
export function seriesNamedBy({ name: file, base }: Source): SeriesName {
  const words = base
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, ' ');
  // A bare number of one or two digits may be part of a date.
  const numbers: string[] = words.match(/\d{3,}/g) ?? [];
  const series = /sgs ?(\d{1,5})(?!\d)/.exec(words)?.[1] ?? numbers.find((number) => number in LOOKALIKES);
  if (series) return nameOfSeries(series) ?? refuse(whyNot(series), { file });
  const [name, another] = unique([
    ...NAMES.filter((each) => words.includes(each.toLowerCase())),
    ...numbers.flatMap((number) => nameOfSeries(number) ?? []),
  ]);
  if (another) refuse(`it holds one series, but its name means both ${name} and ${another}; rename it`, { file });
  if (!name)
    refuse(
      'the file does not say which series it holds; put ptax, cdi or selic in its name (series 1, 4389 and 1178)',
      { file },
    );
  const other = OTHER_SERIES.find(([pattern]) => pattern.test(words))?.[1];
  if (other) refuse(`its name says that it holds ${other}; ${CURES[name]}, or rename it if it is that`, { file });
  return name;
}

export interface Figure {
  readonly date: IsoDate;
  readonly value: Decimal;
  readonly place: Place;
}

function onClosedDay(figures: readonly Figure[], { closures }: Reading): Figure | undefined {
  const recent = figures.filter(({ date }) => date >= CALENDAR_SINCE);
  const last = recent.reduce((latest, { date }) => (date > latest ? date : latest), CALENDAR_SINCE);
  const { business } = calendarsOn(last, closures);
  return recent.find(({ date }) => !isWeekday(date)) ?? recent.find(({ date }) => !business.isOpen(date));
}

/** Refuses figures that cannot be of the series that the file is named for. */
export function checkSeries(name: SeriesName, figures: readonly Figure[], file: string, reading: Reading): void {
  const cure = CURES[name];
  if (figures.length > 1 && figures.every(({ date }) => date.endsWith('-01')))
    refuse(`every figure is dated the 1st, so this is a monthly series; ${cure}`, { file });
  const closed = onClosedDay(figures, reading);
  if (closed) {
    const what = name === 'PTAX' ? 'another series, or one with its gaps filled' : 'the Selic target (series 432)';
    refuse(
      `it has a figure for ${closed.date}, which is not a business day, so it is not ${name} but probably ${what}; ${cure}`,
      closed.place,
    );
  }
  if (figures.length < ENOUGH) return;
  // The rates have two decimals, and PTAX has four. A rate per day has six, and is refused by its size.
  const longer = figures.filter(({ value }) => value.gt(1) && [3, 4].includes(value.decimalPlaces())).length;
  if (name !== 'PTAX' && longer > figures.length / 2)
    refuse(`its figures have the four decimals of an exchange rate, so it is not ${name}; ${cure}`, { file });
  if (name === 'PTAX' && figures.every(({ value }) => value.decimalPlaces() <= 2))
    refuse(`its figures have two decimals, so they are an interest rate, or were rounded; ${cure}`, { file });
  // The target moves in quarter points, and the day's rate has stood a tenth below it for years.
  if (name !== 'PTAX' && figures.every(({ value }) => value.mod('0.25').isZero()))
    reading.findings.warn(
      'doubtful-series',
      `${file}: every figure is a multiple of 0.25, as the Selic target's are; if it holds the target, ${cure}`,
    );
}

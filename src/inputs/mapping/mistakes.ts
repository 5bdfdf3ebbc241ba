import type * as v from 'valibot';
import { didYouMean, quoted } from '../../base/wording.js';
import { columnNames, MAPPED_INPUTS, UNDATED_INPUTS } from './inputs.js';
import { type Entry, keysUnder } from './schema.js';
import { formatMistake, isZone } from './times.js';

/** Told the path of a mistake inside its entry, and what it is. */
type Complain = (path: readonly string[], message: string) => void;

const YES_OR_NO = ['yes', 'no', 'true', 'false'];

/** The columns that take one of a few words. */
const CHOICES: Readonly<Partial<Record<string, readonly string[]>>> = {
  phase: ['regular', 'call'],
  side: ['bid', 'ask', 'buy', 'sell'],
  direct: YES_OR_NO,
  cancelled: YES_OR_NO,
  calendar: ['business', 'trading'],
  status: ['closed', 'open'],
};

function nearestOrAll(word: string, known: readonly string[], plural: string): string {
  return didYouMean(word, known) || `; the ${plural} are ${known.join(', ')}`;
}

/** What the schema found, in words. */
export function describeIssue(issue: v.BaseIssue<unknown>, path: readonly unknown[]): string {
  const key = String(path.at(-1));
  if (issue.expected === 'never')
    return `${quoted(key)} is not a key of a layout${nearestOrAll(key, keysUnder(path.at(-2)), 'keys here')}`;
  if (issue.input === undefined) return `${key} is missing; add it`;
  if (typeof issue.input !== 'string') return issue.message;
  return key === 'input' && path.length === 2
    ? `${quoted(issue.input)} is not an input${nearestOrAll(issue.input, MAPPED_INPUTS, 'inputs')}`
    : `${issue.message}, not ${quoted(issue.input)}`;
}

function checkColumns({ input, columns = {}, values = {} }: Entry, complain: Complain): void {
  const known = columnNames(input);
  for (const [key, byColumn] of Object.entries({ columns, values })) {
    for (const column of Object.keys(byColumn).filter((each) => !known.includes(each))) {
      const hint =
        key === 'columns' && known.includes(columns[column] ?? '')
          ? `; put our name first, as in ${columns[column]}: ${column}`
          : nearestOrAll(column, known, 'columns');
      complain([key, column], `${quoted(column)} is not a column of ${input}${hint}`);
    }
  }
}

function checkValues({ values = {} }: Entry, complain: Complain): void {
  for (const [column, meanings] of Object.entries(values)) {
    const choices = CHOICES[column];
    for (const [written, meaning] of Object.entries(meanings))
      if (choices && meaning !== '' && meaning !== '*' && !choices.includes(meaning.toLowerCase()))
        complain(
          ['values', column, written],
          `${quoted(meaning)} is not a value of ${column}${nearestOrAll(meaning, choices, 'values')}`,
        );
  }
}

function checkTickers({ input, ticker, tickers = {}, columns = {} }: Entry, complain: Complain): void {
  for (const [pattern, replacement] of Object.entries(tickers)) {
    if (replacement === '') complain(['tickers', pattern], `${quoted(pattern)} has no ticker; add one`);
    else if (pattern.includes('*') !== replacement.includes('*'))
      complain(
        ['tickers', pattern],
        `${quoted(pattern)} and ${quoted(replacement)} need one star each, or none, as in "OD* Comdty": "DI1*"`,
      );
  }
  if (ticker === undefined) return;
  if (!columnNames(input).includes('ticker')) complain(['ticker'], `${input} has no ticker; remove this key`);
  else if (columns.ticker !== undefined)
    complain(['ticker'], 'the entry has both a fixed ticker and a ticker column; keep one');
}

function checkTimes({ input, time, date, other_days: otherDays }: Entry, complain: Complain): void {
  if (time?.zone !== undefined && !isZone(time.zone))
    complain(['time', 'zone'], `${quoted(time.zone)} is not a time zone; write UTC, UTC-3 or America/Sao_Paulo`);
  for (const kind of ['time', 'date'] as const) {
    const format = { time, date }[kind]?.format;
    const mistake = format === undefined ? undefined : formatMistake(format, kind);
    if (mistake) complain([kind, 'format'], mistake);
  }
  if (otherDays === 'skip' && UNDATED_INPUTS.includes(input))
    complain(['other_days'], `the rows of ${input} are not of one trading day; remove this key`);
}

/** The mistakes that the schema cannot see, because one key depends on another. */
export function checkEntry(entry: Entry, complain: Complain): void {
  for (const check of [checkColumns, checkValues, checkTickers, checkTimes]) check(entry, complain);
  if ([entry.files].flat().some((pattern) => /[/\\]/.test(pattern)))
    complain(['files'], "a pattern is matched against a file's name alone; leave out the folder");
}

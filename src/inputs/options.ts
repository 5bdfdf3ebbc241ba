import { Decimal } from '../base/decimal.js';
import { Findings, InputError, refuse, type Warning } from '../base/problems.js';
import { didYouMean, quoted } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import type { Catalogue } from '../day/catalogue.js';
import { CALLBACK, oneOf, type OptionTypes, REQUIRED_TEXT, TEXT } from './option-types.js';
import type { NumberStyle, Reading } from './reading.js';
import { parseDate } from './table/moments.js';
import { plainNumber, styleWithDecimals } from './table/numbers.js';

export const DEFAULT_OUT = 'out';

export interface ReadingOptions {
  /** How to read a file in which nothing tells a decimal mark from a thousands separator. */
  readonly numberStyle?: NumberStyle;
  /** Called during long work, with the fraction done where it is known. */
  readonly onProgress?: (label: string, done?: number) => void;
}

export interface StoredRunOptions {
  readonly date: string;
  /** The folder of results; `out` by default. */
  readonly out?: string;
  /** `run-002` or `2`; the latest by default. */
  readonly run?: string;
}

export const READING_OPTIONS: OptionTypes<ReadingOptions> = {
  numberStyle: oneOf('br', 'en'),
  onProgress: CALLBACK,
};
export const STORED_RUN_OPTIONS: OptionTypes<StoredRunOptions> = { date: REQUIRED_TEXT, out: TEXT, run: TEXT };

export function readingOf({ numberStyle, onProgress }: ReadingOptions): Reading {
  return { findings: new Findings(), numberStyle, onProgress };
}

export function dateOption(text: string, flag = '--date'): IsoDate {
  const date = parseDate(text);
  return date && date >= '2000' && date < '2100'
    ? date
    : refuse(`${flag} ${quoted(text)} is not a date of this century; write YYYY-MM-DD`);
}

/** A number that is not negative, with either decimal mark. */
export function numberOption(text: string | undefined, flag: string): Decimal | undefined {
  if (text === undefined) return undefined;
  return /^\d+([.,]\d+)?$/.test(text)
    ? new Decimal(text.replace(',', '.'))
    : refuse(`${flag} ${quoted(text)} is not a size; write it as 0.002, with no sign`);
}

export function refuseIfStrict(warnings: readonly Warning[], strict = false): void {
  const open = strict ? warnings.filter(({ accepted }) => !accepted) : [];
  if (open.length > 0)
    throw new InputError(open.map(({ code, message }) => ({ message: `${message} [${code}, under --strict]` })));
}

/** One code of `--only`. */
export function contractOption(written: string, catalogue: Catalogue): string {
  const code = written.trim().toUpperCase();
  return catalogue.contract(code)
    ? code
    : refuse(
        `--only ${code} is not a contract with a rule${didYouMean(code, catalogue.codes)}; write codes such as DI1,DOL`,
      );
}

/** An empty `--only`, as from an unset variable, would select nothing and so pass every check. */
export function contractsOption(only: readonly string[]): readonly string[] {
  return only.length > 0 ? only : refuse('--only names no contract; write codes such as DI1,DOL');
}

/** A number as a person types it, in which a lone point or comma is the decimal mark. */
export function typedNumber(text: string): Decimal | undefined {
  const number = plainNumber(text, styleWithDecimals(text)) ?? plainNumber(text, 'en') ?? plainNumber(text, 'br');
  return number === undefined ? undefined : new Decimal(number);
}

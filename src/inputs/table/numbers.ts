import { Decimal } from '../../base/decimal.js';
import type { NumberStyle } from '../reading.js';

const SHAPES: Readonly<Record<NumberStyle, RegExp>> = {
  en: /^-?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2})?$/i,
  br: /^-?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?|,\d+)(?:e[-+]?\d{1,2})?$/i,
};

/** Without what people type around a number: a currency or percent sign, a plus, spaces between thousands. */
function bare(text: string): string {
  if (/^[\d.,]*$/.test(text)) return text;
  return text
    .replace(/^[\u2212\u2013]/, '-')
    .replace(/^(-?)(?:R|US)?\$\s*|^\+|\s*%$/g, '$1')
    .replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, '');
}

/**
 * A double holds 15 digits, so a program that prints more writes 13.16 as 13.159999999999998. A figure that is long
 * in its own right is left whole.
 */
function withoutNoise(number: string): string {
  if (number.length <= 16) return number;
  const value = new Decimal(number);
  const rounded = value.toSignificantDigits(15);
  return value.sd() > 15 && value.decimalPlaces() > 7 && rounded.sd() <= 12 ? rounded.toFixed() : number;
}

/** The number as decimal.js reads it, or nothing if the text is not a number in this style. */
export function plainNumber(text: string, style: NumberStyle): string | undefined {
  if (style === 'en' && text.length <= 16 && /^\d+(?:\.\d+)?$/.test(text)) return text;
  const number = bare(text);
  if (!SHAPES[style].test(number)) return undefined;
  // No program groups the thousands before an exponent: `1.000E+03` has a decimal point.
  if (/e/i.test(number) && number.includes(style === 'en' ? ',' : '.')) return undefined;
  return withoutNoise(style === 'en' ? number.replaceAll(',', '') : number.replaceAll('.', '').replace(',', '.'));
}

/** A plain number that counts something, as `300`, `300.0` or `3.00E+02`. */
export function wholeNumber(number: string): number | undefined {
  const digits = /e/i.test(number) ? new Decimal(number).toFixed() : number;
  return /^\d{1,12}(\.0{0,2}|\.0{4,})?$/.test(digits) ? Number(digits) : undefined;
}

/** What one value says about its file: a style, that it reads differently under each, or nothing. */
export function evidenceOf(text: string): NumberStyle | 'ambiguous' | undefined {
  const en = plainNumber(text, 'en');
  const br = plainNumber(text, 'br');
  if (en === br) return undefined;
  return en === undefined ? 'br' : br === undefined ? 'en' : 'ambiguous';
}

/** The style under which an ambiguous value has decimals instead of thousands. */
export function styleWithDecimals(text: string): NumberStyle {
  return text.includes(',') ? 'br' : 'en';
}

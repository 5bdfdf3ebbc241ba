import type { CsvStyle } from './csv.js';

/** Rewrites the numbers and dates in a text of our own. A user's text never goes through it. */
export type Localise = (text: string) => string;

export const AS_WRITTEN: Localise = (text) => text;

/** What only looks like a number or a date: a quotation, a path, and a section or equation of the manual. */
const LITERAL = String.raw`"[^"]*"|(?<!\S)\S*(?:[/\\][a-z]|[a-z]{2}[/\\]|\.[a-z]{2})\S*|(?:\u00a7|eq\. )[\d.]+(?:, \d+\.\d+)*`;
const DATE = String.raw`(?<![\w-])(\d{4})-(\d\d)(?:-(\d\d))?(?![\w-])`;
const NUMBER = String.raw`(?<![\w.,:])(\d+(?:,\d{3})*(?:\.\d+)?)(?!\.?\d)`;
const FIGURE = new RegExp(`${LITERAL}|${DATE}|${NUMBER}`, 'g');

/** In Brazil `14.696` reads as fourteen thousand. */
const brazilian: Localise = (text) =>
  text.replace(FIGURE, (whole, year?: string, month?: string, day?: string, number?: string) => {
    if (year) return [day, month, year].filter(Boolean).join('/');
    return number ? number.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.')) : whole;
  });

export function localiserFor(style: CsvStyle | undefined): Localise {
  return style === 'br' ? brazilian : AS_WRITTEN;
}

import { distance } from 'fastest-levenshtein';
import { minBy } from './collections.js';

export function count(n: number, singular: string, plural = `${singular}s`): string {
  return `${n} ${n === 1 ? singular : plural}`;
}

/** "A, B, C and 12 more". */
export function listed(items: readonly string[], most = 6): string {
  const head = items.slice(0, most).join(', ');
  return items.length > most ? `${head} and ${items.length - most} more` : head;
}

/** A user's text inside a message: short, and without control characters. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** The known word that the user most likely meant. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const edits = (candidate: string): number => distance(word.toLowerCase(), candidate.toLowerCase());
  const best = minBy(known, edits);
  return best !== undefined && edits(best) <= Math.max(1, Math.round(word.length / 4)) ? best : undefined;
}

export function didYouMean(word: string, known: readonly string[]): string {
  const best = nearest(word, known);
  return best === undefined ? '' : ` (did you mean ${best}?)`;
}

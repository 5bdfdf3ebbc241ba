// The patterns of layouts.yaml. A star stands for one character or more, and case does not matter.
import { memoized } from '../../base/collections.js';

/** Pairs of a pattern and its replacement, in which a star stands for what the pattern's star matched. */
export type Rewrites = readonly (readonly [pattern: string, replacement: string])[];

const escaped = (text: string): string => text.replace(/[\\^$.|?+()[\]{}]/g, '\\$&');

const expressionFor = memoized(
  (pattern: string): RegExp => new RegExp(`^${escaped(pattern.normalize()).replace('*', '(.+)')}$`, 'is'),
);

/** A pattern for a cell has one star at most. */
export function matches(pattern: string, text: string): boolean {
  return expressionFor(pattern).test(text.normalize());
}

/** The text as the first pattern that fits rewrites it. Patterns without a star are tried before the others. */
export function rewritten(text: string, rewrites: Rewrites): string {
  const fitting = rewrites.filter(([pattern]) => matches(pattern, text));
  const [pattern, replacement] = fitting.find(([each]) => !each.includes('*')) ?? fitting[0] ?? [];
  if (pattern === undefined || replacement === undefined) return text;
  return replacement.replace('*', () => expressionFor(pattern).exec(text.normalize())?.[1] ?? '');
}

const nameExpressionFor = memoized((pattern: string): RegExp => {
  const source = escaped(pattern.normalize()).replaceAll('\\?', '.').replace(/\*+/g, '(.*?)');
  return new RegExp(`^${source}$`, 'is');
});

/**
 * What the first star matched, if the name fits; an empty text if the pattern has no star. As in a shell, a pattern for
 * a file may have several stars, each may match nothing, and `?` stands for one character.
 */
export function matchName(pattern: string, name: string): string | undefined {
  const match = nameExpressionFor(pattern).exec(name.normalize());
  return match ? (match[1] ?? '') : undefined;
}

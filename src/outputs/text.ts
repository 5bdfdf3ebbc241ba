import { groupBy } from '../base/collections.js';

/** Users' text must not steer a terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, ' ');
}

/** Columns two spaces apart; those listed in `right` are aligned as numbers. */
export function aligned(rows: readonly (readonly string[])[], right: readonly number[] = []): string[] {
  const widths = (rows[0] ?? []).map((_, i) =>
    rows.reduce((widest, row) => Math.max(widest, row[i]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, i) => (right.includes(i) ? cell.padStart(widths[i] ?? 0) : cell.padEnd(widths[i] ?? 0)))
      .join('  ')
      .trimEnd(),
  );
}

/** "P1 12, P3 4", in order of first appearance. */
export function tally<T>(items: readonly T[], labelOf: (item: T) => string): string {
  return [...groupBy(items, labelOf)].map(([label, group]) => `${label} ${group.length}`).join(', ');
}

/** A heading and its indented lines, or nothing if there are none. */
export function section(heading: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? ['', heading, ...lines.map((line) => `  ${line}`)] : [];
}

/** A change reads better with its plus. Zero has no sign. */
export function withSign(number: string): string {
  return /^[\d.]*[1-9]/.test(number) ? `+${number}` : number;
}

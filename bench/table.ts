// The table of docs/performance.md, which a whole run prints last.
import type { Timing } from './race.js';

const rows: string[][] = [];

const MOST_MEGABYTES = 250;

const verdict = (isMet: boolean): string => (isMet ? 'met' : '**missed**');
const inSeconds = ({ seconds }: Timing): string => `${seconds.toFixed(2)} s`;

/** A process against another. Without `most`, the ratio is only stated. */
export function addRatio(work: string, ours: Timing, against: string, other: Timing, most?: number): void {
  const ratio = (ours.seconds / other.seconds).toFixed(2);
  const isMet = Number(ratio) <= (most ?? Infinity) && ours.megabytes < MOST_MEGABYTES;
  const judged = most === undefined ? ['', ''] : [`${most}`, verdict(isMet)];
  rows.push([
    work,
    inSeconds(ours),
    `${ours.megabytes.toFixed(0)} MB`,
    `${against}, ${inSeconds(other)}`,
    ratio,
    ...judged,
  ]);
}

export function addMilliseconds(work: string, milliseconds: number, most: number): void {
  rows.push([work, `${milliseconds.toFixed(1)} ms`, '', '', '', `${most} ms`, verdict(milliseconds <= most)]);
}

export function addTiming(work: string, timing: Timing): void {
  rows.push([work, inSeconds(timing), `${timing.megabytes.toFixed(0)} MB`, '', '', '', '']);
}

export function table(): string {
  const heading = ['Work', 'Time', 'Memory', 'Compared with', 'Ratio', 'Target', ''];
  const [first, ...rest] = [heading, ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return [first, '|---|--:|--:|---|--:|--:|---|', ...rest].join('\n');
}

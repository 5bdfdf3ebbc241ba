import type { Findings } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import { formatTime, HOUR } from '../../calendar/time.js';
import { hoursBehindUtc } from './moments.js';

export function formatOffset(offset: number): string {
  return (offset < 0 ? '-' : '+') + formatTime(Math.abs(offset)).slice(0, 5);
}

/** Every clock in use is a whole number of quarter hours from UTC. pytz writes São Paulo's mean time of 1913, -03:06. */
export function isOffsetInUse(offset: number): boolean {
  return offset % (HOUR / 4) === 0 && Math.abs(offset) <= 14 * HOUR;
}

/**
 * Notices times whose offset is neither UTC's nor São Paulo's on their date. They may be true times of another place, or
 * São Paulo's own under a wrong label, as from a system that still keeps its summer time.
 */
export class Offsets {
  private foreign?: { readonly offset: number; readonly date: IsoDate; readonly line: number };

  see(offset: number, date: IsoDate, line: number): void {
    if (offset !== 0 && offset !== -hoursBehindUtc(date) * HOUR) this.foreign ??= { offset, date, line };
  }

  report(file: string, findings: Findings): void {
    if (!this.foreign) return;
    const { offset, date, line } = this.foreign;
    findings.warn(
      'foreign-offset',
      `${file}:${line}: the times have the offset ${formatOffset(offset)}, but São Paulo's was ${formatOffset(-hoursBehindUtc(date) * HOUR)} on ${date}, so they are converted; if they are already São Paulo's, correct the offset, and otherwise state their zone in layouts.yaml`,
    );
  }
}

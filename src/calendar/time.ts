/** Milliseconds since midnight, on São Paulo's wall clock. */
export type Time = number;

export const SECOND = 1000;
export const HOUR = 3600 * SECOND;
export const WHOLE_DAY: Period = { start: 0, end: 24 * HOUR };

/** Includes its start and excludes its end. */
export interface Period {
  readonly start: Time;
  readonly end: Time;
}

export function clock(hours: number, minutes: number, seconds = 0): Time {
  return hours * HOUR + (minutes * 60 + seconds) * SECOND;
}

/** The same period with its last instant included. */
export function throughEnd(period: Period): Period {
  return { start: period.start, end: period.end + 1 };
}

export function within(time: Time, period: Period): boolean {
  return time >= period.start && time < period.end;
}

export function formatTime(time: Time, precision: 'auto' | 'milliseconds' = 'auto'): string {
  const digits = (value: number, width = 2): string => `${Math.floor(value)}`.padStart(width, '0');
  const whole = `${digits(time / HOUR)}:${digits((time / 60_000) % 60)}:${digits((time / SECOND) % 60)}`;
  return precision === 'auto' && time % SECOND === 0 ? whole : `${whole}.${digits(time % SECOND, 3)}`;
}

export function formatPeriod(period: Period): string {
  return `${formatTime(period.start)}–${formatTime(period.end)}`;
}

import { createRequire } from 'node:module';
import { memoized } from '../../base/collections.js';
import { addDays, type IsoDate } from '../../calendar/date.js';
import { clock, HOUR, type Time } from '../../calendar/time.js';
import { MONTH_CODES } from '../../instruments/ticker.js';
import type { Stored } from './grid.js';

const YEAR_FIRST = /^(\d{4})([-/.]?)(\d\d)\2(\d\d)$/;
/** 20250203 from a column of floats: `20250203.0` or `2.0250203E+07`. */
const AS_FLOAT = /^(\d)(?:[.,](?=\d{7}0*E\+?0?7$))?(\d{7})(?:[.,]0+|0*E\+?0?7)$/i;
const DAY_FIRST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s*([AP]M)?\s*(Z|[+-]\d\d(?::?\d\d)?)?$/i;
const DATE_AND_CLOCK = /^([\d/.-]{6,10})[T ]\s*(.+)$/i;

function isIsoDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text)) && addDays(text, 0) === text;
}

/** ISO, or day first as Brazil writes it. Month first is never assumed. */
export const parseDate = memoized((text: string): IsoDate | undefined => {
  const day = text.replace(/[T ]\s*0?0:00(:00(\.0+)?)?(Z|[+-]\d\d:?\d\d)?$/, '');
  const iso = YEAR_FIRST.exec(day.replace(AS_FLOAT, '$1$2'));
  const br = DAY_FIRST.exec(day);
  const [year = '', month = '', date = ''] = iso
    ? [iso[1], iso[3], iso[4]]
    : br
      ? [br[4]?.padStart(4, '20'), br[3], br[1]]
      : [];
  const candidate = `${year}-${month.padStart(2, '0')}-${date.padStart(2, '0')}`;
  return isIsoDate(candidate) ? candidate : undefined;
});

const MONTH_NAMES = 'jan fev|feb mar abr|apr mai|may jun jul ago|aug set|sep out|oct nov dez|dec'.split(' ');

function monthIndex(name: string, text: string): number {
  if (/\d/.test(name)) return /[-/.]/.test(text) ? Number(name) - 1 : -1;
  if (name.length === 1) return MONTH_CODES.indexOf(name.toUpperCase());
  return MONTH_NAMES.findIndex((each) => new RegExp(`^(${each})`, 'i').test(name));
}

/** `F26`, `jan/26`, `01/2026` or `2026-01`: as `2026-01`. */
export function parseMonth(text: string): string | undefined {
  const [, name = '', year = ''] = /^([a-z\u00e7]+|\d\d?)[-/. ]*((?:20)?\d\d)$/i.exec(text) ?? [];
  const index = monthIndex(name, text);
  if (index >= 0 && index < 12) return `${year.padStart(4, '20')}-${String(index + 1).padStart(2, '0')}`;
  return /^\d{4}-(0[1-9]|1[0-2])$/.test(text) ? text : undefined;
}

export interface Moment {
  readonly date?: IsoDate;
  readonly time: Time;
  /** Written without seconds, as a spreadsheet may leave it. */
  readonly isCoarse?: boolean;
  /** Its cell has the date too. */
  readonly isDated?: boolean;
}

/** A time as its file writes it, before it is taken to São Paulo. */
export interface WrittenTime extends Moment {
  /** How far its clock is ahead of UTC, in milliseconds, where it says so. */
  readonly offset?: number;
}

/** Loaded on first use: most files need no time zone, and luxon is slow to start. */
export function luxon(): typeof import('luxon') {
  return createRequire(import.meta.url)('luxon') as typeof import('luxon');
}

/** São Paulo kept summer time until then. */
const LAST_CHANGE = Date.parse('2019-02-17T02:00:00Z');

const offsetInHour = memoized(
  (hour: number): number =>
    luxon()
      .IANAZone.create('America/Sao_Paulo')
      .offset(hour * HOUR) * 60_000,
);

/** São Paulo's offset from UTC at that instant, in milliseconds. */
function saoPauloOffset(instant: number): number {
  return instant >= LAST_CHANGE ? -3 * HOUR : offsetInHour(Math.floor(instant / HOUR));
}

export function hoursBehindUtc(date: IsoDate): number {
  return -saoPauloOffset(Date.parse(date) + 12 * HOUR) / HOUR;
}

/** What São Paulo's clocks show when those that are `offset` ahead of UTC show this. */
export function inSaoPaulo(date: IsoDate, time: Time, offset: number): { date: IsoDate; time: Time } {
  const instant = Date.parse(date) + time - offset;
  const local = instant + saoPauloOffset(instant);
  return { date: new Date(local).toISOString().slice(0, 10), time: local % (24 * HOUR) };
}

function parseOffset(zone: string): number {
  const [, sign, hours = '0', minutes = '0'] = /^([+-])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * clock(Number(hours), Number(minutes));
}

/** A time of day, with or without a date and an offset. */
export function parseMoment(text: string): WrittenTime | undefined {
  const [, day, rest = text] = (text.length > 12 && DATE_AND_CLOCK.exec(text)) || [];
  const date = day === undefined ? undefined : parseDate(day);
  const [, h, m = '', s, fraction = '', half, zone] = CLOCK.exec(rest) ?? [];
  if (
    h === undefined ||
    (day !== undefined && !date) ||
    Number(h) > (half ? 12 : 23) ||
    Number(m) > 59 ||
    Number(s) > 59
  )
    return undefined;
  const hours = half ? (Number(h) % 12) + (/p/i.test(half) ? 12 : 0) : Number(h);
  const time = clock(hours, Number(m), Number(s ?? 0)) + Number(fraction.padEnd(3, '0').slice(0, 3));
  return { date, time, isCoarse: s === undefined, offset: zone === undefined ? undefined : parseOffset(zone) };
}

/** Excel counts days, so a time is a fraction. */
export function momentOfSerial({ number, epoch }: Stored): Moment | undefined {
  const milliseconds = Math.round(Number(number) * 24 * HOUR);
  const days = Math.floor(milliseconds / (24 * HOUR));
  if (days < 0 || days > 80_000) return undefined;
  return { date: days > 1 ? addDays(epoch, days) : undefined, time: milliseconds % (24 * HOUR) };
}

/** Excel takes `13/5` or `13:16` for one. A number such as 5,800 has only been given the wrong format. */
export function isDateOrTime({ number, shownAs }: Stored): boolean {
  if (shownAs !== 'date') return false;
  const serial = Number(number);
  return (serial > 0 && serial < 1) || (serial > 20_000 && serial < 80_000);
}

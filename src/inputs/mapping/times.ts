// Times and dates in the formats and zones that layouts.yaml states.
import type { DateTime } from 'luxon';
import { memoized } from '../../base/collections.js';
import { quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { clock, HOUR, type Time } from '../../calendar/time.js';
import { luxon, type WrittenTime } from '../table/moments.js';

const MINUTE = 60_000;
const OPTIONS = { zone: 'utc', setZone: true, locale: 'en-US' };

/** Milliseconds in the unit of a Unix time. luxon writes these tokens, and does not read them. */
const UNIX_UNITS: Readonly<Partial<Record<string, number>>> = { X: 1000, x: 1 };

/** Without the text that stands between single quotes. */
const tokensIn = (format: string): string => format.replace(/'[^']*'/g, '');

/** luxon's token for a fraction of more than three digits is `u`, and it needs quotes around ISO's `T`. */
const forLuxon = (format: string): string => format.replace(/S{4,}/, 'u').replace(/(?<=d)T(?=[Hh])/, "'T'");

const parserFor = memoized((format: string) => luxon().DateTime.buildFormatParser(forLuxon(format), OPTIONS));

function parsed(text: string, format: string): DateTime<true> | undefined {
  const { DateTime } = luxon();
  const unit = UNIX_UNITS[format];
  // A time that was kept as a number has lost its leading zero.
  const whole = format.startsWith('HH') && /^\d+$/.test(text) ? text.padStart(format.length, '0') : text;
  const moment = unit
    ? DateTime.fromMillis(/^\d{9,13}(\.\d+)?$/.test(text) ? Math.floor(Number(text) * unit + 0.01) : NaN, OPTIONS)
    : DateTime.fromFormatParser(whole, parserFor(format), OPTIONS);
  return moment.isValid ? moment : undefined;
}

export function timeInFormat(text: string, format: string): WrittenTime | undefined {
  const moment = parsed(text, format);
  const tokens = tokensIn(format);
  if (!moment) return undefined;
  return {
    date: /[dxX]/.test(tokens) ? moment.toISODate() : undefined,
    time: clock(moment.hour, moment.minute, moment.second) + moment.millisecond,
    offset: /[ZzxX]/.test(tokens) ? moment.offset * MINUTE : undefined,
  };
}

export function dateInFormat(text: string, format: string): IsoDate | undefined {
  return parsed(text, format)?.toISODate();
}

/** The zone of the machine is none, because the same file would then read differently elsewhere. */
export function isZone(name: string): boolean {
  const zone = luxon().Info.normalizeZone(name);
  return zone.isValid && ['fixed', 'iana'].includes(zone.type) && !/^(default|local|system)$/i.test(name);
}

const hourlyOffset = memoized((key: string): number => {
  const [hour = '', zone] = key.split(' ');
  return luxon().DateTime.fromISO(hour, { zone }).offset * MINUTE;
});

/** How far the zone's clocks are ahead of UTC when they show this time, in milliseconds. */
export function offsetOfZone(zone: string, date: IsoDate, time: Time): number {
  return zone === 'UTC' ? 0 : hourlyOffset(`${date}T${String(Math.floor(time / HOUR)).padStart(2, '0')} ${zone}`);
}

const EXAMPLES = { time: 'yyyyMMdd-HH:mm:ss.SSS', date: 'MM/dd/yyyy' };

/** A format is sound if it reads back what it writes, to the second or to the day. */
export function formatMistake(format: string, kind: 'time' | 'date'): string | undefined {
  const sample = luxon().DateTime.utc(2031, 11, 23, 16, 47, 38);
  const cure = `write it in luxon's tokens, as in ${EXAMPLES[kind]}, with other letters between single quotes`;
  const unknown = /Y+|D{2,}|%\w|[FfT]+/.exec(tokensIn(forLuxon(format)))?.[0];
  if (unknown) return `${quoted(unknown)} is not a token of a ${kind}; ${cure}`;
  try {
    const written = sample.toFormat(forLuxon(format), OPTIONS);
    const time = timeInFormat(written, format);
    const hasDate = kind === 'date' || /[yMdL]/.test(tokensIn(format));
    if (kind === 'time' && time?.time !== clock(16, 47, 38))
      return `${quoted(format)} does not give the hour, the minute and the second; ${cure}`;
    return hasDate && time?.date !== '2031-11-23'
      ? `${quoted(format)} does not give the year, the month and the day; ${cure}`
      : undefined;
  } catch {
    return `${quoted(format)} has tokens that contradict each other; ${cure}`;
  }
}

import { seeded } from '../../src/base/random.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { Catalogue } from '../../src/day/catalogue.js';
import type { Maturity } from '../../src/instruments/contract.js';
import { DAYS, MARKETS } from './scenario.js';

/** Day −1 is the prior of the first day. */
export const dateOf = (day: number): string => DAYS[day] ?? calendarsOn(DAYS[0]).trading.previous(DAYS[0]);

export function maturityOf(ticker: string, day: number): Maturity {
  const maturity = new Catalogue(dateOf(day), calendarsOn(dateOf(day))).find(ticker);
  if (!maturity) throw new Error(`unknown ticker ${ticker}`);
  return maturity;
}

const random = seeded(1);
const moves = new Map(Object.keys(MARKETS).map((code) => [code, DAYS.map(() => random(-25, 25) / 10_000)]));

/** The price that the synthetic market trades around, `steps` quotes away from fair. */
export function fair(ticker: string, day: number, steps = 0): number {
  const { contract, calendarDays } = maturityOf(ticker, day);
  const { level, slope, step } = MARKETS[contract.code];
  const drift = (moves.get(contract.code) ?? []).slice(0, day + 1).reduce((total, move) => total + move, 1);
  return Number(((Math.round(((level + (slope * calendarDays) / 365) * drift) / step) + steps) * step).toFixed(4));
}

/** Each listed maturity with its letter for the day. */
export function scriptOf(day: number): [ticker: string, letter: string][] {
  return Object.entries(MARKETS).flatMap(([code, { script }]) =>
    Object.entries(script).flatMap(([maturity, letters]): [string, string][] => (letters[Math.max(day, 0)] === '-' ? [] : [[code + maturity, letters[Math.max(day, 0)]]])),
  );
}

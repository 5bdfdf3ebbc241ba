import { addMonths, type IsoDate, monthOf } from '../calendar/date.js';
import { type Period, throughEnd, type Time, WHOLE_DAY } from '../calendar/time.js';
import { familyOf } from '../instruments/families.js';
import { parseFuture, parseRoll } from '../instruments/ticker.js';
import { type Annex, CLOSE_KINDS, isTimeAssumed, type Parameters, parametersOn } from './annex.js';
import type { Catalogue } from './catalogue.js';
import { DOLLAR_WINDOW } from './closing-times.js';

/** Which trades some procedure may read. */
export interface Watchlist {
  readonly date: IsoDate;
  /** By the code of a contract or roll. */
  readonly periods: ReadonlyMap<string, Period>;
  /** The start of the day's last window or call. */
  readonly lastClose: Time;
}

/** The window, and all from the call's start, since a call may run long. With neither in the annex, anything may be asked. */
function closingPeriod(parameters: Parameters | undefined, fallback?: Period): Period {
  const { window = fallback, call } = parameters ?? {};
  // A time that is only assumed is checked against the rest of the day.
  if (parameters && CLOSE_KINDS.some((kind) => parameters[kind] && isTimeAssumed(parameters, kind)))
    return WHOLE_DAY;
  if (call) return { start: Math.min(call.start, window?.start ?? call.start), end: WHOLE_DAY.end };
  return window ? throughEnd(window) : WHOLE_DAY;
}

export function watchlistOf(catalogue: Catalogue, annex: Annex): Watchlist {
  const periods = new Map<string, Period>();
  const entry = (code: string): Parameters | undefined => parametersOn(annex, code, catalogue.date);
  for (const contract of catalogue.codes.flatMap((each) => catalogue.contract(each) ?? [])) {
    const { code, trades, roll } = contract;
    const { readsWholeDay, frontWindow } = familyOf(contract);
    const close = closingPeriod(entry(code), frontWindow === 'dollar' ? DOLLAR_WINDOW : undefined);
    if (readsWholeDay === 'maturities') periods.set(code, WHOLE_DAY);
    else if (trades || frontWindow) periods.set(code, close);
    if (roll && readsWholeDay === 'rolls') periods.set(roll, WHOLE_DAY);
    else if (roll) periods.set(roll, frontWindow === 'dollar' ? close : closingPeriod(entry(roll)));
  }
  // ACF's spread reads the last trade of the dollar and of Sugar No. 11, however early it was.
  if (annex.parameters.has('ACF')) periods.set('DOL', WHOLE_DAY).set('SB', WHOLE_DAY);
  const starts = [...annex.parameters.keys()].flatMap((code) => [
    entry(code)?.window?.start ?? 0,
    entry(code)?.call?.start ?? 0,
  ]);
  return { date: catalogue.date, periods, lastClose: Math.max(DOLLAR_WINDOW.start, ...starts) };
}

/** The trades of a symbol that are kept. Nothing for any other symbol, such as the fund BITH11, which only looks like a future. */
export function watchedPeriod({ date, periods }: Watchlist, ticker: string): Period | undefined {
  const roll = parseRoll(ticker);
  const future = parseFuture(ticker);
  const [code, month] = roll ? [roll.code, roll.near] : [future?.code, future?.month];
  return code && month && month >= addMonths(monthOf(date), -1) ? periods.get(code) : undefined;
}

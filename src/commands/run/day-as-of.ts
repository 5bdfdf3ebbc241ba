import type { LoadedDay } from '../../assembly/load-day.js';
import type { Time } from '../../calendar/time.js';
import { withMarketEdited } from '../../day/edited-market.js';

/** The day without the trades, books, orders and index values that were stamped after a time. */
export function dayAsOf(loaded: LoadedDay, asOf: Time): LoadedDay {
  const known = <T extends { readonly time: Time }>(rows: readonly T[]): T[] =>
    rows.filter(({ time }) => time <= asOf);
  const day = withMarketEdited(loaded.day, {
    trades: known,
    snapshots: known,
    orders: (orders) => orders.filter(({ modified }) => modified <= asOf),
  });
  if (day.tape) day.tape.latest = Math.min(day.tape.latest, asOf);
  const indexValues = new Map([...day.indexValues].map(([index, values]) => [index, known(values)]));
  return { ...loaded, day: { ...day, indexValues } };
}

import { ensure } from '../base/collections.js';
import type { IsoDate } from '../calendar/date.js';
import { isUsWinter } from '../calendar/seasons.js';
import { formatTime, type Period, WHOLE_DAY } from '../calendar/time.js';
import type { Annex, CloseKind } from '../day/annex.js';
import { type Closing, closingsOf } from './closings.js';
import type { ObservedDay } from './fit.js';
import { heldOut, WORSE_WHEN_HELD_OUT } from './holdout.js';
import type { Inference } from './inference.js';
import { inferPeriod } from './periods.js';

interface Slot {
  readonly code: string;
  readonly kind: CloseKind;
  readonly isWinter: boolean;
  readonly byDay: Map<IsoDate, Closing[]>;
}

/** An annex under which the readers keep every trade of the day, wherever the true times lie. */
export function withWholeDays(annex: Annex): Annex {
  const widened = [...annex.parameters].map(
    ([code, entry]) =>
      [
        code,
        { ...entry, window: WHOLE_DAY, call: undefined, usWinter: undefined, extendedFrom: undefined },
      ] as const,
  );
  return { ...annex, parameters: new Map(widened) };
}

/** A period fitted without the last days must do on those at least as well as the starting one. */
function provenPeriod(
  days: readonly Closing[][],
  starting: Period | undefined,
): Omit<Inference, 'contract' | 'path'> {
  const { period, ...found } = inferPeriod(days.flat(), starting);
  if (!period) return found;
  const { fitted, unseen } = heldOut(days);
  const matched = (of?: Period): number => unseen.flat().filter((closing) => of && closing.miss(of) === 0).length;
  if (matched(inferPeriod(fitted.flat(), starting).period ?? starting) < matched(starting))
    return { evidence: [WORSE_WHEN_HELD_OUT] };
  return { ...found, value: { start: formatTime(period.start), end: formatTime(period.end) } };
}

/** Gathers a month's whole-day trades, one day at a time, and infers the windows and calls from them. */
export class TimesEvidence {
  private readonly slots = new Map<string, Slot>();

  constructor(private readonly starting: Annex) {}

  add(day: ObservedDay): void {
    for (const { code, closing } of closingsOf(day)) {
      const { kind } = closing;
      const isWinter = isUsWinter(day.catalogue.date) && !!this.starting.parameters.get(code)?.usWinter?.[kind];
      const blank = (): Slot => ({ code, kind, isWinter, byDay: new Map() });
      const { byDay } = ensure(this.slots, `${code} ${kind} ${isWinter}`, blank);
      ensure(byDay, day.catalogue.date, () => []).push(closing);
    }
  }

  infer(): Inference[] {
    return [...this.slots.values()].map(({ code, kind, isWinter, byDay }) => {
      const entry = this.starting.parameters.get(code);
      const starting = (isWinter ? entry?.usWinter : entry)?.[kind];
      return {
        contract: code,
        path: isWinter ? ['us_winter', kind] : [kind],
        ...provenPeriod([...byDay.values()], starting),
      };
    });
  }
}

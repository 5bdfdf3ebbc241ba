import { ensure } from '../base/collections.js';
import { isUsWinter } from '../calendar/seasons.js';
import { WHOLE_DAY } from '../calendar/time.js';
import type { Annex } from '../day/annex.js';
import { type Closing, closingsOf, type PeriodKind } from './closings.js';
import type { ObservedDay } from './fit.js';
import type { Inference } from './inference.js';
import { inferPeriod } from './periods.js';

interface Slot {
  readonly code: string;
  readonly kind: PeriodKind;
  readonly isWinter: boolean;
  readonly closings: Closing[];
}

/** An annex under which the readers keep every trade of the day, wherever the true times lie. */
export function withWholeDays(annex: Annex): Annex {
  const widened = [...annex.parameters].map(
    ([code, entry]) => [code, { ...entry, window: WHOLE_DAY, call: undefined, usWinter: undefined }] as const,
  );
  return { ...annex, parameters: new Map(widened) };
}

/** Gathers a month's whole-day trades, one day at a time, and infers the windows and calls from them. */
export class TimesEvidence {
  private readonly slots = new Map<string, Slot>();

  constructor(private readonly starting: Annex) {}

  add(day: ObservedDay): void {
    for (const { code, closing } of closingsOf(day)) {
      const { kind } = closing;
      const isWinter = isUsWinter(day.catalogue.date) && !!this.starting.parameters.get(code)?.usWinter?.[kind];
      const blank = (): Slot => ({ code, kind, isWinter, closings: [] });
      ensure(this.slots, `${code} ${kind} ${isWinter}`, blank).closings.push(closing);
    }
  }

  infer(): Inference[] {
    return [...this.slots.values()].map(({ code, kind, isWinter, closings }) => {
      const entry = this.starting.parameters.get(code);
      const starting = (isWinter ? entry?.usWinter : entry)?.[kind];
      return {
        contract: code,
        path: isWinter ? ['us_winter', kind] : [kind],
        ...inferPeriod(closings, starting),
      };
    });
  }
}

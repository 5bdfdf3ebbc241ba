import { Decimal, ONE, ZERO } from '../base/decimal.js';
import { type Period, SECOND, type Time, within } from '../calendar/time.js';

export interface IndexValue {
  readonly time: Time;
  readonly value: Decimal;
}

const PUBLICATION_INTERVAL = 30 * SECOND;

export interface SettlementIndex {
  readonly value: Decimal;
  readonly planned: number;
  readonly published: number;
  /** The weight that each interruption gave to the values after it. */
  readonly weights: readonly Decimal[];
}

/**
 * §3.1.4 and §3.1.5: the mean of the 30-second values. After an interruption each value weighs
 * (publications still owed) / (publications still possible).
 */
export function settlementIndex(values: readonly IndexValue[], window: Period): SettlementIndex | undefined {
  const planned = Math.ceil((window.end - window.start) / PUBLICATION_INTERVAL);
  const slotOf = (time: Time): number => Math.floor((time - window.start) / PUBLICATION_INTERVAL);
  const inOrder = values.filter(({ time }) => within(time, window)).sort((a, b) => a.time - b.time);
  const bySlot = new Map(inOrder.toReversed().map(({ time, value }) => [slotOf(time), value]));
  if (bySlot.size === 0) return undefined;

  const weights: Decimal[] = [];
  let total = ZERO;
  let done = ZERO;
  let weight = ONE;
  for (let slot = 0; slot < planned; slot++) {
    const value = bySlot.get(slot);
    if (!value) continue;
    if (slot > 0 && !bySlot.has(slot - 1))
      weights.push((weight = new Decimal(planned).minus(done).div(planned - slot)));
    total = total.plus(value.times(weight));
    done = done.plus(weight);
  }
  return { value: total.div(done), planned, published: bySlot.size, weights };
}

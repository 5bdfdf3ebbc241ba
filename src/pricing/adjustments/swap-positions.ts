import { type Decimal, truncate } from '../../base/decimal.js';
import { accrue, compound } from '../../curves/compounding.js';
import { MissingInput, previousPtax } from '../../curves/price-view.js';
import type { Position } from '../../day/day.js';
import { Inquiry } from '../engine/inquiry.js';
import type { Ledger } from '../engine/ledger.js';

export interface PositionAdjustment extends Position {
  readonly rate?: Decimal;
  readonly amount?: Decimal;
  /** Why there is no amount. */
  readonly note?: string;
}

/** §2.2, equation 2.3: each SCS position's adjustment in reais. */
export function adjustPositions(ledger: Ledger): PositionAdjustment[] {
  return ledger.day.positions.map((position) => {
    const maturity = ledger.day.catalogue.find(position.ticker);
    if (!maturity) throw new Error(`unknown ticker ${position.ticker}`);
    const q = new Inquiry(ledger, maturity);
    try {
      const rate = q.priceOf(position.ticker);
      const dollars = position.couponValue.minus(position.finalValue.div(accrue(rate, maturity.calendarDays)));
      return {
        ...position,
        rate,
        amount: truncate(dollars.times(previousPtax(q)).times(compound(q.indicator('SELIC', q.date), 1)), 2),
      };
    } catch (error) {
      if (error instanceof MissingInput) return { ...position, note: error.message };
      throw error;
    }
  });
}

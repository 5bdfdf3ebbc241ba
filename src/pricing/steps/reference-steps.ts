import { type Decimal, shown, ZERO } from '../../base/decimal.js';
import { missing, missingInAnnex, missingIndicator } from '../../curves/price-view.js';
import { settlementIndex } from '../../day/settlement-index.js';
import { tickerOf } from '../../instruments/ticker.js';
import type { Inquiry } from '../engine/inquiry.js';
import { type Outcome, type Priced, priced, refused, skipped } from '../engine/outcome.js';
import type { Step } from '../engine/step.js';

export const expiresToday = (q: Inquiry): boolean => q.expiresToday;

/** The contract that this one mirrors or derives from, or the index or share it follows. */
export function underlyingOf({ contract }: Pick<Inquiry, 'contract'>): string {
  return contract.underlying ?? contract.code;
}

export function sameMonth(q: Inquiry, code: string): string {
  return tickerOf(code, q.maturity.month);
}

export function previousSettlement(q: Inquiry, why: string): Priced {
  const previous = q.priorOf(q.ticker);
  return priced(previous, `${why}: yesterday's settlement, ${shown(previous)}`);
}

export function expiryStep(rule: string, apply: Step['apply']): Step {
  return { procedure: 'EXPIRY', rule, when: expiresToday, offGrid: true, apply };
}

export function expiryAtPar(rule: string): Step {
  return expiryStep(rule, () => priced(ZERO, 'on expiry the unit price is 100,000 and the rate is zero'));
}

export function finalPrice(price: Decimal): Priced {
  return priced(price, `the final settlement price is ${shown(price)}`);
}

/** The expiry-day price that another exchange or an index provider publishes. */
export function finalSettlement(rule: string): Step {
  return expiryStep(rule, (q) => finalPrice(q.indicator('FINAL_SETTLEMENT', q.date, q.ticker)));
}

/** For contracts whose expiry day the manual does not treat apart. */
export function finalSettlementIfSupplied(rule: string): Step {
  return expiryStep(rule, (q) => {
    const price = q.optionalIndicator('FINAL_SETTLEMENT', q.date, q.ticker);
    if (price) return finalPrice(price);
    q.warn(
      'no-final-settlement',
      'it expires today and FINAL_SETTLEMENT is not among the indicators, so the daily sequence priced it',
    );
    return skipped('no FINAL_SETTLEMENT was supplied');
  });
}

function averagedIndex(q: Inquiry): Outcome {
  const index = underlyingOf(q);
  const values = q.day.indexValues.get(index);
  if (!values && q.day.mode.kind === 'needs') return finalPrice(q.indicator('FINAL_SETTLEMENT', q.date, q.ticker));
  if (!values) return missingIndicator('FINAL_SETTLEMENT', q.date, q.ticker, `index_values of ${index}`);
  const window = q.parameters().settlementWindow ?? missingInAnnex(`${q.contract.code}.settlement_window`);
  const { value, planned, published, weights } =
    settlementIndex(values, window) ?? missing(`values of ${index} in its settlement_window`);
  if (published < planned) {
    q.warn(
      'index-interrupted',
      `${published} of ${planned} index values were supplied; the gap was taken for an interruption of trading`,
    );
  }
  const reweighted =
    weights.length > 0 ? `, those after an interruption weighing ${weights.map(shown).join(' then ')}` : '';
  return priced(value, `the mean of ${published} values of ${index}${reweighted}`, { planned, published });
}

/** §3.1.4 and §3.1.5: B3's own figure if supplied, or else the mean of the index's 30-second values. */
export function settlementIndexStep(rule: string): Step {
  return expiryStep(rule, (q) => {
    // The index's own values outrank a figure that we only suppose to be their mean.
    const isSupposed = q.day.indicators.unconfirmedCode('FINAL_SETTLEMENT', q.date, q.ticker) !== undefined;
    if (isSupposed && q.day.indexValues.has(underlyingOf(q))) return averagedIndex(q);
    const price = q.optionalIndicator('FINAL_SETTLEMENT', q.date, q.ticker);
    return price ? finalPrice(price) : averagedIndex(q);
  });
}

/** Where the rule ends with "the exchange arbitrates". */
export function arbitration(rule: string): Step {
  return {
    procedure: 'OVERRIDE',
    rule,
    apply: (q) =>
      q.day.mode.kind !== 'market'
        ? missing("B3's arbitration")
        : refused('B3 arbitrates this price; it waits for a row in overrides'),
  };
}

import { shown, truncate } from '../../../base/decimal.js';
import { priced } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { expiryStep, isForeignHoliday, previousSettlement } from '../../steps/reference-steps.js';

/** §5.1: T10. The reader turns CME's 32nds into decimals. */
export const treasury: Sequence = () => {
  const truncated =
    (name: string, what: string): Step['apply'] =>
    (q) => {
      const price = q.indicator(name, q.date, q.ticker);
      return priced(
        truncate(price, q.contract.decimals),
        `${what}, ${shown(price)}, truncated to ${q.contract.decimals} decimals`,
      );
    };
  const daily = truncated('FOREIGN_SETTLEMENT', "CME's settlement");
  return [
    {
      steps: [
        expiryStep('§5.1', (q) => previousSettlement(q, 'expiry repeats the last trading day')),
        {
          procedure: 'FIXING',
          rule: '§5.1',
          when: (q) => q.isLastTradingDay,
          observes: 'outside',
          apply: truncated('FINAL_SETTLEMENT', 'the first trade from 11:00 in New York'),
        },
        {
          procedure: 'REFERENCE',
          rule: '§5.1',
          observes: 'outside',
          apply: (q) => (isForeignHoliday(q) ? previousSettlement(q, 'CME published no price') : daily(q)),
        },
      ],
    },
  ];
};

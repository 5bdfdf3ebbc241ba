import { type Decimal, shown, truncate } from '../../../base/decimal.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Priced, priced } from '../../engine/outcome.js';
import type { Sequence } from '../../engine/step.js';
import { foreignSettlementSinceYesterday, isForeignHoliday } from '../../steps/abroad.js';
import { expiryStep, previousSettlement } from '../../steps/reference-steps.js';

function truncated({ contract: { decimals } }: Inquiry, price: Decimal, what: string): Priced {
  return priced(truncate(price, decimals), `${what}, ${shown(price)}, truncated to ${decimals} decimals`);
}

function daily(q: Inquiry): Priced {
  if (!isForeignHoliday(q))
    return truncated(q, q.indicator('FOREIGN_SETTLEMENT', q.date, q.ticker), "CME's settlement");
  const last = foreignSettlementSinceYesterday(q);
  return last
    ? truncated(q, last, "CME's last settlement, of a day on which B3 was closed")
    : previousSettlement(q, 'CME published no price');
}

/** §5.1: T10. The reader turns CME's 32nds into decimals. */
export const treasury: Sequence = () => [
  {
    steps: [
      expiryStep('§5.1', (q) => previousSettlement(q, 'expiry repeats the last trading day')),
      {
        procedure: 'FIXING',
        rule: '§5.1',
        when: (q) => q.isLastTradingDay,
        observes: 'outside',
        apply: (q) =>
          truncated(
            q,
            q.indicator('FINAL_SETTLEMENT', q.date, q.ticker),
            'the first trade from 11:00 in New York',
          ),
      },
      { procedure: 'REFERENCE', rule: '§5.1', observes: 'outside', apply: daily },
    ],
  },
];

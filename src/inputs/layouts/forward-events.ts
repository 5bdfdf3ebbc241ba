// The forward market's events in order: cash trades, limits set by hand, and declarations of forwards.
//   ticker,event,price,low,high,rate,days
//   PETR4,declaration,31.35,,,1.2,30
import type { ForwardEvent } from '../../tunnels/forward.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { readRowsInOrder } from '../table/rows.js';

export function readForwardEvents(sources: readonly Source[], reading: Reading): Promise<ForwardEvent[]> {
  const numbers = ['price', 'low', 'high', 'rate'];
  const layout = { name: 'events', required: ['ticker', 'event'], optional: [...numbers, 'days'], numbers };
  return readRowsInOrder(sources, layout, reading, (row): [undefined, ForwardEvent] => {
    const event = row.choice('event', {
      trade: 'negocio',
      manual: '',
      automatic: 'automatica automatico',
      declaration: 'declaracao',
    });
    const base = { ticker: row.code('ticker'), place: row.place };
    if (event === 'automatic') return [undefined, { ...base, event }];
    if (event === 'trade') return [undefined, { ...base, event, price: row.positive('price') }];
    if (event === 'declaration') {
      const days = row.has('rate') ? row.positiveCount('days') : row.optional('days', 'positiveCount');
      if (days && days > 9999) row.fail('the term is in calendar days, at most 9999; correct it', 'days');
      return [
        undefined,
        { ...base, event, price: row.positive('price'), rate: row.optional('rate', 'decimal'), days },
      ];
    }
    const limits = { low: row.positive('low'), high: row.positive('high') };
    return limits.low.gt(limits.high)
      ? row.fail('the limits are inverted; swap them', 'low')
      : [undefined, { ...base, event, limits }];
  });
}

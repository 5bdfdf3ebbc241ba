import type { Decimal } from '../base/decimal.js';
import type { Time } from '../calendar/time.js';
import type { Side } from '../day/spread.js';
import type { Limits } from './bands.js';
import type { Order } from './book.js';
import type { Quote } from './centres.js';

/** A trade that one broker brings with both its sides. */
export interface Direct {
  readonly price: Decimal;
  readonly quantity: number;
}

export interface Amendment {
  readonly id: string;
  readonly price?: Decimal;
  /** What is to be left of the order. */
  readonly quantity?: number;
}

export type Action =
  | { readonly event: 'quote'; readonly quote: Quote }
  | { readonly event: 'order'; readonly order: Readonly<Order> }
  | { readonly event: 'cancel'; readonly id: string }
  | { readonly event: 'amend'; readonly amendment: Amendment }
  | { readonly event: 'direct'; readonly direct: Direct }
  // The rest are B3's own: circular 003/2011, items 3 g) and 4, and annex I.
  | { readonly event: 'call' }
  | { readonly event: 'auction'; readonly direct?: Direct }
  | { readonly event: 'arbitrate'; readonly centre: Decimal }
  | { readonly event: 'bands'; readonly widths: Limits }
  | { readonly event: 'automatic' };

export type TimedEvent = Action & { readonly time: Time; readonly ticker: string };

export interface Outcome {
  readonly event: Exclude<Action['event'], 'quote'> | 'centre';
  readonly result:
    | 'accepted'
    | 'rejected-price'
    | 'rejected-quantity'
    | 'rejected-auction'
    | 'rejected-not-resting'
    | 'rejected-closed'
    | 'filled'
    | 'auction'
    | 'started'
    | 'extended'
    | 'closed'
    | 'moved';
  readonly id?: string;
  readonly side?: Side;
  readonly price?: Decimal;
  readonly quantity?: number;
  readonly detail: string;
}

/** An outcome, with the tunnels then in force. */
export interface SessionRow extends Outcome {
  readonly time: Time;
  readonly ticker: string;
  readonly centre: Decimal;
  readonly limits: Limits;
}

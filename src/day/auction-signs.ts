import type { Time } from '../calendar/time.js';
import { FLAG } from './trade.js';
import type { Units } from './units.js';

/**
 * Finds the auctions in one ticker's rows, which B3's files do not mark. One incoming order has one broker, so trades
 * that share a stamp and a price, with several buyers and several sellers, were struck by an auction.
 */
export class AuctionSigns {
  private time: Time = -1;
  private price: Units = 0;
  private buyer = 0;
  private seller = 0;
  private hasOtherBuyer = false;
  private hasOtherSeller = false;

  /** `FLAG.auction` from the row that completes the signs on, and otherwise 0. A broker that is not known is 0. */
  see(time: Time, price: Units, buyer: number, seller: number): number {
    if (buyer === 0 || seller === 0) return 0;
    if (time !== this.time || price !== this.price) {
      this.time = time;
      this.price = price;
      this.buyer = buyer;
      this.seller = seller;
      this.hasOtherBuyer = false;
      this.hasOtherSeller = false;
      return 0;
    }
    this.hasOtherBuyer ||= buyer !== this.buyer;
    this.hasOtherSeller ||= seller !== this.seller;
    return this.hasOtherBuyer && this.hasOtherSeller ? FLAG.auction : 0;
  }
}

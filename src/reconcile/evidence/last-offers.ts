import { Decimal, mean } from '../../base/decimal.js';
import { formatPrice, priceStepOf } from '../../instruments/contract.js';
import type { AuditEntry } from '../../pricing/audit.js';
import type { PublishedPrice } from '../published-price.js';

function spreadOf({ record: { lastBid, lastAsk }, maturity: { contract } }: PublishedPrice): string {
  const side = (name: string, price?: Decimal): string =>
    price ? `${name} ${formatPrice(contract, price)}` : `no ${name}`;
  return `${side('bid', lastBid)}, ${side('ask', lastAsk)}`;
}

const AT_MID = 'at the mid of the last offers';
const AT_BID = 'at the last bid';
const AT_ASK = 'at the last ask';

/**
 * The day's last offers are not the close's, so they price nothing. They pin B3's price where it is what the rule makes
 * of them: their mid, if we fell through P2, or the offer that would have bounded our price.
 */
export function pinnedByOffers(entry: AuditEntry, published: PublishedPrice): string | undefined {
  const { record, maturity, price } = published;
  const { lastBid: bid, lastAsk: ask } = record;
  if (bid && ask?.lt(bid)) return undefined;
  const fellThroughOffers = entry.steps.some(
    ({ procedure, outcome }) => procedure === 'P2' && outcome === 'skipped',
  );
  const mid = bid && ask && mean([bid, ask]).toNearest(priceStepOf(maturity.contract), Decimal.ROUND_HALF_UP);
  const ours = entry.bounds && entry.settlement;
  if (ours && bid?.eq(price) && bid.gt(ours)) return `${AT_BID}: ${spreadOf(published)}`;
  if (ours && ask?.eq(price) && ask.lt(ours)) return `${AT_ASK}: ${spreadOf(published)}`;
  return fellThroughOffers && mid?.eq(price) ? `${AT_MID}: ${spreadOf(published)}` : undefined;
}

/** Where B3's price lies, if the file has a last offer. Lying inside explains nothing: so would many wrong prices. */
export function againstOffers(published: PublishedPrice): string | undefined {
  const { lastBid: bid, lastAsk: ask } = published.record;
  if (!bid && !ask) return undefined;
  const isOutside = bid?.gt(published.price) || ask?.lt(published.price);
  return `B3's price is ${isOutside ? 'outside' : 'inside'} the last spread (${spreadOf(published)})`;
}

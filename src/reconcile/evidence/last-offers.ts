import { Decimal, mean } from '../../base/decimal.js';
import { formatPrice, priceStepOf } from '../../instruments/contract.js';
import type { AuditEntry } from '../../pricing/audit.js';
import type { AgainstOffers, Cause, LastOffers } from '../cause.js';
import type { PublishedPrice } from '../published-price.js';

function lastOffers({ record: { lastBid, lastAsk }, maturity: { contract } }: PublishedPrice): LastOffers {
  return { bid: lastBid && formatPrice(contract, lastBid), ask: lastAsk && formatPrice(contract, lastAsk) };
}

/**
 * The day's last offers are not the close's, so they price nothing. They pin B3's price where it is what the rule makes
 * of them: their mid, if we fell through P2, or the offer that would have bounded our price.
 */
export function pinnedByOffers(entry: AuditEntry, published: PublishedPrice): Cause | undefined {
  const { record, maturity, price } = published;
  const { lastBid: bid, lastAsk: ask } = record;
  if (bid && ask?.lt(bid)) return undefined;
  const fellThroughOffers = entry.steps.some(
    ({ procedure, outcome }) => procedure === 'P2' && outcome === 'skipped',
  );
  const mid = bid && ask && mean([bid, ask]).toNearest(priceStepOf(maturity.contract), Decimal.ROUND_HALF_UP);
  const ours = entry.bounds && entry.settlement;
  if (ours && bid?.eq(price) && bid.gt(ours)) return { code: 'at-last-bid', offers: lastOffers(published) };
  if (ours && ask?.eq(price) && ask.lt(ours)) return { code: 'at-last-ask', offers: lastOffers(published) };
  return fellThroughOffers && mid?.eq(price) ? { code: 'at-last-mid', offers: lastOffers(published) } : undefined;
}

/** Where B3's price lies, if the file has a last offer. Lying inside explains nothing: so would many wrong prices. */
export function againstOffers(published: PublishedPrice): AgainstOffers | undefined {
  const { lastBid: bid, lastAsk: ask } = published.record;
  if (!bid && !ask) return undefined;
  const isOutside = bid?.gt(published.price) || ask?.lt(published.price);
  return { lies: isOutside ? 'outside' : 'inside', ...lastOffers(published) };
}

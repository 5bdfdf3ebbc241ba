// Rows of a book that can be valued, but that a person should look at first.
import { groupBy, unique } from '../../base/collections.js';
import { Decimal, shown } from '../../base/decimal.js';
import { describePlace, type Warning } from '../../base/problems.js';
import { listed, quoted } from '../../base/wording.js';
import type { Day } from '../../day/day.js';
import type { Fill, Holding } from '../../day/holdings.js';
import { familyOf } from '../../instruments/families.js';
import type { SettlementRow } from '../../outputs/settlements.js';

/** How far a fill may lie outside the day's move: in points of a rate, or as a fraction of a price. */
const FAR = { rate: 2, price: '0.1', volatilePrice: '0.25' };

function isFar({ maturity, price }: Fill, stored: SettlementRow | undefined): boolean {
  const { contract, calendarDays } = maturity;
  const { range, indexMove = 0, isVolatile } = familyOf(contract);
  // A basis may pass through zero, so it has no scale.
  if (!stored?.settlement || range === 'basis') return false;
  const settlement = new Decimal(stored.settlement);
  const previous = stored.previous || settlement;
  const outside = Decimal.max(
    price.minus(Decimal.max(settlement, previous)),
    Decimal.min(settlement, previous).minus(price),
  );
  // A short coupon annualises the day's news in its index.
  if (contract.quotedAs === 'rate') return outside.gt(FAR.rate + (indexMove * 360) / Math.max(calendarDays, 1));
  return outside.gt(settlement.times(isVolatile ? FAR.volatilePrice : FAR.price));
}

export function farFills(fills: readonly Fill[], settlements: ReadonlyMap<string, SettlementRow>): Warning[] {
  const far = fills
    .filter((fill) => isFar(fill, settlements.get(fill.maturity.ticker)))
    .map(({ place, maturity, price }) => `${describePlace(place)} (${maturity.ticker} at ${shown(price)})`);
  if (far.length === 0) return [];
  const message = `a fill is far from both today's and yesterday's settlement; check the price at ${listed(far)}`;
  return [{ code: 'fill-far', message }];
}

/** A spreadsheet drops an account's leading zeros, and another system writes it in capitals. */
export function similarAccounts(holdings: readonly Holding[]): Warning[] {
  const accounts = unique(holdings.map(({ account }) => account));
  const alike = groupBy(accounts, (account) => account.toLowerCase().replace(/^0+| /g, ''));
  return [...alike.values()]
    .filter((names) => names.length > 1)
    .map((names) => ({
      code: 'similar-accounts',
      message: `${names.map(quoted).join(' and ')} are taken as different accounts; if they are one, spell them alike`,
    }));
}

/** §3.9.3: B3 changes the position as well as the price, by a rule that the pricing manual does not give. */
export function splitPositions(positions: readonly Holding[], { events }: Day): Warning[] {
  const held = unique(positions.map(({ maturity }) => maturity.contract.code));
  return events.flatMap(({ contract, factor }) =>
    factor && !factor.eq(1) && held.includes(contract)
      ? {
          code: 'position-split',
          message: `${contract}'s share is split or grouped today, by a factor of ${shown(factor)}; check that its opening quantities are those after the event, and not yesterday's closing ones`,
          contracts: [contract],
        }
      : [],
  );
}

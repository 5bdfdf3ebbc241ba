import { groupBy } from '../base/collections.js';
import { Decimal, exactly } from '../base/decimal.js';
import { describePlace, type Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { Catalogue } from '../day/catalogue.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { priceStepOf } from '../instruments/contract.js';
import { familyOf } from '../instruments/families.js';
import { type PublishedPrice, wrongUnitOf } from './published-price.js';

/** A published price that looks wrong in itself. */
export interface Doubt {
  readonly code: keyof typeof REMARKS;
  readonly contract: string;
  readonly text: string;
}

const REMARKS = {
  'wrong-unit': 'published figures in another unit, from which nothing is computed',
  'off-grid': "given prices off their contract's grid",
  'outside-range': "given prices far outside the day's range",
};

// The margins are ours, not B3's. A maturity that traded once, in the morning, moves with its curve until the close.
const FAR = { points: new Decimal('0.25'), fraction: new Decimal('0.03') };
const VOLATILE = { fraction: new Decimal('0.1') };

function isOffGrid(
  { maturity: { contract, expiry }, price }: PublishedPrice,
  { date, calendars }: Catalogue,
): boolean {
  const isOff =
    price.decimalPlaces() > contract.decimals || (!!contract.tick && !price.mod(contract.tick).isZero());
  // A final price is an index's average or a fixing, and keeps its decimals.
  return isOff && calendars.trading.next(date) < expiry;
}

function marginOf({ maturity: { contract, calendarDays }, price }: PublishedPrice): Decimal {
  if (contract.quotedAs !== 'rate')
    return price.abs().times((familyOf(contract).isVolatile ? VOLATILE : FAR).fraction);
  return FAR.points.plus(((familyOf(contract).indexMove ?? 0) * 360) / Math.max(calendarDays, 1));
}

function isFarOutside(given: PublishedPrice): boolean {
  const { low, high } = given.record;
  const { price } = given;
  if (!low || !high) return false;
  const margin = Decimal.max(high.minus(low), marginOf(given));
  return price.lt(low.minus(margin)) || price.gt(high.plus(margin));
}

/** Nothing recomputes a given price, so it is held against what else is known of it. */
export function doubtsAboutGiven(given: PublishedPrice, catalogue: Catalogue): Doubt[] {
  const { record, maturity, price } = given;
  const doubt = (code: Doubt['code'], against: string): Doubt => ({
    code,
    contract: maturity.contract.code,
    text: `${maturity.ticker} of ${catalogue.date} is ${exactly(price)} (${against})`,
  });
  const doubts = [];
  if (isOffGrid(given, catalogue))
    doubts.push(doubt('off-grid', `steps of ${exactly(priceStepOf(maturity.contract))}`));
  if (isFarOutside(given))
    doubts.push(doubt('outside-range', `traded from ${record.low?.toFixed()} to ${record.high?.toFixed()}`));
  return doubts;
}

export function unitDoubts(record: SettlementRecord, catalogue: Catalogue): Doubt[] {
  const maturity = catalogue.find(record.ticker);
  if (!maturity) return [];
  const text = `${record.ticker} at ${describePlace(record.place)} (${wrongUnitOf(record, maturity)})`;
  return [{ code: 'wrong-unit', contract: maturity.contract.code, text }];
}

/** One warning for each kind of doubt and contract, however many days it spans. */
export function warningsOf(doubts: readonly Doubt[]): Warning[] {
  return [...groupBy(doubts, ({ code, contract }) => `${code} ${contract}`).values()].flatMap((group) => {
    const examples = listed(
      group.map(({ text }) => text),
      3,
    );
    return group.slice(0, 1).map(({ code, contract }) => ({
      code,
      message: `${REMARKS[code]}: ${examples}; check the published file`,
      contracts: [contract],
    }));
  });
}

import type { IsoDate } from '../calendar/date.js';
import type { Contract } from '../instruments/contract.js';
import { type FamilyName, familyOf } from '../instruments/families.js';

/** The points on which editions differ. Procedures read these and never compare dates. */
export interface Rules {
  /** DI1's P3 interpolates the day's changes, or the rates themselves as in 2015. */
  readonly gaps: 'changes' | 'rates';
  readonly hasP5: boolean;
  /** Equation 1.7.1. */
  readonly rebasesOnRoll: boolean;
  /** The first edition bounds every procedure of DI1 and FRC by the valid offers, P1 included. */
  readonly boundsMarketPrices: boolean;
  /** The first edition takes FRC's call price whatever the quantity. */
  readonly callNeedsQuantity: boolean;
  readonly windowIncludesEnd: boolean;
  /** Commodities follow the July 2017 criteria instead of the manual's §4. */
  readonly criteria2017: boolean;
  /** The first edition has FRC in §1.2, and prices its new listings within P3. */
  readonly firstNumbering: boolean;
  /**
   * An untraded BGI follows its key by ratio, with seasonal factors for a new listing (§4.1), or by difference,
   * with new listings priced as corn's.
   */
  readonly cattleKey: 'ratio' | 'difference';
  /** An untraded ETH follows the mean ratio of the pivots, where §4.3 repeats yesterday's price. */
  readonly ethanolFollowsRatio: boolean;
  /** The index that a contract follows when no maturity has a market, where §4.7 repeats yesterday's price. */
  readonly followsIndex?: string;
  /** The ratio of equation 6.2 takes a pivot's price before it is put on its grid. */
  readonly ratioBeforeRounding: boolean;
  /** The contract is in no manual that we hold, and its prices fit another contract's section. */
  readonly borrowsSequence: boolean;
  readonly roundsCoffeeSpread: boolean;
  /** A pair against the real crosses DOL (equation 2.4), or a dollar carried from the clean spot. */
  readonly crossedDollar: 'future' | 'clean-spot';
}

const CURRENT: Rules = {
  gaps: 'changes',
  hasP5: true,
  rebasesOnRoll: true,
  boundsMarketPrices: false,
  callNeedsQuantity: true,
  windowIncludesEnd: true,
  criteria2017: false,
  firstNumbering: false,
  cattleKey: 'difference',
  ethanolFollowsRatio: false,
  ratioBeforeRounding: false,
  borrowsSequence: false,
  roundsCoffeeSpread: false,
  crossedDollar: 'future',
};

/** Where today's rules of one contract, read from its published prices, differ from those of its sequence. */
const CURRENT_OF: Readonly<Record<string, Partial<Rules>>> = {
  ETH: { ethanolFollowsRatio: true, ratioBeforeRounding: true },
  CNL: { followsIndex: 'ROBUSTA' },
  GLD: { borrowsSequence: true, ratioBeforeRounding: true },
  ETR: { borrowsSequence: true, ratioBeforeRounding: true },
  SOL: { borrowsSequence: true, ratioBeforeRounding: true },
  MBR: { borrowsSequence: true },
  VIX: { borrowsSequence: true },
};

/** One dated change, told backwards: what was different before it. */
interface Change {
  readonly from: IsoDate;
  /** Absent for a change that no edition of the manual records. */
  readonly edition?: string;
  /** Contract codes or family names. */
  readonly of: readonly string[];
  readonly rulesBefore?: Partial<Rules>;
  readonly termsBefore?: Partial<Contract>;
  /** Whether we hold the rule in force before the change, when that differs from after it. */
  readonly heldBefore?: boolean;
  /** For a change that only published prices show: what the audit adds to the edition's name. */
  readonly remark?: string;
  /** The first day on which such a change may have been in force. Until `from`, the older rule is used. */
  readonly earliest?: IsoDate;
}

const DAILY = ['DI1', 'OC1'];
const FRAS = ['FRC', 'FRO'];
const FARM = ['BGI', 'ICF', 'KFE', 'CCM', 'ETH'];
const CRITERIA_ONLY = ['ACF', 'WTI', 'call-priced' satisfies FamilyName];
const CLEAN_SPOT_PAIRS = ['AUD', 'CAD', 'NZD', 'CHF', 'ZAR', 'TRY', 'ARB'];
const ORDERS = { offers: 'best-orders' } as const;

/** Newest first. Versions and dates are those of the manual's §7, unless a comment says otherwise. */
// prettier-ignore
const CHANGES: readonly Change[] = [
  // Published CNL prices stood still on 2026-01-12, and followed the index in August 2026.
  { from: '2026-08-01', earliest: '2026-01-13', of: ['CNL'], rulesBefore: { followsIndex: undefined }, remark: "CEPEA's robusta index followed" },
  // Published ETH prices stood still on 2025-10-29, and followed the ratio on 2026-01-12.
  { from: '2026-01-12', earliest: '2025-10-30', of: ['ETH'], rulesBefore: { ethanolFollowsRatio: false }, remark: 'mean ratio followed' },
  // From B3's contract sheet: the contract shrank from 0.1 to 0.01 bitcoin.
  { from: '2025-06-16', of: ['BIT'], termsBefore: { point: { amount: '0.1', unit: 'BRL' } } },
  // Published BGI prices fit the ratio on 2025-02-13, and the difference from 2025-06-10. None between is at hand.
  { from: '2025-06-10', earliest: '2025-02-14', of: ['BGI'], rulesBefore: { cattleKey: 'ratio' }, remark: 'key followed by difference' },
  { from: '2025-03-31', edition: 'v51', of: ['ISP'], termsBefore: ORDERS, heldBefore: false },
  { from: '2025-03-05', edition: 'v50', of: ['CCM'], heldBefore: false },
  { from: '2024-05-17', edition: 'v45', of: ['real-pair'], heldBefore: false },
  // The earlier rule of these pairs is read from the published prices of 2021 and 2022.
  { from: '2024-05-17', edition: 'v45', of: CLEAN_SPOT_PAIRS, rulesBefore: { crossedDollar: 'clean-spot' }, heldBefore: true },
  { from: '2024-02-14', edition: 'v43', of: ['XFI'], heldBefore: false },
  { from: '2024-01-24', edition: 'v42', of: ['SOY'], termsBefore: ORDERS },
  { from: '2024-01-22', edition: 'v41', of: ['ETH'], termsBefore: ORDERS },
  { from: '2023-11-30', edition: 'v40', of: ['CCM'], termsBefore: ORDERS },
  { from: '2023-11-28', edition: 'v39', of: ['ICF', 'KFE'], termsBefore: ORDERS },
  { from: '2023-11-24', edition: 'v38', of: ['BGI'], termsBefore: ORDERS },
  // Published DAP rates have two decimals in February 2023 and three in 2025; v36 is the change between.
  { from: '2023-07-31', edition: 'v36', of: ['DAP'], termsBefore: { ...ORDERS, decimals: 2 }, heldBefore: false },
  { from: '2023-03-09', edition: 'v35', of: DAILY, heldBefore: false },
  { from: '2023-01-30', edition: 'v33', of: FRAS },
  { from: '2022-12-12', edition: 'v29', of: DAILY, termsBefore: { ...ORDERS, trades: 'call' }, heldBefore: true },
  { from: '2022-08-31', edition: 'v27', of: ['stock'], heldBefore: false },
  { from: '2022-03-25', edition: 'v25', of: ['ISP'], termsBefore: { ...ORDERS, trades: 'call' }, heldBefore: false },
  { from: '2022-02-21', edition: 'v22', of: ['SOY'], heldBefore: false },
  // DDI went from two decimals to three between 2018-01-02 and 2021-04-23: each half takes the nearer rule.
  { from: '2021-04-23', edition: 'three decimals', of: ['dollar-coupon', 'SCS'], heldBefore: false },
  { from: '2021-04-23', of: CLEAN_SPOT_PAIRS, heldBefore: false },
  { from: '2020-04-29', edition: 'v17', of: ['DOL'], rulesBefore: { windowIncludesEnd: false } },
  { from: '2019-12-17', edition: 'v15', of: [...DAILY, ...FRAS], rulesBefore: { hasP5: false } },
  { from: '2019-12-12', edition: 'v14', of: ['IND'], heldBefore: false },
  { from: '2019-08-29', edition: 'three decimals', of: ['dollar-coupon', 'SCS'], termsBefore: { decimals: 2 } },
  { from: '2019-08-14', edition: 'v11', of: ['BGI', ...DAILY, ...FRAS], heldBefore: false },
  { from: '2019-03-27', edition: 'v10', of: [...DAILY, ...FRAS], rulesBefore: { boundsMarketPrices: true }, heldBefore: true },
  { from: '2018-08-31', edition: 'v8', of: FARM, rulesBefore: { criteria2017: true, roundsCoffeeSpread: true }, heldBefore: true },
  { from: '2018-08-31', edition: 'v8', of: ['BGI', 'ICF', 'KFE', 'CCM'], termsBefore: { trades: 'call' } },
  // Published BGI prices are in cents in 2017 and on a grid of 0.05 in 2021.
  { from: '2018-08-31', edition: 'v8', of: ['BGI'], termsBefore: { tick: undefined } },
  { from: '2018-01-03', edition: 'two decimals', of: ['dollar-coupon', 'SCS'], heldBefore: true },
  { from: '2017-07-01', edition: 'July 2017 criteria', of: [...FARM, ...CRITERIA_ONLY, 'SJC'], heldBefore: false },
  { from: '2017-05-02', edition: 'v6', of: FRAS, rulesBefore: { rebasesOnRoll: false } },
  { from: '2017-03-01', edition: 'v5', of: DAILY, rulesBefore: { gaps: 'rates' } },
  { from: '2016-12-14', edition: 'v3', of: FRAS, rulesBefore: { callNeedsQuantity: false, firstNumbering: true } },
  // These terms changed between the bulletins of 2015-01-02 and 2015-09-04: each half takes the nearer ones.
  { from: '2015-05-04', of: ['DAP'], termsBefore: { point: { amount: '0.0005', unit: 'IPCA' } } },
  { from: '2015-05-04', of: ['IAP'], termsBefore: { decimals: 3, point: { amount: '50', unit: 'BRL' } } },
  { from: '2015-03-02', edition: 'v1', of: [...DAILY, ...FRAS], heldBefore: false },
];

/** The manual we hold in full. A contract with no later change is under this edition. */
const LATEST = { from: '2025-03-05', edition: 'v50' };

export interface Edition {
  /** As the audit prints it. */
  readonly name: string;
  /** False when the text in force on the date is not at hand and the nearest one stands in. */
  readonly held: boolean;
  readonly rules: Rules;
  /** Set while a newer rule may already have been in force: it came on an unknown day of this range. */
  readonly changesBetween?: { readonly from: IsoDate; readonly by: IsoDate };
}

function changesOf({ code, family }: Contract): Change[] {
  return CHANGES.filter(({ of }) => of.includes(code) || of.includes(family));
}

export function termsOn(date: IsoDate, contract: Contract): Contract {
  const later = changesOf(contract).filter(({ from }) => from > date);
  return later.reduce((terms, { termsBefore }) => ({ ...terms, ...termsBefore }), contract);
}

/** The manual's version in force, and what published prices add to it. */
function nameOf(date: IsoDate, contract: Contract, changes: readonly Change[], isHeld: boolean): string {
  const own = changes.find(({ from, edition }) => edition && from <= date);
  const isLatest = contract.section.startsWith('§') && date >= LATEST.from && (own?.from ?? '') <= LATEST.from;
  const inForce = isLatest ? LATEST : own;
  const next = changes.findLast(({ from, edition }) => edition && from > date) ?? LATEST;
  const name = inForce ? `${inForce.edition} (from ${inForce.from})` : `before ${next.edition}`;
  if (!isHeld) return `${name}; rule of that date not held, nearest one used`;
  const seen = changes.find(({ from, remark }) => remark && from <= date);
  return seen ? `${name}; ${seen.remark}, from an uncertain date between ${seen.earliest} and ${seen.from}` : name;
}

export function editionOn(date: IsoDate, contract: Contract): Edition {
  const current = { ...CURRENT, ...CURRENT_OF[contract.code] };
  if (familyOf(contract).isUnruled || current.borrowsSequence)
    return { name: `listed after ${LATEST.edition}`, held: true, rules: current };
  const changes = changesOf(contract);
  const later = changes.filter(({ from }) => from > date);
  const rules = later.reduce((sofar, { rulesBefore }) => ({ ...sofar, ...rulesBefore }), current);
  const held = later.reduce((sofar, { heldBefore }) => heldBefore ?? sofar, true);
  const coming = later.find(({ earliest }) => earliest !== undefined && earliest <= date);
  const changesBetween = coming?.earliest ? { from: coming.earliest, by: coming.from } : undefined;
  return { name: nameOf(date, contract, changes, held), held, rules, changesBetween };
}

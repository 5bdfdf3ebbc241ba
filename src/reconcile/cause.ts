// Why a row of a reconciliation is not a plain match. Code decides on `code` and the fields; the words are output.
import { listed } from '../base/wording.js';
import type { MissingKind } from '../curves/price-view.js';

/** Scripts may match on these words. */
export const CAUSE_WORDS = {
  'no-rule': 'no rule for this contract',
  'left-out': 'left out of the run by --only',
  'not-in-run': 'not among the maturities of the run',
  'bad-input': "the day's market data has errors",
  'wrong-unit': 'the published figure looks like another unit',
  'no-step': 'no step applies',
  'input-absent': 'input absent',
  // Evidence that reproduces or pins B3's price.
  'override-undone': 'overridden by the desk',
  inherited: 'depends on a price that differs',
  'wider-pivots': 'reproduced by wider pivots',
  'at-last-mid': 'at the mid of the last offers',
  'at-last-bid': 'at the last bid',
  'at-last-ask': 'at the last ask',
  // What can be said without evidence.
  overridden: 'overridden by the desk',
  'stand-in': 'stand-in for a rule not held',
  'older-rule': 'older rule used, for want of an indicator',
  'no-offers': 'public data cannot decide it',
  'rule-not-held': 'rule of that date not held',
  'assumed-annex': 'assumed annex value',
  'inferred-annex': 'inferred annex value',
  'no-projection': 'no IPCA projection, the released index was used',
  'pu-only': 'the rate matches and the PU does not',
  'last-decimal': 'within one unit of the last decimal',
  'pair-rounding': 'within the rounding of its dollar pair',
  'from-prices': 'rule read from published prices',
  unexplained: 'unexplained',
} as const;

export type CauseCode = keyof typeof CAUSE_WORDS;

/** The day's last offers, as B3 published them. */
export interface LastOffers {
  readonly bid?: string;
  readonly ask?: string;
}

/** Where B3's price lies. */
export interface AgainstOffers extends LastOffers {
  readonly lies: 'inside' | 'outside';
}

interface AbsentInput {
  readonly code: 'input-absent';
  readonly inputs: readonly string[];
  /** Runs stored before version 0.3.0 do not record these two. */
  readonly kind?: MissingKind;
  readonly indicators?: readonly string[];
}

type Particular =
  | AbsentInput
  | { readonly code: 'inherited'; readonly from: readonly string[] }
  | { readonly code: 'wider-pivots'; readonly pivots: readonly string[]; readonly setAside: readonly string[] }
  | { readonly code: 'at-last-mid' | 'at-last-bid' | 'at-last-ask'; readonly offers: LastOffers };

/** The causes that need no field. */
export type PlainCode = Exclude<CauseCode, Particular['code']>;

export type Cause = Particular | { readonly code: PlainCode; readonly against?: AgainstOffers };

const ABSENT: Readonly<Record<MissingKind, string>> = {
  indicator: 'an indicator',
  prior: 'a prior settlement',
  price: "another maturity's price",
  annex: 'a value in the annex',
  market: 'trades or books',
};

function describeOffers({ bid, ask }: LastOffers): string {
  return `${bid ? `bid ${bid}` : 'no bid'}, ${ask ? `ask ${ask}` : 'no ask'}`;
}

function describeSide({ lies }: AgainstOffers): string {
  return `B3's price is ${lies} the last spread`;
}

function particulars(cause: Cause): string | undefined {
  switch (cause.code) {
    case 'input-absent':
      return listed(cause.inputs, 3);
    case 'override-undone':
      return "without the override it is B3's price";
    case 'inherited':
      return `reproduced from B3's ${listed(cause.from, 3)}`;
    case 'wider-pivots':
      return `from ${cause.pivots.join(cause.pivots.length > 2 ? ', ' : ' and ')}, setting aside ${cause.setAside.join(' ')}`;
    case 'at-last-mid':
    case 'at-last-bid':
    case 'at-last-ask':
      return describeOffers(cause.offers);
    default:
      return cause.against && `${describeSide(cause.against)} (${describeOffers(cause.against)})`;
  }
}

function worded({ code }: Cause, detail: string | undefined): string {
  return detail ? `${CAUSE_WORDS[code]}: ${detail}` : CAUSE_WORDS[code];
}

/** The `cause` column of reconciliation.csv. */
export function describeCause(cause: Cause): string {
  return worded(cause, particulars(cause));
}

/** The heading under which a report counts it. An absent indicator is counted by its name, whatever its date. */
export function causeHeading(cause: Cause): string {
  if (cause.code === 'input-absent') {
    const { indicators, kind } = cause;
    return worded(cause, indicators?.join(', ') ?? (kind && ABSENT[kind]) ?? particulars(cause));
  }
  return worded(cause, 'against' in cause && cause.against ? describeSide(cause.against) : undefined);
}

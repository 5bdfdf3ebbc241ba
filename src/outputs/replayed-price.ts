import { count } from '../base/wording.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import type { AuditEntry } from '../pricing/audit.js';
import type { CauseCode } from '../reconcile/cause.js';
import type { OurPrice } from '../reconcile/our-price.js';
import type { ReconciliationRow } from '../reconcile/row.js';
import { section, withSign } from './text.js';

/** One maturity of a replayed day. */
export interface ReplayedPrice {
  /** Absent if only B3 has the maturity. */
  readonly entry?: AuditEntry;
  readonly row: ReconciliationRow;
  /** What else B3's file says of it. */
  readonly published: { readonly traded?: number; readonly last_bid?: string; readonly last_ask?: string };
}

export function replayedPrices(
  rows: readonly ReconciliationRow[],
  ours: readonly OurPrice[],
  records: readonly SettlementRecord[],
): ReplayedPrice[] {
  const computed = new Map(ours.map((price) => [price.ticker, price]));
  const recorded = new Map(records.map((record) => [record.ticker, record]));
  return rows.map((row) => {
    const { traded, lastBid, lastAsk } = recorded.get(row.ticker) ?? {};
    const published = { traded, last_bid: lastBid?.toFixed(), last_ask: lastAsk?.toFixed() };
    return { entry: computed.get(row.ticker)?.audit(), row, published };
  });
}

/** The searches of reconcile/evidence, in their order, with the causes that each can find. */
const SEARCHES: readonly { readonly question: string; readonly finds: readonly CauseCode[] }[] = [
  {
    question: "Do B3's own prices for what it depends on, with no override, give B3's price?",
    finds: ['override-undone', 'inherited'],
  },
  { question: "Do pivots farther out give B3's price?", finds: ['wider-pivots'] },
  {
    question: "Is B3's price the last bid, the last ask or their mid?",
    finds: ['at-last-mid', 'at-last-bid', 'at-last-ask'],
  },
];

function evidenceLines({ status, causeCode }: ReconciliationRow): string[] {
  if (status !== 'differs' || causeCode === 'wrong-unit') return [];
  const found = SEARCHES.findIndex(({ finds }) => causeCode && finds.includes(causeCode));
  return SEARCHES.slice(0, found < 0 ? undefined : found + 1).map(
    ({ question }, i) => `${question} ${i === found ? 'Yes.' : 'No.'}`,
  );
}

function verdictOf({ status, computed, published, difference, field }: ReconciliationRow): string {
  const theirs = `B3 published ${field === 'pu' ? 'a PU of ' : ''}${published}`;
  if (!published) return 'B3 published no price for it.';
  if (status === 'unpriced') return `${theirs}, and the replay has no price.`;
  if (status === 'given') return `${theirs}. The replay took that price as given, so it checks nothing.`;
  if (computed === published) return `${theirs}, and the replay matches it.`;
  return `${theirs}, and the replay gives ${computed}. The difference is ${withSign(difference)}${status === 'match' ? ', which is within the tolerance' : ''}.`;
}

/** B3's side of a replayed price, and the evidence that was tried for a difference. */
export function comparisonLines({ row, published }: ReplayedPrice): string[] {
  const { traded, last_bid: bid, last_ask: ask } = published;
  return [
    ...section("B3's price", [
      verdictOf(row),
      ...(row.traded && traded !== undefined
        ? [`B3's file shows ${count(traded, 'contract')} traded in the day.`]
        : []),
      ...(bid || ask ? [`Its last bid was ${bid ?? 'none'}, and its last ask ${ask ?? 'none'}.`] : []),
      ...(row.cause ? [`Cause: ${row.cause}.`] : []),
    ]),
    ...section('Evidence tried', evidenceLines(row)),
  ];
}

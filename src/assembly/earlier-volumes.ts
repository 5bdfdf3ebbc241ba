import { compareText } from '../base/collections.js';
import type { IsoDate } from '../calendar/date.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { familyOf } from '../instruments/families.js';
import { CONTRACTS } from '../instruments/table.js';
import { codeOf } from '../instruments/ticker.js';

const WITH_BLOCKS = new Set(CONTRACTS.filter((contract) => familyOf(contract).blocks).map(({ code }) => code));

/**
 * A block's key is its maturity with the most open contracts, which many histories lack. What a maturity traded on all
 * the earlier days ranks it nearly as well, and much better than one day's volume does.
 */
export function withEarlierVolumes(
  byDate: ReadonlyMap<IsoDate, readonly SettlementRecord[]>,
): Map<IsoDate, SettlementRecord[]> {
  const totals = new Map<string, number>();
  const result = new Map<IsoDate, SettlementRecord[]>();
  for (const [date, records] of [...byDate].sort(([a], [b]) => compareText(a, b))) {
    const seen = new Set([...totals.keys()].map(codeOf));
    const counted = records.map((record) => {
      const { ticker, traded } = record;
      if (!WITH_BLOCKS.has(codeOf(ticker))) return record;
      const tradedBefore = totals.get(ticker) ?? 0;
      if (traded) totals.set(ticker, tradedBefore + traded);
      return seen.has(codeOf(ticker)) ? { ...record, tradedBefore } : record;
    });
    result.set(date, counted);
  }
  return result;
}

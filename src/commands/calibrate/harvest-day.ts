import type { ObservedDay } from '../../calibrate/fit.js';
import { hasBlocks } from '../../calibrate/moves.js';
import type { Annex } from '../../day/annex.js';
import type { Day, Prior } from '../../day/day.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { priorOf } from '../../inputs/day/prior.js';
import { codeOf } from '../../instruments/ticker.js';
import { publishedDay } from '../../assembly/published-day.js';
import { readingOf } from '../../inputs/options.js';
import { catalogueOf, type Background, type HistoryDay } from '../../sources/history.js';

/** Yesterday's open interest ranks the keys, and a run finds it in the prior or among the indicators. */
function priorWithInterest({ prior, indicators, catalogue, closures }: Day): Map<string, Prior> {
  const { date } = catalogue.dayBefore(closures);
  return new Map(
    [...prior].map(([ticker, own]) => [
      ticker,
      { ...own, open_interest: own.open_interest ?? indicators.get('OPEN_INTEREST', date, ticker) },
    ]),
  );
}

/**
 * The contracts that have blocks, as a replay sees them. The day's market data, if any, adds its prior and what
 * traded. Nothing without a day before to move from.
 */
export function harvestDay(
  { date, records, previous }: HistoryDay,
  annex: Annex,
  { closures, indicators }: Background,
  market?: Day,
): ObservedDay | undefined {
  const catalogue = catalogueOf({ date, records }, annex, closures);
  const isFarm = ({ ticker }: SettlementRecord): boolean => {
    const contract = catalogue.contract(codeOf(ticker));
    return contract !== undefined && hasBlocks(contract);
  };
  const withVolume = (record: SettlementRecord): SettlementRecord =>
    record.traded === undefined && market?.tape
      ? { ...record, traded: Number(market.tape.has(record.ticker) || market.given.has(record.ticker)) }
      : record;
  const prior = market?.prior.size
    ? priorWithInterest(market)
    : previous && priorOf(previous.filter(isFarm), catalogue.dayBefore(closures), [], readingOf({})).prior;
  const day = publishedDay(
    { catalogue, closures, annex, indicators },
    records.filter(isFarm).map(withVolume),
    prior,
  );
  return day.mode.kind === 'published' && day.prior.size > 0 ? { ...day, mode: day.mode } : undefined;
}

import { basename } from 'node:path';
import { unique } from '../base/collections.js';
import type { Decimal } from '../base/decimal.js';
import { impliedCarry } from '../curves/carry.js';
import { ifAvailable } from '../curves/price-view.js';
import { SettledPrices } from '../curves/settled-prices.js';
import type { Day, Memory, Prior } from '../day/day.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { readPrior } from '../inputs/day/prior.js';
import type { Reading } from '../inputs/reading.js';
import { frontIndex } from '../pricing/contracts/equities/ind.js';
import { keptPrior, type PriorOrigin, PUBLISHED_PRIOR, runLabel } from '../sources/stored-run.js';
import type { DueDay } from './due-day.js';
import type { Gathered } from './gather.js';

export interface ChosenPrior {
  readonly records: readonly SettlementRecord[];
  readonly origin: PriorOrigin;
  /** Our own prices that B3's replaced. */
  readonly replaced: ReadonlyMap<string, Decimal>;
}

const isPriced = ({ settlement, priceOrPu }: SettlementRecord): boolean => (settlement ?? priceOrPu) !== undefined;

/** B3's price of each maturity, and ours where it has published none. What a day hands on besides its price is ours. */
export async function choosePrior(due: DueDay, gathered: Gathered, reading: Reading): Promise<ChosenPrior> {
  const { files, published, priorRun, earlier, kept } = gathered;
  const ours = await readPrior(files.get('prior') ?? [], due.yesterday, reading);
  if (earlier && kept.has('prior') && !published)
    return { records: ours, origin: await keptPrior(earlier.run, earlier.manifest), replaced: new Map() };

  const records = new Map(ours.map((record) => [record.ticker, record]));
  const [names, replaced] = [new Map<string, string>(), new Map<string, Decimal>()];
  const paths = unique(published?.found.map(({ file }) => file.path) ?? []);
  for (const record of published?.records ?? []) {
    const { ticker, isProvisional, place } = record;
    const own = records.get(ticker);
    if (own && !isPriced(record)) continue;
    records.set(ticker, { ...record, memory: { ...record.memory, ...own?.memory } });
    if (own?.settlement) replaced.set(ticker, own.settlement);
    const file = basename(paths.find((path) => place.file?.startsWith(path)) ?? '');
    names.set(ticker, `${PUBLISHED_PRIOR} of ${due.yesterday}${isProvisional ? ', provisional' : ''} (${file})`);
  }
  const run = priorRun && runLabel(priorRun.run);
  const otherwise = run ? `our run ${run}` : files.has('prior') ? 'the prior supplied' : undefined;
  const hasOurs = ours.length > 0;
  const ofNewListing = published ? `${PUBLISHED_PRIOR} of ${due.yesterday}` : otherwise;
  const nameFor = (ticker: string): string | undefined =>
    names.get(ticker) ?? (hasOurs && records.has(ticker) ? otherwise : ofNewListing);
  return { records: [...records.values()], origin: { run, published: published && paths, nameFor }, replaced };
}

/** A carry or a spread that was worked out from our price would bring that price back, so it follows B3's. */
export function withMemoryRestated(day: Day, replaced: ChosenPrior['replaced']): Day {
  const prices = new Map(
    [...day.prior].flatMap(([ticker, { settlement }]) => (settlement ? [[ticker, settlement] as const] : [])),
  );
  const yesterday = new SettledPrices(day.catalogue.dayBefore(day.closures), prices, day.indicators);
  const restated = (ticker: string, { settlement, carry, roll_carry, spread }: Prior): Memory => {
    const [ours, maturity] = [replaced.get(ticker), yesterday.catalogue.find(ticker)];
    if (!ours || !settlement || !maturity || ours.eq(settlement)) return {};
    const implied =
      carry &&
      ifAvailable(() =>
        impliedCarry(yesterday, frontIndex(yesterday.catalogue, maturity.contract.code), maturity),
      );
    return { carry: implied, roll_carry: roll_carry && implied, spread: spread?.plus(settlement.minus(ours)) };
  };
  return {
    ...day,
    prior: new Map([...day.prior].map(([ticker, prior]) => [ticker, { ...prior, ...restated(ticker, prior) }])),
  };
}

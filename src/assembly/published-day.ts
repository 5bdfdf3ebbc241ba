import { Decimal } from '../base/decimal.js';
import { impliedCarry } from '../curves/carry.js';
import { ifAvailable } from '../curves/price-view.js';
import { rateOfUnitPrice } from '../curves/unit-price.js';
import type { Catalogue } from '../day/catalogue.js';
import { type Day, type FromPublished, NOTHING_OBSERVED, type Prior } from '../day/day.js';
import { Indicators } from '../day/indicators.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { frontIndex } from '../pricing/contracts/equities/ind.js';
import { Inquiry } from '../pricing/engine/inquiry.js';
import { Ledger } from '../pricing/engine/ledger.js';
import { correctionFactor } from '../pricing/steps/carried-previous.js';
import { hasVolumes, type PublishedByTicker, publishedPrices } from '../reconcile/published-price.js';

/** The previous day's published prices, as a prior. */
export function priorOfRecords(
  records: readonly SettlementRecord[],
  yesterday: Catalogue,
  prices: PublishedByTicker = publishedPrices(records, yesterday),
): Map<string, Prior> {
  const prior = new Map<string, Prior>();
  for (const { ticker, memory } of records) {
    if (!yesterday.find(ticker)) continue;
    const published = prices.get(ticker);
    const pu = published?.maturity.contract.unitPrice && published.record.priceOrPu;
    prior.set(ticker, { settlement: published?.price, pu, ...memory });
  }
  return prior;
}

/** A file of one day holds its own "previous" prices. A PU there has been carried by a day, so the factor is undone. */
function priorWithin(records: readonly SettlementRecord[], ledger: Ledger): Map<string, Prior> {
  const prior = new Map<string, Prior>();
  for (const { ticker, previous } of records) {
    const maturity = ledger.day.catalogue.find(ticker);
    const then = ledger.yesterday.find(ticker);
    if (!maturity || !then || !previous) continue;
    const uncarried = (): Decimal =>
      rateOfUnitPrice(then, previous.div(correctionFactor(new Inquiry(ledger, maturity))));
    prior.set(
      ticker,
      maturity.contract.unitPrice
        ? { settlement: ifAvailable(uncarried), carriedPu: previous }
        : { settlement: previous },
    );
  }
  return prior;
}

/** IND's carry has a memory that no file publishes, so it is read from the longest maturity, which is then given. */
function withIndexCarry(day: Day): Day {
  if (!day.maturities.some(({ contract }) => contract.code === 'IND')) return day;
  const ledger = new Ledger(day);
  const front = frontIndex(day.catalogue, 'IND');
  const longest = ledger.maturities('IND').at(-1);
  const price = longest && ledger.known(longest.ticker);
  const carry =
    longest && longest.month > front.month
      ? ifAvailable(() => impliedCarry(new Inquiry(ledger, longest), front, longest))
      : undefined;
  if (!longest || !price || !carry) return day;
  const indicators = new Indicators(day.indicators);
  indicators.set({ name: 'CARRY', date: day.catalogue.date, key: 'IND', value: carry });
  return { ...day, indicators, given: new Map([[longest.ticker, price]]) };
}

/** A day to be recomputed from B3's prices alone. */
export function publishedDay(
  base: Pick<Day, 'catalogue' | 'closures' | 'annex' | 'indicators'>,
  records: readonly SettlementRecord[],
  yesterday: Map<string, Prior> | undefined,
  prices: PublishedByTicker = publishedPrices(records, base.catalogue),
): Day {
  const known = [...prices.values()];
  const volumes = hasVolumes(records);
  const mode: FromPublished = {
    kind: 'published',
    prices: new Map(known.map(({ record, price }) => [record.ticker, price])),
    traded: new Set(records.filter(({ traded }) => !volumes || traded).map(({ ticker }) => ticker)),
  };
  const day: Day = {
    ...NOTHING_OBSERVED,
    ...base,
    mode,
    prior: new Map(),
    maturities: base.catalogue.sorted(known.map(({ maturity }) => maturity)),
  };
  const prior = new Map(yesterday ?? priorWithin(records, new Ledger(day)));
  // Where yesterday's open interest is not published, today's ranks the maturities. Failing that,
  // the volume of earlier days does, and in a file of one day its own.
  for (const { ticker, memory, traded, tradedBefore } of records) {
    const entry = prior.get(ticker);
    const proxy = memory?.open_interest ?? (volumes ? new Decimal(tradedBefore ?? traded ?? 0) : undefined);
    if (entry && !entry.open_interest) prior.set(ticker, Object.assign({}, entry, { open_interest: proxy }));
  }
  return withIndexCarry({ ...day, prior });
}

import { Decimal } from '../base/decimal.js';
import type { IsoDate } from '../calendar/date.js';
import { impliedCarry } from '../curves/carry.js';
import { ifAvailable } from '../curves/price-view.js';
import { SettledPrices } from '../curves/settled-prices.js';
import type { Day, Memory, Prior } from '../day/day.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import type { Source } from '../inputs/files/source.js';
import type { Reading } from '../inputs/reading.js';
import { frontIndex } from '../pricing/contracts/equities/ind.js';
import { INPUTS } from './inputs.js';
import type { PriorLayer, PriorOrigin } from './sources.js';

export interface ChosenPrior {
  /** None if the day has no prior at all. */
  readonly layers: readonly PriorLayer[];
  readonly records: readonly SettlementRecord[];
  readonly originOf: (ticker: string) => PriorOrigin | undefined;
  /** Our own prices that B3's replaced. */
  readonly replaced: ReadonlyMap<string, Decimal>;
}

const isPriced = ({ settlement, priceOrPu }: SettlementRecord): boolean => (settlement ?? priceOrPu) !== undefined;

/**
 * B3's price of each maturity, since an untraded one would otherwise drift for ever. Where B3 has none, the prior that
 * was supplied, or else a stored run. What a day hands on besides its price is never B3's.
 */
export async function choosePrior(
  supplied: readonly Source[],
  offered: readonly PriorLayer[],
  yesterday: IsoDate,
  reading: Reading,
): Promise<ChosenPrior> {
  const published = offered.find(({ isPublished }) => isPublished);
  const ours: PriorLayer | undefined =
    supplied.length > 0
      ? {
          isPublished: false,
          read: (own) => INPUTS.prior.read(supplied, yesterday, own),
          originOf: () => ({ kind: 'supplied', name: published && 'the prior supplied' }),
        }
      : offered.find(({ isPublished }) => !isPublished);
  const records = new Map(((await ours?.read(reading)) ?? []).map((record) => [record.ticker, record]));
  const stillOurs = new Set(records.keys());
  const replaced = new Map<string, Decimal>();
  for (const record of (await published?.read(reading)) ?? []) {
    const own = records.get(record.ticker);
    if (own && !isPriced(record)) continue;
    records.set(record.ticker, { ...record, memory: { ...record.memory, ...own?.memory } });
    stillOurs.delete(record.ticker);
    if (own?.settlement) replaced.set(record.ticker, own.settlement);
  }
  return {
    layers: [published, ours].filter((layer) => layer !== undefined),
    records: [...records.values()],
    originOf: (ticker) => (stillOurs.has(ticker) ? ours : (published ?? ours))?.originOf(ticker),
    replaced,
  };
}

/** A carry or a spread that was worked out from our price would bring that price back, so it follows B3's. */
export function withMemoryRestated(day: Day, replaced: ChosenPrior['replaced']): Day {
  if (replaced.size === 0) return day;
  const prices = new Map(
    [...day.prior].flatMap(([ticker, { settlement }]) => (settlement ? [[ticker, settlement] as const] : [])),
  );
  const yesterday = new SettledPrices(day.catalogue.dayBefore(day.closures), prices, day.indicators);
  const restated = (ticker: string, { settlement, carry, roll_carry, spread }: Prior): Memory => {
    const ours = replaced.get(ticker);
    const maturity = yesterday.catalogue.find(ticker);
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

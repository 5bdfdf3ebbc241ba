import { groupBy, unique } from '../../base/collections.js';
import { listed } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { pricesOf } from '../../curves/unit-price.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { CorporateEvent, Prior } from '../../day/day.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { implausiblePrice } from '../../instruments/plausibility.js';
import { codeOf } from '../../instruments/ticker.js';
import type { Source } from '../files/source.js';
import { formatOf } from '../formats.js';
import type { Reading } from '../reading.js';
import { readSettlements, warnIfProvisional } from './settlements.js';

export interface PriorDay {
  readonly prior: Map<string, Prior>;
  /** Expiries that the file gives and that differ from the rule's. */
  readonly expiries: Map<string, IsoDate>;
}

/** The settlements of that date. Downloads may hold other days beside it; in our own layout another date is a slip. */
export async function readPrior(
  sources: readonly Source[],
  date: IsoDate,
  reading: Reading,
): Promise<SettlementRecord[]> {
  const records = await readSettlements(sources, reading, date);
  const ofDate = records.filter((record) => record.date === date);
  const ours = new Set(sources.filter((source) => !formatOf(source)).map(({ name }) => name));
  const strays = records.filter(
    (record) => record.date !== date && (ofDate.length === 0 || ours.has(record.place.file ?? '')),
  );
  for (const inFile of groupBy(strays, ({ place }) => place.file).values())
    reading.findings.problem(
      { ...inFile[0]?.place, column: 'date' },
      `these settlements are of ${listed(unique(inFile.map((record) => record.date ?? date)), 3)}; supply those of ${date}`,
    );
  return ofDate;
}

/** Records of the catalogue's date, in their contracts' terms. A renamed stock future comes back under its new code. */
export function priorOf(
  records: readonly SettlementRecord[],
  catalogue: Catalogue,
  events: readonly CorporateEvent[],
  reading: Reading,
): PriorDay {
  const { findings } = reading;
  const day: PriorDay = { prior: new Map(), expiries: new Map() };
  const unknown: string[] = [];
  warnIfProvisional(records, reading);
  for (const record of records) {
    const code = codeOf(record.ticker);
    const ticker =
      (events.find(({ renamedFrom }) => renamedFrom === code)?.contract ?? code) + record.ticker.slice(-3);
    const ruled = catalogue.find(ticker);
    if (!ruled) unknown.push(code);
    if (!ruled) continue;
    if (record.expiry && record.expiry !== ruled.expiry) day.expiries.set(ticker, record.expiry);
    const maturity = { ...ruled, ...catalogue.term(record.expiry ?? ruled.expiry) };
    const isBadPu = maturity.contract.unitPrice && record.priceOrPu?.lt(1000);
    const prices = isBadPu ? {} : pricesOf(record, maturity);
    const doubt = isBadPu
      ? 'this looks like a rate, not a PU; put it in the settlement column'
      : prices.settlement && implausiblePrice(maturity.contract, prices.settlement);
    if (doubt) findings.problem({ ...record.place, column: isBadPu ? 'pu' : 'settlement' }, doubt);
    day.prior.set(ticker, { ...prices, ...record.memory });
  }
  if (unknown.length > 0)
    findings.warn(
      'no-rule',
      `there is no rule for ${listed(unique(unknown), 12)}, so they are left out; the annex can define them`,
      unique(unknown),
    );
  return day;
}

// B3's price report (BVBG.086, PRyymmdd.zip; BVBG.187, SPRDyymmdd.zip), in XML. It has one element for each instrument:
//
//   <PricRpt><TradDt><Dt>2025-02-03</Dt></TradDt><SctyId><TckrSymb>DI1H25</TckrSymb></SctyId>
//     …<AdjstdQt>99023.59</AdjstdQt><AdjstdQtTax>13.16</AdjstdQtTax><AdjstdQtStin>F</AdjstdQtStin>…</PricRpt>
import { groupBy } from '../../base/collections.js';
import { ZERO } from '../../base/decimal.js';
import { refuse } from '../../base/problems.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import type { Source } from '../files/source.js';
import type { SettlementsFormat } from '../format.js';
import type { Reading } from '../reading.js';
import { parseDate } from '../table/moments.js';
import { eachEntry, type XmlEntry } from './xml-report.js';

const FIELDS = new Set([
  'Dt',
  'TckrSymb',
  'AdjstdQt',
  'AdjstdQtTax',
  'AdjstdQtStin',
  'PrvsAdjstdQt',
  'PrvsAdjstdQtTax',
  'OpnIntrst',
  'RglrTxsQty',
  'BestBidPric',
  'BestAskPric',
  'MinPric',
  'MaxPric',
]);

const FINAL = 'F';

function recordOf(entry: XmlEntry): SettlementRecord | undefined {
  const settlement = entry.number('AdjstdQtTax');
  const priceOrPu = entry.number('AdjstdQt');
  if (!settlement && !priceOrPu) return undefined;
  return {
    date:
      parseDate(entry.text('Dt') ?? '') ??
      refuse('the instrument has no trade date; download the file again', entry.place),
    ticker: entry.text('TckrSymb') ?? '',
    settlement,
    priceOrPu,
    // The previous rate of a contract with a PU is implied from the carried PU, so it is not yesterday's.
    previous: entry.number(priceOrPu ? 'PrvsAdjstdQt' : 'PrvsAdjstdQtTax'),
    traded: entry.number('RglrTxsQty')?.toNumber() ?? 0,
    lastBid: entry.number('BestBidPric'),
    lastAsk: entry.number('BestAskPric'),
    low: entry.number('MinPric'),
    high: entry.number('MaxPric'),
    isProvisional: (entry.text('AdjstdQtStin') ?? FINAL) !== FINAL,
    memory: { open_interest: entry.number('OpnIntrst') ?? ZERO },
    place: entry.place,
  };
}

async function readPriceReport(source: Source, { onProgress }: Reading): Promise<SettlementRecord[]> {
  const records: SettlementRecord[] = [];
  await eachEntry(source, 'PricRpt', FIELDS, (entry) => {
    const record = recordOf(entry);
    if (record) records.push(record);
    onProgress?.(`${source.base}: ${records.length} settlements`);
  });
  // A few rows carry the next day's date.
  return [...groupBy(records, ({ date }) => date).values()].sort((a, b) => b.length - a.length)[0] ?? [];
}

export const PRICE_REPORT: SettlementsFormat = {
  holds: 'settlements',
  matches: (start) => /^\s*<[^]*?(BVBG\.(086|187)|<PricRpt>)/.test(start),
  read: readPriceReport,
};

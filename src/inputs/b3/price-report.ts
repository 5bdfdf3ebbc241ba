import { groupBy } from '../../base/collections.js';
import { Decimal } from '../../base/decimal.js';
import { LIMITS } from '../../base/limits.js';
import { refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import type { Source } from '../files/source.js';
import { headText, textChunks } from '../files/text.js';
import type { SettlementsFormat } from '../format.js';
import type { Reading } from '../reading.js';
import { parseDate } from '../table/moments.js';

const FIELDS = new Set([
  'Dt',
  'TckrSymb',
  'AdjstdQt',
  'AdjstdQtTax',
  'PrvsAdjstdQt',
  'PrvsAdjstdQtTax',
  'OpnIntrst',
  'RglrTxsQty',
]);

/** When B3 made this edition of the day's report. */
export function editionOf(source: Source): string {
  return /<CreDtAndTm>([^<]*)/.exec(headText(source))?.[1] ?? '';
}

function recordOf(
  fields: ReadonlyMap<string, string>,
  place: { file: string; line: number },
): SettlementRecord | undefined {
  const number = (name: string): Decimal | undefined => {
    const text = fields.get(name);
    if (text === undefined) return undefined;
    return /^-?\d+(\.\d+)?$/.test(text)
      ? new Decimal(text)
      : refuse(`${quoted(text)} is not a number; download the file again`, { ...place, column: name });
  };
  const [settlement, priceOrPu] = [number('AdjstdQtTax'), number('AdjstdQt')];
  if (!settlement && !priceOrPu) return undefined;
  return {
    date:
      parseDate(fields.get('Dt') ?? '') ??
      refuse('the instrument has no trade date; download the file again', place),
    ticker: fields.get('TckrSymb') ?? '',
    settlement,
    priceOrPu,
    // The previous rate of a contract with a PU is implied from the carried PU, so it is not yesterday's.
    previous: priceOrPu ? number('PrvsAdjstdQt') : number('PrvsAdjstdQtTax'),
    traded: number('RglrTxsQty')?.toNumber() ?? 0,
    memory: { open_interest: number('OpnIntrst') ?? new Decimal(0) },
    place,
  };
}

/** BVBG.086 and BVBG.187, streamed. */
async function readPriceReport(source: Source, { onProgress }: Reading): Promise<SettlementRecord[]> {
  const file = source.name;
  const records: SettlementRecord[] = [];
  const parser = new (await import('saxes')).SaxesParser();
  let [fields, depth, text, sinceTag] = [new Map<string, string>(), 0, '', 0];
  const fail = (message: string): never => refuse(message, { file, line: parser.line });
  parser.on('doctype', () =>
    fail("it declares a DOCTYPE, which B3's reports never do and which is not read; download it again"),
  );
  parser.on('error', ({ message }) =>
    fail(`the XML is truncated or damaged (${message.replace(/^[\d:]+ /, '')}); download it again`),
  );
  parser.on('opentag', ({ name }) => {
    if (++depth > LIMITS.xmlDepth)
      fail(`the XML is nested over ${LIMITS.xmlDepth} deep, so it is not a price report`);
    if (name === 'PricRpt') fields = new Map();
    [text, sinceTag] = ['', 0];
  });
  parser.on('text', (piece) => (text += piece));
  parser.on('closetag', ({ name }) => {
    depth--;
    // Copied, because a slice would keep its whole chunk of the file alive.
    if (FIELDS.has(name) && !fields.has(name)) fields.set(name, Buffer.from(text.trim()).toString());
    const record = name === 'PricRpt' && recordOf(fields, { file, line: parser.line });
    if (record) records.push(record);
  });
  for await (const chunk of textChunks(source)) {
    if (sinceTag > LIMITS.lineBytes * 64) fail('megabytes pass without a tag, so it is not a price report');
    sinceTag += chunk.length;
    parser.write(chunk);
    onProgress?.(`${source.base}: ${records.length} settlements`);
  }
  parser.close();
  // A few rows carry the next day's date.
  return [...groupBy(records, ({ date }) => date).values()].sort((a, b) => b.length - a.length)[0] ?? [];
}

export const PRICE_REPORT: SettlementsFormat = {
  holds: 'settlements',
  matches: (start) => /^\s*<[^]*?(BVBG\.(086|187)|<PricRpt>)/.test(start),
  read: readPriceReport,
};

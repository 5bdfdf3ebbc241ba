import { groupBy, unique } from '../../base/collections.js';
import { describePlace, type Findings, refuse } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { codeOf, parseFuture } from '../../instruments/ticker.js';
import { withoutOldEditions } from '../b3/editions.js';
import { refuseMonthFirst } from '../b3/implied-date.js';
import type { Source } from '../files/source.js';
import { formatOf } from '../formats.js';
import { readOwnSettlements } from '../layouts/prior.js';
import { refuseOwnExport } from '../own-export.js';
import type { Reading } from '../reading.js';
import { joinRecords, mergedRecord, recordsAgree } from './agreement.js';
import { inputNamedBy } from './input-named.js';

const keyOf = ({ date, ticker }: SettlementRecord): string => `${date} ${ticker}`;

/** One file, or all the files that are pages of one day. */
type Download = readonly [Source, ...Source[]];

function downloadsOf(sources: readonly Source[]): Download[] {
  const downloadOf = (source: Source): Source | string => {
    const format = formatOf(source);
    return format?.holds === 'settlements' && format.readPages ? (format.dateOf?.(source) ?? '') : source;
  };
  return [...groupBy(withoutOldEditions(sources), downloadOf).values()] as [Source, ...Source[]][];
}

function readDownload(download: Download, reading: Reading): Promise<SettlementRecord[]> {
  const [source] = download;
  refuseOwnExport(source);
  const format = formatOf(source);
  if (!format) return readOwnSettlements(source, reading);
  if (format.holds !== 'settlements')
    refuse(`this file holds ${format.holds}, not settlements; pass it as that`, { file: source.name });
  return format.readPages?.(download, reading) ?? format.read(source, reading);
}

/** A download is picked up for its content alone, so nobody has said which day an undated one is of. */
function warnIfUndated(
  source: Source,
  records: readonly SettlementRecord[],
  date: IsoDate,
  reading: Reading,
): void {
  if (formatOf(source) && !inputNamedBy(source.base) && records.some((record) => !record.date))
    reading.findings.warn(
      'undated-file',
      `${source.name} has no date, and its prices are taken to be those of ${date}; put their date in its name`,
    );
}

/** B3's own files may hold a ticker twice. With two prices it stays open, without either. */
function eachOnce(
  records: readonly SettlementRecord[],
  source: Source,
  { findings }: Reading,
): Map<string, SettlementRecord> {
  const doubtful: string[] = [];
  const oneOf = (same: readonly SettlementRecord[]): SettlementRecord => {
    const merged = same.reduce(mergedRecord);
    if (same.length === 1 || same.every((record) => recordsAgree(record, merged))) return merged;
    const { date, ticker, expiry, place } = merged;
    doubtful.push(ticker);
    return { date, ticker, expiry, place };
  };
  const single = new Map<string, SettlementRecord>();
  groupBy(records, keyOf).forEach((same, key) => single.set(key, oneOf(same)));
  if (doubtful.length > 0)
    findings.warn(
      'two-prices',
      `${source.name} has two prices for ${listed(unique(doubtful))}, and neither is used; supply the right one in another file`,
      unique(doubtful.map(codeOf)),
    );
  return single;
}

export function warnIfProvisional(records: readonly SettlementRecord[], { findings }: Reading): void {
  const provisional = records.filter(({ isProvisional }) => isProvisional);
  for (const [file, inFile] of groupBy(provisional, ({ place }) => place.file)) {
    const tickers = inFile.map(({ ticker }) => ticker);
    findings.warn(
      'not-final',
      `${file}: B3 marks its prices of ${listed(tickers, 3)} as provisional; download the final file`,
      unique(tickers.map(codeOf)),
    );
  }
}

/**
 * The futures in files of settlements, B3's or ours. A ticker may repeat where the files agree. A bad file gives none.
 * Rows without a date take `date`, if there is one.
 */
export async function readSettlements(
  sources: readonly Source[],
  reading: Reading,
  date?: IsoDate,
): Promise<SettlementRecord[]> {
  const records = new Map<string, SettlementRecord>();
  await reading.findings.each(downloadsOf(sources), async (download) => {
    const [source] = download;
    const before = reading.findings.problems.length;
    const found = await readDownload(download, reading);
    if (formatOf(source)) refuseMonthFirst(found, reading.closures);
    if (date) warnIfUndated(source, found, date, reading);
    const futures = found
      .filter(({ ticker }) => parseFuture(ticker))
      .map((record) => (date && !record.date ? { ...record, date } : record));
    if (reading.findings.problems.length > before) return;
    if (futures.length === 0) {
      refuse(
        "it holds no settlements; B3's file has none before the close, on a day without a session, or on one that it no longer serves, so check the date",
        { file: source.name },
      );
    }
    for (const [key, record] of eachOnce(futures, source, reading)) {
      const first = records.get(key);
      const joined = first ? joinRecords(first, record) : record;
      if (joined) records.set(key, joined);
      else if (first)
        reading.findings.problem(
          record.place,
          `${record.ticker} has another price at ${describePlace(first.place)}; keep the file that B3 published last`,
        );
    }
  });
  const all = [...records.values()];
  warnIfProvisional(
    all.filter((record) => !date || record.date === date),
    reading,
  );
  return all;
}

/** The records of one date, which rows without a date are taken to be of. A file with none of that date is the wrong file. */
export function recordsOf(
  date: IsoDate,
  records: readonly SettlementRecord[],
  findings: Findings,
): SettlementRecord[] {
  for (const inFile of groupBy(records, ({ place }) => place.file).values()) {
    const dates = unique(inFile.map((record) => record.date ?? date));
    if (!dates.includes(date))
      findings.problem(
        { ...inFile[0]?.place, column: 'date' },
        `these settlements are of ${listed(dates, 3)}; supply those of ${date}`,
      );
  }
  return records.filter((record) => (record.date ?? date) === date);
}

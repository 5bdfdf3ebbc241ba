import { compareText, groupBy, unique } from '../../base/collections.js';
import type { Decimal } from '../../base/decimal.js';
import { describePlace, type Findings, refuse } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { parseFuture } from '../../instruments/ticker.js';
import { editionOf, PRICE_REPORT } from '../b3/price-report.js';
import type { Source } from '../files/source.js';
import { formatOf } from '../formats.js';
import { readOwnSettlements } from '../layouts/prior.js';
import type { Reading } from '../reading.js';

function readOne(source: Source, reading: Reading): Promise<SettlementRecord[]> {
  const format = formatOf(source);
  if (!format) return readOwnSettlements(source, reading);
  return format.holds === 'settlements'
    ? format.read(source, reading)
    : refuse(`this file holds ${format.holds}, not settlements; pass it as that`, { file: source.name });
}

/** Of the editions of one day's price report in an archive, the last. */
function withoutOldEditions(sources: readonly Source[]): Source[] {
  const reports = sources.filter((source) => formatOf(source) === PRICE_REPORT);
  if (reports.length < 2) return [...sources];
  const days = groupBy(
    reports,
    (source) => `${source.path} ${/<Dt>([^<]*)/.exec(source.head.toString('latin1'))?.[1]}`,
  );
  const old = [...days.values()].flatMap((editions) =>
    editions.sort((a, b) => compareText(editionOf(a), editionOf(b))).slice(0, -1),
  );
  return sources.filter((source) => !old.includes(source));
}

function agree(a: SettlementRecord, b: SettlementRecord): boolean {
  const same = (x?: Decimal, y?: Decimal): boolean => !x || !y || x.eq(y);
  return same(a.settlement, b.settlement) && same(a.priceOrPu, b.priceOrPu);
}

/** The futures in files of settlements, B3's or ours. A ticker may repeat where the files agree. A bad file gives none. */
export async function readSettlements(sources: readonly Source[], reading: Reading): Promise<SettlementRecord[]> {
  const records = new Map<string, SettlementRecord>();
  await reading.findings.each(withoutOldEditions(sources), async (source) => {
    const before = reading.findings.problems.length;
    const futures = (await readOne(source, reading)).filter(({ ticker }) => parseFuture(ticker));
    if (reading.findings.problems.length > before) return;
    if (futures.length === 0) {
      refuse(
        'it holds no settlements; B3 publishes an empty file for a day without a session, so check the date',
        { file: source.name },
      );
    }
    for (const record of futures) {
      const key = `${record.date} ${record.ticker}`;
      const first = records.get(key);
      if (!first) records.set(key, record);
      else if (!agree(first, record))
        reading.findings.problem(
          record.place,
          `${record.ticker} has another price at ${describePlace(first.place)}; keep the file that B3 published last`,
        );
    }
  });
  return [...records.values()];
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

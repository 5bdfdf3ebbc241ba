import { basename } from 'node:path';
import type { PriorLayer, PriorOrigin } from '../../assembly/sources.js';
import { groupBy, unique } from '../../base/collections.js';
import { Findings, type Warning } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { joinRecords } from '../../inputs/day/agreement.js';
import { readSettlements, warnIfProvisional } from '../../inputs/day/settlements.js';
import type { Reading } from '../../inputs/reading.js';
import { joinVersions, type Version, versionOf } from './corrections.js';
import { type Found, type Inbox, sourcesOf } from './inbox.js';

export interface Published {
  readonly records: readonly SettlementRecord[];
  readonly found: readonly Found[];
}

interface Read {
  readonly version: Version<never>;
  readonly byDate: ReadonlyMap<IsoDate | undefined, SettlementRecord[]>;
  readonly findings: Findings;
}

/** A day's file is wanted twice in a row, to reconcile and as the next prior; a year's file, every day. */
const MOST_KEPT = 8;

/** B3's settlements in an inbox. */
export class InboxPrices {
  private readonly kept = new Map<Found, Read>();

  constructor(private readonly inbox: Inbox) {}

  private async read(found: Found, reading: Reading): Promise<Read> {
    let read = this.kept.get(found);
    if (!read) {
      const sources = await sourcesOf(found);
      const findings = new Findings();
      const byDate = groupBy(await readSettlements(sources, { ...reading, findings }), ({ date }) => date);
      findings.throwIfProblems();
      read = { version: versionOf(found, sources, new Map<string, never>()), byDate, findings };
    }
    this.kept.delete(found);
    this.kept.set(found, read);
    for (const oldest of [...this.kept.keys()].slice(0, -MOST_KEPT)) this.kept.delete(oldest);
    return read;
  }

  /** Nothing if none has come. */
  async on(date: IsoDate, reading: Reading): Promise<Published | undefined> {
    const found = this.inbox.find('published', date);
    const versions: Version<SettlementRecord>[] = [];
    const warnings: Warning[] = [];
    for (const each of found) {
      const { version, byDate, findings } = await this.read(each, reading);
      const records = byDate.get(date) ?? byDate.get(undefined) ?? [];
      versions.push({ ...version, items: new Map(records.map((record) => [record.ticker, { ...record, date }])) });
      warnings.push(...findings.warnings);
    }
    const records = [...joinVersions(versions, { join: joinRecords }, reading.findings).values()].map(
      ({ item }) => item,
    );
    // A provisional file that a final one has replaced is no news.
    for (const { code, message, contracts } of warnings)
      if (code !== 'not-final') reading.findings.warn(code, message, contracts);
    warnIfProvisional(records, reading);
    return found.length > 0 ? { records, found } : undefined;
  }
}

export function publishedAsPrior({ records, found }: Published, date: IsoDate): PriorLayer {
  const files = unique(found.map(({ file }) => file.path));
  const byTicker = new Map(records.map((record) => [record.ticker, record]));
  const originOf = (ticker: string): PriorOrigin => {
    const record = byTicker.get(ticker);
    const file = record && files.find((path) => record.place.file?.startsWith(path));
    return {
      kind: 'published',
      name: `B3's prices of ${date}${record?.isProvisional ? ', provisional' : ''}${file ? ` (${basename(file)})` : ''}`,
    };
  };
  return { isPublished: true, read: () => Promise.resolve(records), originOf, files };
}

import { join } from 'node:path';
import { loadDay } from '../../assembly/load-day.js';
import type { DayFiles } from '../../assembly/sources.js';
import { Findings, InputError, leftOut, type Problem } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { ObservedDay } from '../../calibrate/fit.js';
import { withWholeDays } from '../../calibrate/times.js';
import { pricesOf } from '../../curves/unit-price.js';
import type { Annex } from '../../day/annex.js';
import { isFolder } from '../../host/folders.js';
import type { LoadedAnnex } from '../../inputs/annex/read.js';
import type { Reading } from '../../inputs/reading.js';
import { annexSources } from '../../sources/annexes.js';
import { findDayFiles } from '../../sources/folder.js';
import { type Background, type HistoryDay, historySources } from '../../sources/history.js';

/** A published day that has a folder under `--data`. */
export interface DayFolder extends HistoryDay {
  readonly files: DayFiles;
}

function warnLeftOut(problems: readonly Problem[], findings: Findings): void {
  for (const { code, message } of leftOut(problems)) findings.warn(code, message);
}

/** A folder with a file that cannot be opened is left out, with a warning. */
export async function findDayFolders(
  days: readonly HistoryDay[],
  data: string,
  { findings }: Reading,
): Promise<DayFolder[]> {
  const folders: DayFolder[] = [];
  for (const day of days) {
    if (!(await isFolder(join(data, day.date)))) continue;
    const own = new Findings();
    const files = await own.attempt(() => findDayFiles(join(data, day.date), {}, { findings: own }));
    for (const { code, message } of own.warnings) findings.warn(code, message);
    warnLeftOut(own.problems, findings);
    if (files && own.problems.length === 0) folders.push({ ...day, files });
  }
  return folders;
}

/** All of an annex that decides which rows the readers keep. */
function readersViewOf({ parameters, contracts }: Annex): string {
  const times = [...parameters].map(([code, { window, call, usWinter }]) => [code, window, call, usWinter]);
  return JSON.stringify([times, contracts]);
}

/** A month's market data. The readers keep only what an annex's times call for, so other times need another reading. */
export class MarketMonth {
  private readonly unreadable = new Set<IsoDate>();
  private held?: { readonly view: string; readonly days: ObservedDay[] };

  constructor(
    private readonly folders: readonly DayFolder[],
    private readonly background: Background,
    private readonly reading: Reading,
  ) {}

  private async load(folder: DayFolder, annex: LoadedAnnex, reading: Reading): Promise<ObservedDay> {
    const { files, records } = folder;
    const { day } = await loadDay(
      { ...historySources(folder, files, this.background), ...annexSources(), annex },
      reading,
    );
    const prices = records.flatMap((record) => {
      const maturity = day.catalogue.find(record.ticker);
      const price = maturity && pricesOf(record, maturity).settlement;
      return price ? [[record.ticker, price] as const] : [];
    });
    return { ...day, mode: { kind: 'published', prices: new Map(prices), traded: new Set() } };
  }

  /** A day with errors is left out from then on, with a warning. */
  private async read(folder: DayFolder, annex: LoadedAnnex, findings: Findings): Promise<ObservedDay[]> {
    if (this.unreadable.has(folder.date)) return [];
    this.reading.onProgress?.(folder.date);
    try {
      return [await this.load(folder, annex, { ...this.reading, findings })];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.unreadable.add(folder.date);
      warnLeftOut(error.problems, this.reading.findings);
      return [];
    }
  }

  /** The days as a run with this annex reads them. */
  async under(annex: LoadedAnnex): Promise<ObservedDay[]> {
    const view = readersViewOf(annex.annex);
    if (this.held?.view === view) return this.held.days;
    const days: ObservedDay[] = [];
    const isFirst = !this.held;
    this.held = { view, days };
    for (const folder of this.folders) {
      const findings = new Findings();
      days.push(...(await this.read(folder, annex, findings)));
      for (const { code, message } of isFirst ? findings.warnings : []) this.reading.findings.warn(code, message);
    }
    return days;
  }

  /** Each day with all its trades and no offers, one at a time. */
  async *wholeDays(annex: LoadedAnnex): AsyncGenerator<ObservedDay> {
    const wide = { ...annex, annex: withWholeDays(annex.annex) };
    for (const folder of this.folders) {
      const files = new Map([...folder.files].filter(([role]) => role !== 'books' && role !== 'orders'));
      for (const day of await this.read({ ...folder, files }, wide, new Findings())) yield day;
    }
  }
}

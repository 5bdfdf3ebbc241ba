import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { run, type SettlementRow } from '../../src/index.js';
import { CONTRACTS, type Downloads, instrumentsFile, priceFile, seriesFiles, tradeFile } from './downloads.js';

/** Files come as if they had been there a while, since `nightly` waits for one that has only just changed. */
export function drop(folder: string, files: Downloads, secondsAgo = 7200): void {
  for (const [name, content] of Object.entries(files)) {
    const [path, time] = [join(folder, name), Date.now() / 1000 - secondsAgo];
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    utimesSync(path, time, time);
  }
}

export interface SyntheticDay {
  readonly date: string;
  readonly market: Downloads;
  readonly published: Downloads;
  /** By `run`, on the published prices of the day before. */
  readonly settlements: readonly SettlementRow[];
}

/** Consecutive trading days. The first is there for its prices, which are the second's prior. */
export async function syntheticDays(from: string, to: string): Promise<SyntheticDay[]> {
  const [work, { trading }] = [mkdtempSync(join(tmpdir(), 'b3-settle-samples-')), calendarsOn(to)];
  const days: SyntheticDay[] = [];
  for (const date of [...trading.between(from, to), to]) {
    const market = { ...tradeFile(date, days.length === 0), ...instrumentsFile(date) };
    drop(join(work, date), { ...market, ...seriesFiles(date), ...days.at(-1)?.published });
    const { settlements, unpriced } = await run({ folder: join(work, date), out: join(work, 'out'), only: CONTRACTS });
    if (unpriced > 0) throw new Error(`${date} has unpriced maturities; see ${work}`);
    days.push({ date, market, settlements, published: priceFile(date, settlements) });
  }
  rmSync(work, { recursive: true });
  return days;
}

export async function writeInbox(inbox: string): Promise<void> {
  const [first, ...days] = await syntheticDays('2025-05-27', '2025-06-02');
  rmSync(inbox, { recursive: true, force: true });
  drop(join(inbox, 'b3'), first.published);
  // The last day's prices have not come yet.
  for (const day of days) drop(join(inbox, 'b3'), { ...day.market, ...(day !== days.at(-1) && day.published) });
  drop(join(inbox, 'open-data'), seriesFiles('2025-06-02'));
  drop(inbox, {
    'README.md': 'A synthetic inbox: no price, rate or trade here comes from a market.\n',
    'accepted.csv': 'code,contract,reason\nno-offers,,There are no books\nassumed-annex,,A sample\nannex-month,,A sample\n',
  });
}

import { realpath } from 'node:fs/promises';
import { groupBy, unique } from '../../base/collections.js';
import { refuse, type Warning } from '../../base/problems.js';
import { listed, quoted } from '../../base/wording.js';
import { stalePrior } from '../../desk/stale-prior.js';
import type { Source } from '../../inputs/files/source.js';
import { readBookPositions, readFills } from '../../inputs/layouts/holdings.js';
import type { MappedInput } from '../../inputs/mapping/inputs.js';
import { mapped } from '../../inputs/mapping/mapped.js';
import { readMappings } from '../../inputs/mapping/read.js';
import { checkOptions, CSV_STYLE, type OptionTypes, REQUIRED_TEXT, TEXT } from '../../inputs/option-types.js';
import {
  DEFAULT_OUT,
  READING_OPTIONS,
  readingOf,
  type ReadingOptions,
  STORED_RUN_OPTIONS,
  type StoredRunOptions,
} from '../../inputs/options.js';
import type { Reading } from '../../inputs/reading.js';
import { type CsvStyle, toCsv } from '../../outputs/csv.js';
import { SETTLEMENT_NUMBERS, type SettlementRow } from '../../outputs/settlements.js';
import { Ledger } from '../../pricing/engine/ledger.js';
import { openSources } from '../../sources/files.js';
import { loadStored } from '../../sources/stored-run.js';
import { replaceFile } from '../../store/atomic.js';
import { requireDestination } from '../../store/destination.js';
import { openRun } from '../../store/run.js';
import { adjustBook, type BookAdjustment } from './book.js';
import { farFills, similarAccounts, splitPositions } from './doubts.js';
import { adjustmentSheets, adjustmentsTable } from './tables.js';

export interface AdjustmentsOptions extends StoredRunOptions, ReadingOptions {
  /** The positions at the open, as `account,ticker,quantity`; or the adjustments of the day before. */
  readonly positions: string;
  /** The day's fills, as `account,ticker,quantity,price`. */
  readonly fills?: string;
  /** A layouts file, for positions or fills in a desk's own layout. */
  readonly layouts?: string;
  /** A `.csv` or `.xlsx` file to write. One that is there is replaced. */
  readonly to?: string;
  readonly csvStyle?: CsvStyle;
}

const OPTIONS: OptionTypes<AdjustmentsOptions> = {
  ...STORED_RUN_OPTIONS,
  ...READING_OPTIONS,
  positions: REQUIRED_TEXT,
  fills: TEXT,
  layouts: TEXT,
  to: TEXT,
  csvStyle: CSV_STYLE,
};

export interface AdjustmentsResult extends BookAdjustment {
  readonly date: string;
  /** The folder of the run whose prices were used. */
  readonly folder: string;
  readonly warnings: readonly Warning[];
}

async function openBook(
  { positions, fills, layouts }: AdjustmentsOptions,
  reading: Reading,
): Promise<{ positionFiles: Source[]; fillFiles: Source[] }> {
  const mappings = layouts === undefined ? [] : await readMappings(await openSources(layouts), reading);
  reading.findings.throwIfProblems();
  const open = async (path: string | undefined, input: MappedInput): Promise<Source[]> => {
    const own = mappings.filter((mapping) => mapping.input === input);
    return (path === undefined ? [] : await openSources(path)).map((source) => mapped(source, own) ?? source);
  };
  return { positionFiles: await open(positions, 'book_positions'), fillFiles: await open(fills, 'fills') };
}

/** Writing the close over the open would count the day's fills twice if the command were repeated. */
async function refuseOverwriting(to: string, inputs: readonly Source[]): Promise<void> {
  const target = await realpath(to).catch(() => undefined);
  for (const { path } of inputs)
    if ((await realpath(path)) === target)
      refuse('it is an input of this command, and would be lost; give --to another name', { file: to });
}

function unadjustedWarnings({ unadjusted }: BookAdjustment): Warning[] {
  return [...groupBy(unadjusted, ({ ticker, reason }) => `${ticker} ${reason}`).values()].flatMap((same) => {
    const accounts = listed(unique(same.map(({ account }) => quoted(account))));
    return same.slice(0, 1).map(({ ticker, reason }) => ({
      code: 'no-amount',
      message: `${ticker} has no amount for ${accounts}: ${reason}`,
    }));
  });
}

/** The daily adjustment of a book at a stored run's prices, for each account and ticker. */
export async function adjustments(options: AdjustmentsOptions): Promise<AdjustmentsResult> {
  checkOptions(options, OPTIONS);
  const { to, out = DEFAULT_OUT } = options;
  const extension = to === undefined ? undefined : await requireDestination(to, out, ['.csv', '.xlsx']);
  const run = await openRun(options);
  const { date } = run;
  const stored = (await run.table('settlements.csv', SETTLEMENT_NUMBERS)).rows as SettlementRow[];
  const settlements = new Map(stored.map((row) => [row.ticker, row]));
  const { day } = await loadStored(run);

  const reading = { ...readingOf(options), date };
  const { positionFiles, fillFiles } = await openBook(options, reading);
  const positions = await readBookPositions(positionFiles, day.catalogue, reading);
  const fills = await readFills(fillFiles, day, reading);
  reading.findings.throwIfProblems();

  const ledger = new Ledger(day);
  const holdings = [...positions, ...fills];
  const book = adjustBook(ledger, settlements, holdings);
  const warnings = [
    ...unadjustedWarnings(book),
    ...(await stalePrior(run.manifest, await run.audit(), ledger.yesterday.date, out)),
    ...reading.findings.warnings,
    ...similarAccounts(holdings),
    ...farFills(fills, settlements),
    ...splitPositions(positions, day),
  ];
  if (to !== undefined) {
    await refuseOverwriting(to, [...positionFiles, ...fillFiles]);
    if (extension === '.csv') await replaceFile(to, toCsv(adjustmentsTable(book), options.csvStyle));
    else {
      // Loaded here, so that a program that writes no workbook does not wait for the library.
      const { toWorkbook } = await import('../../outputs/workbook.js');
      await replaceFile(to, await toWorkbook(adjustmentSheets(book, date, run.name, warnings)));
    }
  }
  return { date, folder: run.folder, ...book, warnings };
}

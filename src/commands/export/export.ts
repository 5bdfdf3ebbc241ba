import type { Warning } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import { checkOptions, oneOf, type OptionTypes, REQUIRED_TEXT } from '../../inputs/option-types.js';
import { DEFAULT_OUT, STORED_RUN_OPTIONS, type StoredRunOptions } from '../../inputs/options.js';
import { ownMark } from '../../inputs/own-export.js';
import { b3Quote } from '../../outputs/b3/quotes.js';
import { SETTLEMENT_NUMBERS, type SettlementRow } from '../../outputs/settlements.js';
import { loadStored } from '../../sources/stored-run.js';
import { replaceFile } from '../../store/atomic.js';
import { requireDestination } from '../../store/destination.js';
import { openRun, type Run } from '../../store/run.js';
import type { B3Format } from './b3-files.js';
import { runSheets } from './sheets.js';

export type ExportFormat = 'xlsx' | B3Format;

export interface ExportOptions extends StoredRunOptions {
  /** The file to write, as `prices.xlsx`. One that is there is replaced, unless it holds B3's own prices. */
  readonly to: string;
  /** A workbook by default; or the layout of B3's TradeInformationConsolidatedFile, or of its BVBG.187. */
  readonly format?: ExportFormat;
}

const OPTIONS: OptionTypes<ExportOptions> = {
  ...STORED_RUN_OPTIONS,
  to: REQUIRED_TEXT,
  format: oneOf('xlsx', 'consolidated', 'price-report'),
};

const EXTENSIONS: Readonly<Record<ExportFormat, readonly string[]>> = {
  xlsx: ['.xlsx'],
  consolidated: ['.csv', '.txt'],
  'price-report': ['.xml', '.zip'],
};

export interface ExportResult {
  readonly file: string;
  /** The folder of the run that was exported. */
  readonly folder: string;
  /** None, unless it is a workbook. */
  readonly sheets: readonly string[];
  readonly maturities: number;
  readonly unpriced: number;
  readonly warnings: readonly Warning[];
}

type Written = Pick<ExportResult, 'sheets' | 'warnings'>;

// Each writer is loaded when it is used, so that a program that never exports does not wait for its library.

async function writeWorkbook(run: Run, to: string): Promise<Written> {
  const { toWorkbook } = await import('../../outputs/workbook.js');
  const sheets = await runSheets(run);
  await replaceFile(to, await toWorkbook(sheets));
  return { sheets: sheets.map(({ name }) => name), warnings: [] };
}

async function writeB3File(run: Run, to: string, format: B3Format): Promise<Written> {
  const { b3File, refuseReplacingB3 } = await import('./b3-files.js');
  await refuseReplacingB3(to);
  const rows = (await run.table('settlements.csv', SETTLEMENT_NUMBERS)).rows as SettlementRow[];
  const { catalogue } = (await loadStored(run)).day;
  const content = {
    date: run.date,
    created: run.manifest.created,
    mark: ownMark(run.manifest.program.version, run.label),
    quotes: rows.map((row) => b3Quote(row, catalogue)),
  };
  await replaceFile(to, b3File(content, format, to));
  const unpriced = rows.filter(({ settlement }) => settlement === '').map(({ ticker }) => ticker);
  const message = `${listed(unpriced)}: unpriced in the run, so ${to} has no price for them`;
  return { sheets: [], warnings: unpriced.length > 0 ? [{ code: 'unpriced', message }] : [] };
}

/** Writes a stored run as an Excel workbook, or in the layout of one of B3's files. */
export async function exportRun(options: ExportOptions): Promise<ExportResult> {
  checkOptions(options, OPTIONS);
  const { to, out = DEFAULT_OUT, format = 'xlsx' } = options;
  const run = await openRun(options);
  await requireDestination(to, out, EXTENSIONS[format]);
  const written = await (format === 'xlsx' ? writeWorkbook(run, to) : writeB3File(run, to, format));
  const { maturities, unpriced } = run.manifest;
  return { file: to, folder: run.folder, maturities, unpriced, ...written };
}

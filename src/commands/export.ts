import { dirname, relative, resolve, sep } from 'node:path';
import { refuse } from '../base/problems.js';
import { isFolder } from '../host/folders.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT } from '../inputs/option-types.js';
import { DEFAULT_OUT, STORED_RUN_OPTIONS, type StoredRunOptions } from '../inputs/options.js';
import { POSITION_NUMBERS, SETTLEMENT_NUMBERS } from '../outputs/settlements.js';
import type { Sheet } from '../outputs/workbook.js';
import type { AuditEntry } from '../pricing/audit.js';
import { replaceFile } from '../store/atomic.js';
import type { Manifest } from '../store/manifest.js';
import { openRun, Run } from '../store/run.js';
import type { StoredRun } from '../store/runs.js';

export interface ExportOptions extends StoredRunOptions {
  /** The workbook to write, as `prices.xlsx`. One that is there is replaced. */
  readonly to: string;
}

const OPTIONS: OptionTypes<ExportOptions> = { ...STORED_RUN_OPTIONS, to: REQUIRED_TEXT };

export interface ExportResult {
  readonly file: string;
  /** The folder of the run that was exported. */
  readonly folder: string;
  readonly sheets: readonly string[];
  readonly maturities: number;
  readonly unpriced: number;
}

async function requireWritable(file: string, out: string): Promise<void> {
  if (await isFolder(file)) refuse('it is a folder; give --to a file name, as prices.xlsx', { file });
  if (!/\.xlsx$/i.test(file))
    refuse('export writes an Excel workbook; give --to a name that ends in .xlsx', { file });
  const [day = '', run = ''] = relative(resolve(out), dirname(resolve(file))).split(sep);
  if (/^\d{4}-\d\d-\d\d$/.test(day) && /^(run-\d+|latest)$/i.test(run))
    refuse('a stored run is never changed; give --to a place outside it', { file });
}

function overridesSheet(audit: readonly AuditEntry[]): Sheet {
  return {
    name: 'Overrides',
    columns: ['ticker', 'settlement', 'reason', 'author', 'replaced', 'replaced_procedure'],
    numeric: ['settlement', 'replaced'],
    rows: audit.flatMap(({ ticker, settlement, override }) =>
      override ? { ticker, settlement, ...override, approval: undefined } : [],
    ),
  };
}

function stepsSheet(audit: readonly AuditEntry[]): Sheet {
  return {
    name: 'Steps',
    columns: ['ticker', 'procedure', 'rule', 'outcome', 'explanation'],
    rows: audit.flatMap(({ ticker, steps, bounds = [] }) => [
      ...steps.map(({ procedure, rule, outcome, explanation }) => ({
        ticker,
        procedure,
        rule,
        outcome,
        explanation,
      })),
      ...bounds.map(({ explanation }) => ({ ticker, outcome: 'bound', explanation })),
    ]),
  };
}

function manifestSheets({ name }: StoredRun, manifest: Manifest): Sheet[] {
  const { date, created, program, annex, warnings } = manifest;
  return [
    {
      name: 'Warnings',
      columns: ['code', 'accepted', 'message'],
      rows: warnings.map(({ code, message, accepted }) => ({ code, message, accepted: accepted ? 'yes' : 'no' })),
    },
    {
      name: 'Run',
      columns: ['date', 'run', 'created', 'version', 'annex', 'settlements_sha256'],
      dates: ['date'],
      rows: [
        {
          date,
          run: name,
          created,
          version: program.version,
          annex: annex.month,
          settlements_sha256: manifest.outputs['settlements.csv'],
        },
      ],
    },
  ];
}

async function sheetsOf(run: Run): Promise<Sheet[]> {
  const { manifest } = run;
  const stored = async (name: string, file: string, numeric: readonly string[]): Promise<Sheet> => ({
    name,
    dates: ['date', 'expiry'],
    ...(await run.table(file, numeric)),
  });
  const audit = await run.audit();
  return [
    await stored('Settlements', 'settlements.csv', SETTLEMENT_NUMBERS),
    ...(manifest.outputs['positions.csv'] ? [await stored('Positions', 'positions.csv', POSITION_NUMBERS)] : []),
    overridesSheet(audit),
    stepsSheet(audit),
    ...manifestSheets(run, manifest),
  ];
}

/** Writes a stored run as an Excel workbook, with real numbers and dates. */
export async function exportRun(options: ExportOptions): Promise<ExportResult> {
  checkOptions(options, OPTIONS);
  const { to, out = DEFAULT_OUT } = options;
  const run = await openRun(options);
  await requireWritable(to, out);
  const sheets = await sheetsOf(run);
  // Loaded here, so that a program that never exports does not wait for the library.
  const { toWorkbook } = await import('../outputs/workbook.js');
  await replaceFile(to, await toWorkbook(sheets));
  const { maturities, unpriced } = run.manifest;
  return { file: to, folder: run.folder, sheets: sheets.map((sheet) => sheet.name), maturities, unpriced };
}

import { stringify } from 'yaml';
import { INPUTS } from '../assembly/inputs.js';
import { keptPeriods } from '../assembly/kept-market.js';
import type { SettledDay } from '../assembly/settle-day.js';
import { unique } from '../base/collections.js';
import { PARTLY_KEPT } from '../day/coverage.js';
import { MEMORY } from '../day/day.js';
import { sha256 } from '../host/hash.js';
import { VERSION } from '../host/package.js';
import { INPUT_NAMES } from '../inputs/day/names.js';
import { coverageFile, coverageText } from '../inputs/layouts/coverage.js';
import { toJsonLines } from '../outputs/audit.js';
import { type CsvStyle, toCsv } from '../outputs/csv.js';
import { runReport } from '../outputs/html/run.js';
import { positionsTable, type SettlementRow, settlementRows, settlementsTable } from '../outputs/settlements.js';
import type { Files } from './atomic.js';
import { FORMAT, type Manifest } from './manifest.js';

/** The folder in a run that holds its inputs. */
export const KEPT = 'inputs';

const KEPT_NUMBERS = ['price', 'settlement', 'pu', 'value', 'casado', 'coupon_value', 'final_value', ...MEMORY];

/** A run folder in memory, for `storeRun`. */
export interface RenderedRun {
  readonly settlements: readonly SettlementRow[];
  readonly manifest: Manifest;
  readonly files: Files;
}

/** What the manifest says of a run besides its prices. */
export interface RunFacts extends Pick<Manifest, 'inputs' | 'inputs_from' | 'nightly'> {
  readonly csvStyle?: CsvStyle;
  readonly created?: string;
}

/** A settled day as a day folder in our own layouts: all that it takes to compute the same prices again. */
function keptInputs({ day, loaded }: SettledDay, inputs: Manifest['inputs']): Files {
  const files = new Map<string, string | Buffer>([
    [`${KEPT}/annex.yaml`, stringify(loaded.annex.raw, { aliasDuplicateObjects: false })],
  ]);
  for (const name of INPUT_NAMES) {
    const copy = INPUTS[name].kept(day);
    if (!Array.isArray(copy)) {
      if (copy) files.set(`${KEPT}/${name}.csv${Buffer.isBuffer(copy) ? '.gz' : ''}`, copy);
    } else if (copy[0])
      files.set(
        `${KEPT}/${name}.csv`,
        toCsv({ columns: unique(copy.flatMap(Object.keys)), numeric: KEPT_NUMBERS, rows: copy }),
      );
  }
  for (const input of PARTLY_KEPT.filter((each) => (each === 'trades' ? day.tape : day.books.size > 0))) {
    const originals =
      day.coverage?.kept.get(input)?.files ?? inputs.filter(({ role }) => role === input).map(({ file }) => file);
    files.set(
      `${KEPT}/${coverageFile(input)}`,
      coverageText({ files: originals, byTicker: keptPeriods(day, input) }),
    );
  }
  return files;
}

export function renderRun(
  settled: SettledDay,
  {
    csvStyle = 'plain',
    inputs,
    inputs_from = process.cwd(),
    nightly,
    created = new Date().toISOString(),
  }: RunFacts,
): RenderedRun {
  const { loaded, day, audit, positions, unpriced, warnings } = settled;
  const { date } = day.catalogue;
  const settlements = settlementRows(settled.priced);
  const files = new Map([
    ['settlements.csv', toCsv(settlementsTable(settlements), csvStyle)],
    ['audit.jsonl', toJsonLines(audit)],
    ['report.html', runReport(settled, { csvStyle })],
    ...keptInputs(settled, inputs),
  ]);
  if (positions.length > 0) files.set('positions.csv', toCsv(positionsTable(date, positions), csvStyle));
  const manifest: Manifest = {
    format: FORMAT,
    program: { name: 'b3-settle', version: VERSION },
    date,
    created,
    only: loaded.only,
    csv_style: csvStyle,
    inputs,
    inputs_from,
    annex: { month: day.annex.month, assumed: unique(audit.flatMap(({ assumed }) => assumed ?? [])) },
    prior_run: loaded.prior.layers.find(({ run }) => run)?.run,
    prior_published: loaded.prior.layers.find((layer) => layer.files)?.files,
    editions: Object.fromEntries(audit.map(({ contract, edition }) => [contract, edition])),
    maturities: audit.length,
    unpriced,
    warnings,
    input_warnings: loaded.warnings,
    outputs: Object.fromEntries([...files].map(([name, content]) => [name, sha256(content)])),
    nightly,
  };
  files.set('manifest.json', `${JSON.stringify(manifest, undefined, 2)}\n`);
  return { settlements, manifest, files };
}

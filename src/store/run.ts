import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { errorCode, refuse, unlessRefused } from '../base/problems.js';
import type { IsoDate } from '../calendar/date.js';
import { isFile } from '../host/folders.js';
import { sha256 } from '../host/hash.js';
import { type Source, sourceOfContent, unwrapped } from '../inputs/files/source.js';
import { dateOption, DEFAULT_OUT, type StoredRunOptions } from '../inputs/options.js';
import type { Table } from '../outputs/csv.js';
import type { AuditEntry } from '../pricing/audit.js';
import { withPriorFrom } from './legacy.js';
import { type Manifest, parseManifest } from './manifest.js';
import { latestRun, requireRun, type StoredRun } from './runs.js';

async function readStored(file: string): Promise<Buffer> {
  try {
    return await readFile(file);
  } catch (error) {
    if (errorCode(error) === 'ENOENT')
      refuse('it is missing from the run; restore the run folder from a backup', { file });
    throw error;
  }
}

function parseStored(text: string, file: string, line?: number): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return refuse('it is not valid JSON; restore the run folder from a backup', { file, line });
  }
}

/** A stored run, opened. A file that was edited would move prices with no trace, so every read checks its hash. */
export class Run implements StoredRun {
  readonly date: IsoDate;
  readonly name: string;
  readonly folder: string;
  private entries?: Promise<AuditEntry[]>;

  constructor(
    { date, name, folder }: StoredRun,
    readonly manifest: Manifest,
  ) {
    this.date = date;
    this.name = name;
    this.folder = folder;
  }

  /** As `2025-05-27/run-001`. */
  get label(): string {
    return `${this.date}/${this.name}`;
  }

  has(name: string): boolean {
    return name in this.manifest.outputs;
  }

  async read(name: string): Promise<Buffer> {
    const file = join(this.folder, name);
    const content = await readStored(file);
    return sha256(content) === this.manifest.outputs[name]
      ? content
      : refuse(
          `it was changed after the run; restore it, or run ${this.date} again with the change as an override`,
          { file },
        );
  }

  /** One of its files, for a reader of inputs. */
  async sources(name: string): Promise<Source[]> {
    return unwrapped(sourceOfContent(join(this.folder, name), await this.read(name)));
  }

  audit(): Promise<AuditEntry[]> {
    const file = join(this.folder, 'audit.jsonl');
    const entryOf = (text: string, i: number): AuditEntry =>
      withPriorFrom(parseStored(text, file, i + 1) as AuditEntry);
    return (this.entries ??= this.read('audit.jsonl').then((content) =>
      content.toString().split('\n').filter(Boolean).map(entryOf),
    ));
  }

  /** One of its CSV files as it was before `toCsv`: decimal points in either style, and text unguarded. */
  async table(name: string, numeric: readonly string[]): Promise<Table> {
    const delimiter = this.manifest.csv_style === 'br' ? ';' : ',';
    const [columns = [], ...records] = parse(await this.read(name), { bom: true, delimiter });
    const original = (column: string, text = ''): string =>
      numeric.includes(column) ? text.replace(',', '.') : text.replace(/^'(?=\s*[=+\-@]|[\t\r])/, '');
    const rows = records.map((cells) =>
      Object.fromEntries(columns.map((column, i) => [column, original(column, cells[i])])),
    );
    return { columns, numeric, rows };
  }
}

/** Reads the manifest alone. */
export async function readRun(stored: StoredRun): Promise<Run> {
  const file = join(stored.folder, 'manifest.json');
  return new Run(stored, parseManifest(parseStored((await readStored(file)).toString(), file), file));
}

export async function readLatestRun(out: string, date: IsoDate): Promise<Run | undefined> {
  const stored = await latestRun(out, date);
  return stored && readRun(stored);
}

/** Nothing for a damaged run, which must not stop a new one. */
export function auditIfReadable(stored: StoredRun): Promise<AuditEntry[] | undefined> {
  return unlessRefused(readRun(stored).then((run) => run.audit()));
}

/** The run that a command was asked about. It is refused if any file that it still has was changed. */
export async function openRun({ date, out = DEFAULT_OUT, run: name }: StoredRunOptions): Promise<Run> {
  const run = await readRun(await requireRun(out, dateOption(date), name));
  for (const file of Object.keys(run.manifest.outputs))
    if (await isFile(join(run.folder, file))) await run.read(file);
  return run;
}

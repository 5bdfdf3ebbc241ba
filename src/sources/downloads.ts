import { basename } from 'node:path';
import { BACKUP, classify, isIgnored, UNFINISHED } from '../assembly/classify.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { expandFolders } from '../host/folders.js';
import { withRegisteredExpiries } from '../inputs/day/instruments.js';
import { readSettlements } from '../inputs/day/settlements.js';
import type { Source } from '../inputs/files/source.js';
import { headText } from '../inputs/files/text.js';
import { formatOf } from '../inputs/formats.js';
import { type OptionTypes, REQUIRED_TEXTS } from '../inputs/option-types.js';
import { READING_OPTIONS, type ReadingOptions } from '../inputs/options.js';
import type { Reading } from '../inputs/reading.js';
import { openAll } from './files.js';

const FUTURE = /\b[A-Z][A-Z0-9]{2,4}[FGHJKMNQUVXZ]\d\d\b/;

/** It may be prices under a mistyped header, which their reader will name. */
const looksLikePrices = (source: Source): boolean => FUTURE.test(headText(source, 4096));

export interface Downloads {
  /** Those that hold what was asked for, and whatever was named outright. */
  readonly wanted: Source[];
  /** B3's instruments files. */
  readonly registers: Source[];
}

/** Sorts files and folders of downloads. In a folder, the other inputs are passed over and the unknown are named. */
export async function sortDownloads(
  paths: readonly string[],
  holding: 'prior' | 'indicators',
  reading: Reading,
): Promise<Downloads> {
  const ignore = (name: string, why: string): void =>
    reading.findings.warn('unknown-file', `${name} ${why}, and is ignored; name it outright if it is wanted`);
  const downloads: Downloads = { wanted: [], registers: [] };
  for (const path of await expandFolders(paths)) {
    const isNamed = paths.includes(path);
    if (!isNamed && isIgnored(basename(path))) continue;
    if (!isNamed && (BACKUP.test(path) || UNFINISHED.test(path))) {
      ignore(path, 'looks like a backup or an unfinished download');
      continue;
    }
    for (const source of await openAll(path, reading)) {
      const holds = isNamed
        ? holding
        : ((await classify(source))?.role ?? (looksLikePrices(source) ? 'prior' : undefined));
      if (holding === 'prior' && formatOf(source)?.holds === 'instruments') downloads.registers.push(source);
      else if (holds === holding) downloads.wanted.push(source);
      else if (!holds) ignore(source.name, 'is not recognised');
    }
  }
  return downloads;
}

export interface PublishedOptions extends ReadingOptions {
  /** Files or folders of B3's settlements. */
  readonly published: readonly string[];
}

export const PUBLISHED_OPTIONS: OptionTypes<PublishedOptions> = { ...READING_OPTIONS, published: REQUIRED_TEXTS };

/** The prices in files and folders of downloads, with B3's expiries where its instruments files are among them. */
export async function readPublished(
  { published }: PublishedOptions,
  reading: Reading,
): Promise<SettlementRecord[]> {
  const { wanted, registers } = await sortDownloads(published, 'prior', reading);
  return withRegisteredExpiries(await readSettlements(wanted, reading), registers, reading);
}

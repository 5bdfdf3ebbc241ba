import { compareText, groupBy } from '../../base/collections.js';
import type { Findings } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import { editionOf } from '../../inputs/b3/editions.js';
import type { Source } from '../../inputs/files/source.js';
import type { Format } from '../../inputs/format.js';
import { formatOf } from '../../inputs/formats.js';
import type { Found } from './inbox.js';

/** Files that came closer together than this may have been copied in any order. */
const APART_MS = 2000;

/** What one file says, by the name of each thing. */
export interface Version<T> {
  readonly path: string;
  readonly modified: number;
  readonly format?: Format;
  /** When the publisher made it, if it says. */
  readonly edition: string;
  readonly items: ReadonlyMap<string, T>;
}

export function versionOf<T>(
  { file }: Found,
  sources: readonly Source[],
  items: ReadonlyMap<string, T>,
): Version<T> {
  const edition = sources.map(editionOf).sort().at(-1) ?? '';
  return { path: file.path, modified: file.modified, format: sources[0] && formatOf(sources[0]), edition, items };
}

function corrects<T>(later: Version<T>, earlier: Version<T>): boolean {
  if (later.format !== earlier.format) return false;
  return later.edition === earlier.edition
    ? later.modified - earlier.modified >= APART_MS
    : later.edition > earlier.edition;
}

export interface Joining<T> {
  /** One item for both, or nothing if they disagree. */
  readonly join: (later: T, earlier: T) => T | undefined;
  /** Whether its correction is news to the day being settled. */
  readonly isNews?: (item: T) => boolean;
}

/**
 * Joins overlapping downloads. Where two disagree, a later file of the same format is a correction, and is said to
 * be. Between two formats, or two files that came together, nothing tells which is right.
 */
export function joinVersions<T>(
  versions: readonly Version<T>[],
  { join, isNews = () => true }: Joining<T>,
  findings: Findings,
): Map<string, { item: T; from: Version<T> }> {
  const joined = new Map<string, { item: T; from: Version<T> }>();
  for (const version of versions.toSorted(
    (a, b) => compareText(b.edition, a.edition) || b.modified - a.modified,
  )) {
    const clashes: [name: string, later: Version<T>][] = [];
    for (const [name, item] of version.items) {
      const held = joined.get(name);
      const both = held ? join(held.item, item) : item;
      if (both) joined.set(name, { item: both, from: held?.from ?? version });
      else if (held && (isNews(item) || !corrects(held.from, version))) clashes.push([name, held.from]);
    }
    for (const [later, own] of groupBy(clashes, ([, from]) => from)) {
      const what = `${later.path} has other values for ${listed(
        own.map(([name]) => name),
        4,
      )}`;
      if (corrects(later, version))
        findings.warn(
          'corrected-file',
          `${what} than ${version.path}, and is taken as its correction; if it is not, remove it`,
        );
      else findings.problem({ file: version.path }, `${what}; remove the file that is wrong`);
    }
  }
  return joined;
}

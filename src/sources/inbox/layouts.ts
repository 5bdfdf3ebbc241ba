import { withLayout } from '../../assembly/classify.js';
import { ensure } from '../../base/collections.js';
import { startHashing } from '../../host/hash.js';
import type { Source } from '../../inputs/files/source.js';
import type { Mapping } from '../../inputs/mapping/mapping.js';
import { readMappings } from '../../inputs/mapping/read.js';
import { readingOf } from '../../inputs/options.js';
import { openAll, openSources } from '../files.js';
import type { InboxFile, Walked } from './walk.js';

/** The desk's layouts that hold for some files of an inbox. */
export interface Layouts {
  /** Changes whenever they do. Empty if there are none. */
  readonly stamp: string;
  readonly paths: readonly string[];
  readonly read: () => Promise<Mapping[]>;
}

function layoutsIn(files: readonly Pick<InboxFile, 'path' | 'stamp'>[]): Layouts {
  const paths = files.map(({ path }) => path);
  let mappings: Promise<Mapping[]> | undefined;
  const read = async (): Promise<Mapping[]> => {
    const reading = readingOf({});
    const all = await readMappings(await openAll(paths, reading), reading);
    reading.findings.throwIfProblems();
    return all;
  };
  return { stamp: files.map(({ stamp }) => stamp).join(), paths, read: () => (mappings ??= read()) };
}

/** For each file's key: the layouts that the user named, or else each `layouts.yaml` in the folders above it, nearest first. */
export async function layoutsOf({ files }: Walked, named: string | undefined): Promise<(key: string) => Layouts> {
  const own = named === undefined ? files.filter(({ key }) => /(^|\/)layouts\b[^/]*\.ya?ml$/i.test(key)) : [];
  const folderOf = (key: string): string => key.slice(0, key.lastIndexOf('/') + 1);
  const byFolder = new Map<string, Layouts>();
  const above = (folder: string): InboxFile[] =>
    own.filter(({ key }) => folder.startsWith(folderOf(key))).sort((a, b) => b.key.length - a.key.length);
  if (named !== undefined) await openSources(named);
  const everywhere = layoutsIn(
    named === undefined ? above('') : [{ path: named, stamp: await startHashing(named).result }],
  );
  // A mistake here would leave every file unread, so it stops the night.
  await everywhere.read();
  if (own.every(({ key }) => !key.includes('/'))) return () => everywhere;
  return (key) => ensure(byFolder, folderOf(key), () => layoutsIn(above(folderOf(key))));
}

export async function openWithLayouts(path: string, layouts: Layouts): Promise<Source[]> {
  const mappings = await layouts.read();
  return (await openSources(path)).map((source) => withLayout(source, mappings));
}

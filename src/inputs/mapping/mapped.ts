import { basename } from 'node:path';
import { describePlace, refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import type { Mapping } from './mapping.js';
import { matchName } from './wildcards.js';

/** A pattern may name the file itself, or the archive that holds it. */
function starredIn({ base, path }: Source, { files }: Mapping): string | undefined {
  const names = [base, basename(path)];
  return names.flatMap((name) => files.flatMap((pattern) => matchName(pattern, name) ?? []))[0];
}

/** The source with the first entry that names it, or nothing if none does. */
export function mapped(source: Source, mappings: readonly Mapping[]): Source | undefined {
  const [first, ...others] = mappings.filter((each) => starredIn(source, each) !== undefined);
  if (!first) return undefined;
  const rival = others.find(({ input }) => input !== first.input);
  if (rival)
    refuse(
      `${describePlace(first.place)} reads this file as ${first.input}, and ${describePlace(rival.place)} as ${rival.input}; narrow one of the two patterns, or copy the file under a second name`,
      { file: source.name },
    );
  const mapping = { ...first, starred: starredIn(source, first) };
  // By descriptors, because the head of one of many files is inflated only when it is asked for.
  const fields = { ...Object.getOwnPropertyDescriptors(source), ...Object.getOwnPropertyDescriptors({ mapping }) };
  return Object.defineProperties({}, fields) as Source;
}

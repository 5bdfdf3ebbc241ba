import type { Source } from '../files/source.js';
import { folded } from '../table/columns.js';
import { INPUT_NAMES, type InputName } from './names.js';

/** The input of ours with which the file's own name starts, after any date: `given.csv`, `2025-02-03_given.csv`. */
export function inputNamedBy({ base }: Source): InputName | undefined {
  const name = folded(base.replace(/^[\d\W_]+/, ''));
  return INPUT_NAMES.find((input) => name.startsWith(folded(input)));
}

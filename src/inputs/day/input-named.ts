import { folded } from '../table/columns.js';
import { INPUT_NAMES, type InputName } from './names.js';

/** The input of ours with which a file's name starts, after any date: `given.csv`, `2025-02-03_given.csv`. */
export function inputNamedBy(fileName: string): InputName | undefined {
  const words = folded(fileName.replace(/^[\d\W_]+/, ''));
  return INPUT_NAMES.find((input) => words.startsWith(folded(input)));
}

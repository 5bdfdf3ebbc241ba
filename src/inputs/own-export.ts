// `export` writes a run in two of B3's layouts, and marks each file as ours where a reader of B3's passes over it:
//
//   Status do Arquivo: Final (Computed by b3-settle 0.3.0 in 2025-05-28/run-001 and not published by B3)
//   <!-- Computed by b3-settle 0.3.0 in 2025-05-28/run-001 and not published by B3 -->
import { refuse } from '../base/problems.js';
import type { Source } from './files/source.js';
import { headText } from './files/text.js';

/** A price report also names us as its sender, since tools that rewrite XML may drop its comments. */
export const OWN_SENDER = 'b3-settle';

const MARK = /Computed by b3-settle\b|<Id>\s*b3-settle\s*<\/Id>/i;
const HEADING_BYTES = 8192;

/** It holds no delimiter or quote, so it stays within one cell of a CSV file. */
export function ownMark(version: string, run: string): string {
  return `Computed by b3-settle ${version} in ${run} and not published by B3`;
}

export function isOwnExport(source: Source): boolean {
  return MARK.test(headText(source, HEADING_BYTES));
}

/** A run that was reconciled against its own export would always match. */
export function refuseOwnExport(source: Source): void {
  if (isOwnExport(source))
    refuse(
      "b3-settle's own export wrote this file, so it does not hold B3's prices; remove it, and supply the file that B3 published",
      { file: source.name },
    );
}

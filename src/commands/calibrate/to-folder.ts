import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { errorCode, Findings, refuse } from '../../base/problems.js';
import type { Month } from '../../calendar/date.js';
import { filesIn } from '../../host/folders.js';
import { sha256 } from '../../host/hash.js';

const SIGNATURE = '# calibrate replaces this file only while it is unedited: ';
const ANNEX_NAME = /^(\d{4}-\d\d)\.(.*\.)?(ya?ml|csv|xlsx)(\.gz|\.zip)?$/i;

/** With a last line by which a later calibration knows its own work. */
export function signed(text: string): string {
  return `${text}${SIGNATURE}${sha256(text).slice(0, 16)}\n`;
}

async function isUnedited(file: string): Promise<boolean> {
  const text = (await readFile(file, 'utf8')).replaceAll('\r\n', '\n');
  return text === signed(text.split(SIGNATURE)[0] ?? '');
}

/** An annex that a person wrote or edited may be the only copy of B3's own figures, so it is never replaced. */
export async function refuseIfOccupied(folder: string, months: readonly Month[]): Promise<void> {
  const found = await stat(folder).then(
    (stats) => (stats.isDirectory() ? 'folder' : 'file'),
    (error: unknown) => (errorCode(error) === 'ENOTDIR' ? 'file' : 'nothing'),
  );
  if (found === 'file') refuse('a file stands there; give --to-folder a folder', { file: folder });
  const findings = new Findings();
  for (const file of found === 'folder' ? await filesIn(folder) : []) {
    const month = ANNEX_NAME.exec(basename(file))?.[1];
    if (month === undefined || !months.includes(month)) continue;
    if (basename(file) !== `${month}.yaml` || !(await isUnedited(file)))
      findings.problem(
        { file },
        'this annex is not as calibrate wrote it, so it is not replaced; move it, or choose another --to-folder',
      );
  }
  findings.throwIfProblems();
}

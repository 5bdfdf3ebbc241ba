import * as v from 'valibot';
import { LIMITS } from '../../base/limits.js';
import { InputError, type Problem } from '../../base/problems.js';
import { didYouMean, quoted } from '../../base/wording.js';
import type { Month } from '../../calendar/date.js';
import type { Annex } from '../../day/annex.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { isYaml } from '../table/table.js';
import { readYaml } from '../table/yaml.js';
import { buildAnnex } from './build.js';
import { ANNEX, keysAt, type RawAnnex } from './schema.js';
import { readAnnexSheet } from './sheet.js';

export interface LoadedAnnex {
  readonly annex: Annex;
  /** In the YAML layout, whatever it was read from. */
  readonly raw: RawAnnex;
  readonly path?: string;
}

function describeIssue(issue: v.BaseIssue<unknown>, path: readonly unknown[]): string {
  const key = String(path.at(-1));
  if (issue.expected === 'never') {
    const known = keysAt(path.slice(0, -1));
    return `${quoted(key)} is not a key of the annex${didYouMean(key, known) || `; the keys here are ${known.join(', ')}`}`;
  }
  if (issue.input === undefined) return `${key} is missing; add it`;
  return typeof issue.input === 'string' ? `${issue.message}, not ${quoted(issue.input)}` : issue.message;
}

export async function readAnnex(source: Source, reading: Reading): Promise<LoadedAnnex> {
  const { value, lineOf } = await (isYaml(source) && !source.isWorkbook
    ? readYaml(source)
    : readAnnexSheet(source, reading));
  const problems: Problem[] = [];
  const complain = (at: readonly unknown[], message: string): void => {
    if (problems.length === LIMITS.problems) return;
    problems.push({
      file: source.name,
      line: lineOf(at),
      column: at.filter((key) => key !== 'contracts').join('.') || undefined,
      message,
    });
  };
  const parsed = v.safeParse(ANNEX, value);
  for (const issue of parsed.issues ?? []) {
    const at = issue.path?.map(({ key }) => key) ?? [];
    complain(at, describeIssue(issue, at));
  }
  const annex = parsed.success ? buildAnnex(parsed.output, complain) : undefined;
  const named = /^\d{4}-\d\d(?=\.)/.exec(source.base)?.[0];
  if (annex && named && named !== annex.month)
    complain(['month'], `the annex says ${annex.month} but its file is named ${named}; correct one of them`);
  if (!parsed.success || !annex || problems.length > 0) throw new InputError(problems);
  return { annex, raw: parsed.output, path: source.path };
}

export function emptyAnnex(month: Month): LoadedAnnex {
  return { annex: { month, parameters: new Map(), contracts: [] }, raw: { month, contracts: {} } };
}

import { basename } from 'node:path';
import * as v from 'valibot';
import { InputError, type Problem, refuse } from '../../base/problems.js';
import { didYouMean, quoted } from '../../base/wording.js';
import type { Month } from '../../calendar/date.js';
import type { Annex } from '../../day/annex.js';
import { filesIn, isFolder } from '../files/folder.js';
import { openSources } from '../files/source.js';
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

export async function readAnnex(path: string, reading: Reading): Promise<LoadedAnnex> {
  const [source, another] = await openSources(path);
  if (!source || another) refuse('the archive holds several files; pass the annex alone', { file: path });
  const { value, lineOf } = await (isYaml(source) && !source.isWorkbook
    ? readYaml(source)
    : readAnnexSheet(source, reading));
  const problems: Problem[] = [];
  const complain = (at: readonly unknown[], message: string): void => {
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
  const named = /^\d{4}-\d\d(?=\.)/.exec(basename(path))?.[0];
  if (annex && named && named !== annex.month)
    complain(['month'], `the annex says ${annex.month} but its file is named ${named}; correct one of them`);
  if (!parsed.success || !annex || problems.length > 0) throw new InputError(problems);
  return { annex, raw: parsed.output, path };
}

export function emptyAnnex(month: Month): LoadedAnnex {
  return { annex: { month, parameters: new Map(), contracts: [] }, raw: { month, contracts: {} } };
}

/** `params` itself if it is a file; in a folder, the month's `YYYY-MM.*` or else the latest before it. */
export async function annexPathFor(month: Month, params: string): Promise<string | undefined> {
  if (!(await isFolder(params))) return params;
  const monthOf = (path: string): string | undefined => /^\d{4}-\d\d(?=\.)/.exec(basename(path))?.[0];
  const dated = (await filesIn(params)).filter(
    (path) => /\.(ya?ml|csv|xlsx)(\.gz|\.zip)?$/i.test(path) && monthOf(path),
  );
  if (dated.length === 0)
    refuse('the folder has no annex; name each one YYYY-MM.yaml or YYYY-MM.csv', { file: params });
  const [latest, before] = dated.filter((path) => (monthOf(path) ?? '') <= month).reverse();
  if (latest && before && monthOf(latest) === monthOf(before))
    refuse(`${basename(before)} is for the same month; keep one of the two`, { file: latest });
  return latest;
}

export async function loadAnnex(month: Month, params: string, reading: Reading): Promise<LoadedAnnex> {
  const path = await annexPathFor(month, params);
  if (path === undefined) {
    reading.findings.warn('annex-month', `there is no annex for ${month} or earlier; pass one with --params`);
    return emptyAnnex(month);
  }
  const loaded = await readAnnex(path, reading);
  if (loaded.annex.month !== month)
    reading.findings.warn(
      'annex-month',
      `there is no annex for ${month}, so that of ${loaded.annex.month} is used; add the month's with --params`,
    );
  return loaded;
}

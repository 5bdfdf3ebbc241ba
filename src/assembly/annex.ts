import { Findings, InputError, refuse, type Warning } from '../base/problems.js';
import type { Month } from '../calendar/date.js';
import type { Annex } from '../day/annex.js';
import { emptyAnnex, type LoadedAnnex, readAnnex } from '../inputs/annex/read.js';
import type { Source } from '../inputs/files/source.js';
import type { Reading } from '../inputs/reading.js';
import type { DaySources } from './sources.js';

/** One file may serve for years of days. */
const alreadyRead = new WeakMap<Source, Promise<{ loaded: LoadedAnnex; warnings: Warning[] }>>();

async function readOnce(source: Source, reading: Reading): Promise<LoadedAnnex> {
  const read = alreadyRead.get(source) ?? readAlone(source, reading);
  alreadyRead.set(source, read);
  const { loaded, warnings } = await read;
  reading.findings.warnAll(warnings);
  return loaded;
}

async function readAlone(
  source: Source,
  { numberStyle }: Reading,
): Promise<{ loaded: LoadedAnnex; warnings: Warning[] }> {
  const findings = new Findings();
  const loaded = await findings.attempt(() => readAnnex(source, { findings, numberStyle }));
  if (!loaded || findings.problems.length > 0) throw new InputError(findings.problems);
  return { loaded, warnings: findings.warnings };
}

/** The annex in force: the one that the user named, else the day's own, else the packaged one. */
export async function chooseAnnex(
  month: Month,
  {
    annex,
    params,
    files,
    packagedAnnexes,
  }: Pick<DaySources, 'annex' | 'params' | 'packagedAnnexes'> & Partial<DaySources>,
  reading: Reading,
): Promise<LoadedAnnex> {
  if (annex) return annex;
  const warn = (message: string): void => reading.findings.warn('annex-month', message);
  const named = await params?.of(month);
  const [own, another] = files?.get('annex') ?? [];
  if (another && !named) refuse(`${own?.name} is an annex too; keep one`, { file: another.name });
  const source = named ?? own ?? (await packagedAnnexes.of(month));
  if (!source) {
    warn(`there is no annex for ${month} or earlier; pass one with --params`);
    return emptyAnnex(month);
  }
  if (params && !named && !own)
    warn(`${params.name} has no annex for ${month} or earlier, so the packaged one is used; add the month's`);
  const loaded = await readOnce(source, reading);
  if (loaded.annex.month !== month)
    warn(
      `there is no annex for ${month}, so that of ${loaded.annex.month} is used; add the month's with --params`,
    );
  // Naming an annex is a choice, but a desk file names its folder for every day, and may have only a guess for this one.
  if (own && named && (loaded.annex.month !== month || isGuess(loaded.annex)))
    reading.findings.warn(
      'unknown-file',
      `${own.name} is ignored, since ${named.name} outranks a day's own annex; if it is the right one, pass it with --params`,
    );
  return loaded;
}

/** Every limit in it is assumed. DOL's window, which has no limits, is the manual's own. */
export function isGuess({ parameters }: Annex): boolean {
  const limits = [...parameters.values()].filter(({ groups }) => groups.length > 0);
  return limits.length > 0 && limits.every(({ assumed }) => assumed);
}

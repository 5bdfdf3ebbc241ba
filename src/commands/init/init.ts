import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { refuse } from '../../base/problems.js';
import { type Month, monthOf } from '../../calendar/date.js';
import { DESK_FILE } from '../../desk/desk-file.js';
import { nowInSaoPaulo } from '../../host/clock.js';
import { filesIn, isFile } from '../../host/folders.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT, TEXT } from '../../inputs/option-types.js';
import { dateOption } from '../../inputs/options.js';
import { AnnexFiles, PACKAGED_ANNEXES } from '../../sources/annexes.js';
import { hasCode } from '../../store/atomic.js';
import { type Schedule, scheduleFor } from './schedule.js';

export interface InitOptions {
  /** It is made if need be. */
  readonly folder: string;
  /** A day of the month whose annex is written; today in São Paulo by default. */
  readonly date?: string;
}

const OPTIONS: OptionTypes<InitOptions> = { folder: REQUIRED_TEXT, date: TEXT };

export interface InitResult extends Schedule {
  readonly inbox: string;
  readonly annexes: string;
  readonly out: string;
  /** The desk file. */
  readonly config: string;
  /** The month's annex, to be filled in. */
  readonly annex: string;
  /** The files written. One that was already there is left as it was. */
  readonly written: readonly string[];
}

const ACCEPTED = `code,contract,reason
no-offers,,B3's public files have no order books
no-roll,,A roll does not trade every day
assumed-annex,,B3's annex is not at hand
`;

const DESK = `# Every command run in this folder reads this file. Its paths start here, and a flag wins over it.
inbox: inbox
params: annexes
out: out
# These contracts need nothing but public downloads.
only: [DI1, FRC, DDI, DOL, WDO, IND, WIN]
# layouts: layouts.yaml
# approval: required
`;

async function annexText(month: Month): Promise<string> {
  const model = await PACKAGED_ANNEXES.pathOf(month);
  if (model === undefined) refuse(`no annex is packaged for ${month} or earlier; pass a later --date`);
  const entries = (await readFile(model, 'utf8')).replace(/^[^]*?^month: .*\r?\n/m, '');
  return (
    `# To be filled in from B3's Anexo de Parâmetros Mensais; docs/annex.md has the keys.\n` +
    `# An entry marked \`assumed\` is a guess, and a run that uses it says so. Remove the mark once it is B3's.\n` +
    `month: ${month}\n${entries}`
  );
}

async function makeFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
  } catch (error) {
    if (hasCode(error, 'EEXIST', 'ENOTDIR'))
      refuse('a file is in its place; name another folder', { file: folder });
    throw error;
  }
}

/** Lays out a folder for `nightly`. Nothing that is there is changed. */
export async function init(options: InitOptions): Promise<InitResult> {
  checkOptions(options, OPTIONS);
  const { folder, date } = options;
  const month = monthOf(date === undefined ? nowInSaoPaulo().date : dateOption(date));
  const root = resolve(folder);
  const text = await annexText(month);
  const inbox = join(root, 'inbox');
  const annexes = join(root, 'annexes');
  const out = join(root, 'out');
  for (const each of [inbox, annexes, out]) await makeFolder(each);

  const earlier = await filesIn(annexes);
  const own = earlier.find((path) => path.startsWith(join(annexes, `${month}.`)));
  const annex = own ?? join(annexes, `${month}.yaml`);
  const files = new Map<string, string>();
  // A desk's earlier annex stays in force, and must not give way to our guesses.
  const inForce = own ?? (earlier.length > 0 ? await new AnnexFiles(annexes).pathOf(month) : undefined);
  if (!inForce) files.set(annex, text);
  // One that the desk has removed stays removed.
  if (earlier.length === 0 && (await filesIn(inbox)).every((path) => !path.startsWith(join(inbox, 'accepted'))))
    files.set(join(inbox, 'accepted.csv'), ACCEPTED);
  const config = join(root, DESK_FILE);
  if (!(await isFile(config))) files.set(config, DESK);
  for (const [path, content] of files) await writeFile(path, content, { flag: 'wx' });

  return {
    inbox,
    annexes,
    out,
    config,
    annex: inForce ?? annex,
    written: [...files.keys()],
    ...scheduleFor(root),
  };
}

import { join } from 'node:path';
import { DESK_FILE } from '../../desk/desk-file.js';
import { packaged } from '../../host/package.js';

export interface Schedule {
  /** For `crontab -e`: `fetch` and then `nightly`, every hour. */
  readonly cron: string;
  /** The same two commands, as a batch file for Windows' Task Scheduler. */
  readonly batch: readonly string[];
}

/** Cron ends a command at a bare `%`, even between quotes. */
const forCron = (word: string): string =>
  /^[\w@+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`).replaceAll('%', `'\\%'`)}'`;

const forBatch = (word: string): string =>
  /^[\w:,.\\/-]+$/.test(word) ? word : `"${word.replaceAll('%', '%%')}"`;

/** With whole paths, since a scheduler has neither the user's PATH nor their folder. */
export function scheduleFor(root: string): Schedule {
  const program = [process.execPath, packaged('bin/b3-settle.js')];
  const commands = [
    [...program, 'fetch', '--into', join(root, 'inbox', 'series')],
    [...program, 'nightly', '--config', join(root, DESK_FILE)],
  ];
  const lines = (quote: (word: string) => string): string[] =>
    commands.map((words) => `${words.map(quote).join(' ')} >>${quote(join(root, 'nightly.log'))} 2>&1`);
  return { cron: `17 * * * * ${lines(forCron).join('; ')}`, batch: lines(forBatch) };
}

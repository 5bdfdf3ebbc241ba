import type { Command } from 'commander';
import { DESK_FILE, readDeskFile } from '../desk/desk-file.js';
import { isFile } from '../host/folders.js';

/** Elsewhere `--only` picks what to compare, or names option contracts. */
const SETTLING = ['run', 'check', 'nightly', 'status'];

function isFor(command: Command, setting: string): boolean {
  if (setting === 'approval') return [...SETTLING, 'override'].includes(command.name());
  if (setting === 'only') return SETTLING.includes(command.name());
  return command.options.some((option) => option.attributeName() === setting);
}

/** Gives a command what its flags leave unsaid, from `--config` or the current folder's desk file. */
export async function applyDeskFile(program: Command, command: Command): Promise<void> {
  const { config } = program.opts<{ config?: string }>();
  if (config === undefined && !(await isFile(DESK_FILE))) return;
  const settings = await readDeskFile(config ?? DESK_FILE);
  for (const [setting, value] of Object.entries(settings))
    if (value !== undefined && isFor(command, setting) && command.getOptionValueSource(setting) !== 'cli')
      command.setOptionValueWithSource(setting, value, 'config');
}

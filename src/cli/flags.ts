import { type Command, InvalidArgumentError, Option } from 'commander';
import { INPUTS } from '../assembly/inputs.js';
import { INPUT_NAMES } from '../inputs/day/names.js';
import { type Failure, FAILURES } from '../reconcile/failure.js';
import type { DayOptions, InputPaths } from '../sources/folder.js';
import type { Invocation } from './invocation.js';

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  b3-settle ${line}`).join('\n')}`;
}

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** A flag that may be repeated, or list several with commas. */
export const commaList = (list: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...list.split(',').filter(Boolean),
];

export const onlyFlag = (): Option =>
  new Option('--only <contracts>', 'these contracts and those they depend on, as DI1,DOL').argParser(commaList);
export const outFlag = (): Option => new Option('--out <folder>', 'where results are kept').default('out');
export const dateFlag = (): Option =>
  new Option('--date <date>', 'the trade date, YYYY-MM-DD').makeOptionMandatory();
export const runFlag = (): Option => new Option('--run <run>', 'a run other than the latest, as run-002 or 2');
export const paramsFlag = (): Option =>
  new Option('--params <path>', 'an annex, or a folder of YYYY-MM.yaml|csv (default: the packaged ones)');
export const inboxFlag = (): Option =>
  new Option('--inbox <folder>', 'downloads under any name, and day folders; it is only read');
export const layoutsFlag = (): Option =>
  new Option('--layouts <file>', "describes the desk's own files (default: a layouts.yaml among them)");
export const closuresFlag = (): Option => new Option('--closures <file...>', INPUTS.closures.about);
export const csvStyleFlag = (): Option =>
  new Option('--csv-style <style>', 'br for Brazilian Excel').choices(['plain', 'br']).default('plain');
export const numberStyleFlag = (): Option =>
  new Option(
    '--number-style <style>',
    'for a file that does not show it: br is 5.847,377 and en is 5,847.377',
  ).choices(['br', 'en']);

/** What `run` and `check` share. */
export function withDayFlags(command: Command): Command {
  command
    .argument('<day-folder>', "the folder with the day's files")
    .option('--date <date>', "the trade date (default: the folder's name)")
    .addOption(paramsFlag())
    .addOption(outFlag())
    .addOption(onlyFlag())
    .addOption(layoutsFlag())
    .option('--strict', 'turn warnings into exit 2')
    .addOption(numberStyleFlag());
  for (const name of INPUT_NAMES) {
    command.addOption(
      new Option(`--${name.replace('_', '-')} <file>`, INPUTS[name].about)
        .argParser(repeated)
        .helpGroup("Inputs (each replaces the folder's; repeat it for several files):"),
    );
  }
  return command;
}

export type DayFlags = Omit<DayOptions, 'folder' | 'inputs'> &
  InputPaths & { readonly indexValues?: readonly string[] };

export function dayOptions<Flags extends DayFlags>(
  folder: string,
  { indexValues, ...flags }: Flags,
  invocation: Invocation,
): DayOptions {
  const entries = Object.entries({ ...flags, index_values: indexValues });
  const isInput = ([name]: [string, unknown]): boolean => name in INPUTS;
  const inputs = Object.fromEntries(entries.filter(isInput));
  return {
    ...Object.fromEntries(entries.filter((entry) => !isInput(entry))),
    folder,
    inputs,
    onProgress: invocation.onProgress,
  };
}

export function notATradingDay(date: string, invocation: Invocation): void {
  const message = `${date} is not a trading day; nothing to do.`;
  invocation.print([message]);
  invocation.finish(0, message, { date });
}

export interface FailOnFlag {
  readonly failOn?: readonly Failure[];
}

function failureOf(word: string): Failure {
  const failure = FAILURES.find((each) => each === word.trim());
  if (!failure) throw new InvalidArgumentError(`Choose from ${FAILURES.join(', ')}.`);
  return failure;
}

/** It may be repeated, or list several with commas. */
export function failOnFlag(byDefault = 'difference'): Option {
  return new Option(
    '--fail-on <what>',
    `what gives exit 4: any of ${FAILURES.join(', ')} (default: ${byDefault})`,
  ).argParser((list: string, earlier: Failure[] = []) => [...earlier, ...list.split(',').map(failureOf)]);
}

/** What `reconcile` and `replay` share. */
export function withComparisonFlags(command: Command): Command {
  return command
    .requiredOption('--published <path...>', "files or folders of B3's settlements")
    .option('--tolerance <difference>', 'the largest difference that counts as a match', '0')
    .option('--only <contracts>', 'compare these contracts alone, as DI1,DOL', commaList)
    .addOption(failOnFlag())
    .addOption(outFlag())
    .addOption(csvStyleFlag())
    .addOption(numberStyleFlag());
}

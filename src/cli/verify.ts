import { type Command, Option } from 'commander';
import { count } from '../base/wording.js';
import type { VerifyAllResult, VerifyResult } from '../commands/verify.js';
import type { StoredRunOptions } from '../inputs/options.js';
import { warningLines } from '../outputs/summary.js';
import { dateFlag, examples, outFlag, runFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

function headlineOf({ folder, version, files, recomputed, failures, differences }: VerifyResult): string {
  if (failures.length > 0) return `${folder}, written by version ${version}, fails verification`;
  const prices =
    differences.length > 0
      ? `but this version computes ${count(differences.length, 'price')} differently from version ${version}`
      : `and all ${recomputed} prices come back`;
  return `${folder} is intact: ${files} files match their hashes, ${prices}`;
}

function show(result: VerifyResult, invocation: Invocation): void {
  const { failures, differences, warnings } = result;
  invocation.print([
    headlineOf(result),
    ...[...failures, ...differences].map((line) => `  ${line}`),
    ...warningLines(warnings),
  ]);
  invocation.warn(warnings);
}

function showAll({ runs, gaps }: VerifyAllResult, invocation: Invocation): void {
  for (const each of runs)
    if (each.failures.length + each.differences.length + each.warnings.length > 0) show(each, invocation);
  const failed = runs.filter(({ failures }) => failures.length > 0).length;
  const headline = `${count(runs.length, 'run')} checked: ${failed} failed, and ${gaps.length} missing`;
  invocation.print([
    ...gaps.map((folder) => `${folder} is missing, a gap in the day's numbers; restore it from a backup`),
    headline,
  ]);
  invocation.finish(failed + gaps.length > 0 ? EXIT.differences : EXIT.done, headline, {
    runs: runs.length,
    failures: failed,
    gaps: gaps.length,
  });
}

export function addVerify(program: Command, invocation: Invocation): void {
  program
    .command('verify')
    .description("check a stored run's hashes and recompute it; exit 4 if either fails")
    .addOption(dateFlag().makeOptionMandatory(false))
    .addOption(
      new Option('--all', "every run of the store, and gaps in the runs' numbers").conflicts(['date', 'run']),
    )
    .addOption(outFlag())
    .addOption(runFlag())
    .addHelpText('after', examples('verify --date 2025-05-28', 'verify --date 2025-05-28 --run 1', 'verify --all'))
    .action(async ({ all, date, ...flags }: Partial<StoredRunOptions> & { all?: boolean }, command: Command) => {
      const { verify, verifyAll } = await import('../commands/verify.js');
      if (all) return showAll(await verifyAll({ ...flags, onProgress: invocation.onProgress }), invocation);
      const result = await verify({
        ...flags,
        date: date ?? command.error("required option '--date <date>' not specified, nor --all"),
      });
      const { folder, failures, differences } = result;
      show(result, invocation);
      invocation.finish(failures.length > 0 ? EXIT.differences : EXIT.done, headlineOf(result), {
        run: folder,
        failures: failures.length,
        differences: differences.length,
      });
    });
}

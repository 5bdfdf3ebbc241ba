import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ReconcileOptions } from '../jobs/reconcile.js';
import type { Reconciliation } from '../jobs/reconciliation.js';
import { failsOn, type Failure, FAILURES } from '../reconcile/failure.js';
import { headlineOf } from '../reconcile/headline.js';
import { commaList, csvStyleFlag, dateFlag, examples, numberStyleFlag, outFlag, runFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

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

export function showReconciliation(result: Reconciliation, { failOn }: FailOnFlag, invocation: Invocation): void {
  const { summary, totals, isComplete, warnings, csv, report, kept } = result;
  invocation.print([summary, '', `Written to ${csv} and ${report}, and kept in ${kept}`]);
  invocation.warn(warnings);
  invocation.finish(
    failsOn(result, failOn) ? EXIT.differences : isComplete ? EXIT.done : EXIT.unpriced,
    headlineOf(result),
    totals,
  );
}

export function addReconcile(program: Command, invocation: Invocation): void {
  withComparisonFlags(
    program
      .command('reconcile')
      .description("compare a stored run with B3's prices")
      .addOption(dateFlag())
      .addOption(runFlag()),
  )
    .addHelpText(
      'after',
      examples(
        'reconcile --date 2025-02-03 --published SPRD250203.zip',
        'reconcile --date 2025-02-03 --published downloads --tolerance 0.001',
      ),
    )
    .action(async (flags: ReconcileOptions & FailOnFlag) => {
      const { reconcile } = await import('../jobs/reconcile.js');
      showReconciliation(await reconcile({ ...flags, onProgress: invocation.onProgress }), flags, invocation);
    });
}

import type { Command } from 'commander';
import type { ReconcileOptions } from '../commands/reconcile.js';
import type { Reconciliation } from '../desk/reconciliation.js';
import { failsOn } from '../reconcile/failure.js';
import { headlineOf } from '../reconcile/headline.js';
import { dateFlag, examples, type FailOnFlag, runFlag, withComparisonFlags } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export function showReconciliation(
  result: Reconciliation,
  failOn: FailOnFlag['failOn'],
  invocation: Invocation,
): void {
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
    .action(async ({ failOn, ...flags }: ReconcileOptions & FailOnFlag) => {
      const { reconcile } = await import('../commands/reconcile.js');
      showReconciliation(await reconcile({ ...flags, onProgress: invocation.onProgress }), failOn, invocation);
    });
}

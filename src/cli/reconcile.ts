import type { Command } from 'commander';
import { count } from '../base/wording.js';
import type { ReconcileOptions } from '../jobs/reconcile.js';
import type { Reconciliation } from '../jobs/reconciliation.js';
import { warningLines } from '../outputs/summary.js';
import { aligned } from '../outputs/text.js';
import { csvStyleFlag, dateFlag, examples, numberStyleFlag, outFlag, runFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

/** What `reconcile` and `replay` share. */
export function withComparisonFlags(command: Command): Command {
  return command
    .requiredOption('--published <path...>', "files or folders of B3's settlements")
    .option('--tolerance <difference>', 'the largest difference that counts as a match', '0')
    .addOption(outFlag())
    .addOption(csvStyleFlag())
    .addOption(numberStyleFlag());
}

export async function showReconciliation(
  { days, rows, totals, isComplete, warnings, csv, report }: Reconciliation,
  invocation: Invocation,
): Promise<void> {
  const { matchRate, summaryTables } = await import('../reconcile/totals.js');
  const { contracts, procedures, causes } = summaryTables(rows);
  const span = days.length === 1 ? `${days[0]}` : `${count(days.length, 'day')}, ${days[0]} to ${days.at(-1)}`;
  const rate = matchRate(totals) && ` (${matchRate(totals)})`;
  const headline = `${span}: ${totals.match} of ${totals.match + totals.differs} computed prices match${rate}; ${totals.given} were given, and are not counted`;
  const counts = [1, 2, 3, 4, 5, 6];
  invocation.print([
    headline,
    ...['', ...aligned(contracts, counts), '', ...aligned(procedures, counts)],
    ...(causes.length > 1 ? ['', ...aligned(causes, [2])] : []),
    ...warningLines(warnings),
    ...['', `Written to ${csv} and ${report}`],
  ]);
  invocation.warn(warnings);
  invocation.finish(
    totals.differs > 0 ? EXIT.differences : isComplete ? EXIT.done : EXIT.unpriced,
    headline,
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
    .action(async (flags: ReconcileOptions) => {
      const { reconcile } = await import('../jobs/reconcile.js');
      await showReconciliation(await reconcile({ ...flags, onProgress: invocation.onProgress }), invocation);
    });
}

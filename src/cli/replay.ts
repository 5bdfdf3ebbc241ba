import type { Command } from 'commander';
import type { ReplayOptions } from '../commands/replay/replay.js';
import { tuneForReplay } from '../host/v8.js';
import { closuresFlag, examples, type FailOnFlag, layoutsFlag, paramsFlag, withComparisonFlags } from './flags.js';
import type { Invocation } from './invocation.js';
import { showReconciliation } from './reconcile.js';

export function addReplay(program: Command, invocation: Invocation): void {
  withComparisonFlags(program.command('replay').description('recompute and reconcile a range of days'))
    .option(
      '--indicators <path...>',
      'files or folders of indicators: ours, or downloads from B3, the central bank, IBGE and ANBIMA',
    )
    .option('--from <date>', 'the first day (default: the first published)')
    .option('--to <date>', 'the last day (default: the last published)')
    .option('--data <folder>', 'day folders; a day that has one is run from its market data')
    .option('--audit', "keep every day's audit, for explain --replay")
    .addOption(paramsFlag())
    .addOption(layoutsFlag())
    .addOption(closuresFlag())
    .option('--jobs <n>', 'threads (default: as many as the work repays, up to one per core)', Number)
    .addHelpText(
      'after',
      examples(
        'replay --published reports --indicators ptax.csv cdi.csv selic.csv',
        'replay --published reports --indicators indicators.csv --from 2025-01-02 --data days',
      ),
    )
    .action(async ({ failOn, ...flags }: ReplayOptions & FailOnFlag) => {
      const { replay } = await import('../commands/replay/replay.js');
      tuneForReplay();
      showReconciliation(await replay({ ...flags, onProgress: invocation.onProgress }), failOn, invocation);
    });
}

import type { Command } from 'commander';
import type { CalibrateOptions } from '../commands/calibrate/calibrate.js';
import { warningLines } from '../outputs/summary.js';
import { closuresFlag, examples, numberStyleFlag, paramsFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export function addCalibrate(program: Command, invocation: Invocation): void {
  program
    .command('calibrate')
    .description('infer the monthly annexes from history')
    .requiredOption('--published <path...>', "files or folders of B3's settlements")
    .requiredOption('--to-folder <folder>', 'where the annexes are written, one YYYY-MM.yaml a month')
    .option('--data <folder>', 'day folders, from which windows, calls and limits are inferred')
    .option('--indicators <path...>', 'files or folders of indicators')
    .addOption(paramsFlag())
    .option('--from <date>', 'the first day (default: the first published)')
    .option('--to <date>', 'the last day (default: the last published)')
    .addOption(closuresFlag())
    .addOption(numberStyleFlag())
    .addHelpText(
      'after',
      examples(
        'calibrate --published reports --to-folder inferred',
        'calibrate --published reports --data days --indicators indicators.csv --to-folder inferred',
      ),
    )
    .action(async (flags: CalibrateOptions) => {
      const { calibrate } = await import('../commands/calibrate/calibrate.js');
      const { summaryOf } = await import('../commands/calibrate/summary.js');
      const { months, warnings, isComplete } = await calibrate({ ...flags, onProgress: invocation.onProgress });
      const { headline, lines } = summaryOf(months);
      invocation.print([
        headline,
        ...lines,
        ...warningLines(warnings),
        '',
        `Written to ${flags.toFolder}, with the evidence in the comments`,
      ]);
      invocation.warn(warnings);
      invocation.finish(isComplete ? EXIT.done : EXIT.unpriced, headline, { months: months.length });
    });
}

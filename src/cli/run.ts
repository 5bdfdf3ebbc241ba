import type { Command } from 'commander';
import type { RunOptions } from '../commands/run.js';
import type { RunResult } from '../outputs/result.js';
import { procedureLines, unpricedReasons, warningLines } from '../outputs/summary.js';
import { section } from '../outputs/text.js';
import { csvStyleFlag, type DayFlags, dayOptions, examples, notATradingDay, withDayFlags } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export function headlineOfRun({ date, audit, unpriced }: RunResult): string {
  return `${date}: ${audit.length - unpriced} of ${audit.length} maturities priced`;
}

export function addRun(program: Command, invocation: Invocation): void {
  withDayFlags(program.command('run').description('settle one trading day'))
    .addOption(csvStyleFlag())
    .addHelpText(
      'after',
      examples('run days/2025-05-28 --params annexes', 'run days/2025-05-28 --only DI1,DOL --overrides desk.xlsx'),
    )
    .action(async (folder: string, flags: DayFlags & Pick<RunOptions, 'csvStyle'>) => {
      const { run } = await import('../commands/run.js');
      const result = await run(dayOptions(folder, flags, invocation));
      const { date, isTradingDay, folder: written, audit, unpriced, warnings } = result;
      if (!isTradingDay) return notATradingDay(date, invocation);
      const [headline, reasons] = [headlineOfRun(result), unpricedReasons(audit)];
      invocation.print([
        headline,
        '',
        ...procedureLines(audit),
        ...section('Unpriced', reasons),
        ...warningLines(warnings),
        '',
        `Written to ${written}: settlements.csv, audit.jsonl, report.html`,
      ]);
      invocation.warn([...warnings, ...reasons.map((message) => ({ code: 'unpriced', message }))]);
      invocation.finish(unpriced > 0 ? EXIT.unpriced : EXIT.done, headline, {
        date,
        run: written,
        maturities: audit.length,
        unpriced,
        warnings: warnings.length,
      });
    });
}

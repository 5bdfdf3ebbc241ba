import type { Command } from 'commander';
import type { RunOptions } from '../jobs/run.js';
import { procedureLines, unpricedReasons, warningLines } from '../outputs/summary.js';
import { section } from '../outputs/text.js';
import { csvStyleFlag, type DayFlags, dayOptions, examples, notATradingDay, withDayFlags } from './flags.js';
import { EXIT, type Session } from './session.js';

export function addRun(program: Command, session: Session): void {
  withDayFlags(program.command('run').description('settle one trading day'))
    .addOption(csvStyleFlag())
    .addHelpText(
      'after',
      examples('run days/2025-05-28 --params annexes', 'run days/2025-05-28 --only DI1,DOL --overrides desk.xlsx'),
    )
    .action(async (folder: string, flags: DayFlags & Pick<RunOptions, 'csvStyle'>) => {
      const { run } = await import('../jobs/run.js');
      const {
        date,
        isTradingDay,
        folder: written,
        audit,
        unpriced,
        warnings,
      } = await run(dayOptions(folder, flags, session));
      if (!isTradingDay) return notATradingDay(date, session);
      const [headline, reasons] = [
        `${date}: ${audit.length - unpriced} of ${audit.length} maturities priced`,
        unpricedReasons(audit),
      ];
      session.print([
        headline,
        '',
        ...procedureLines(audit),
        ...section('Unpriced', reasons),
        ...warningLines(warnings),
        '',
        `Written to ${written}: settlements.csv, audit.jsonl, report.html`,
      ]);
      session.warn([...warnings, ...reasons.map((message) => ({ code: 'unpriced', message }))]);
      session.finish(unpriced > 0 ? EXIT.unpriced : EXIT.done, headline, {
        date,
        run: written,
        maturities: audit.length,
        unpriced,
        warnings: warnings.length,
      });
    });
}

import type { Command } from 'commander';
import type { RunOptions } from '../commands/run.js';
import type { RunResult } from '../outputs/result.js';
import { procedureLines, unpricedReasons, warningLines } from '../outputs/summary.js';
import { aligned, section, withSign } from '../outputs/text.js';
import { csvStyleFlag, type DayFlags, dayOptions, examples, notATradingDay, withDayFlags } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export function headlineOfRun({ date, audit, unpriced }: RunResult): string {
  return `${date}: ${audit.length - unpriced} of ${audit.length} maturities priced`;
}

/** With nothing stored, the screen is the only place to read the prices. */
function priceLines({ settlements }: RunResult): string[] {
  const rows = settlements.map(({ ticker, settlement, change, procedure }) => [
    ticker,
    settlement,
    withSign(change),
    procedure,
  ]);
  return aligned([['Ticker', 'Settlement', 'Change', 'Procedure'], ...rows], [1, 2]);
}

export function addRun(program: Command, invocation: Invocation): void {
  withDayFlags(program.command('run').description('settle one trading day'))
    .addOption(csvStyleFlag())
    .option('--dry-run', 'settle the day and print its prices, but store nothing')
    .addHelpText(
      'after',
      examples('run days/2025-05-28 --params annexes', 'run days/2025-05-28 --only DI1,DOL --overrides desk.xlsx'),
    )
    .action(async (folder: string, flags: DayFlags & Pick<RunOptions, 'csvStyle' | 'dryRun'>) => {
      const { run } = await import('../commands/run.js');
      const result = await run(dayOptions(folder, flags, invocation));
      const { date, isTradingDay, folder: written, audit, unpriced, warnings } = result;
      if (!isTradingDay) return notATradingDay(date, invocation);
      const headline = headlineOfRun(result);
      const reasons = unpricedReasons(audit);
      invocation.print([
        headline,
        '',
        ...(written ? procedureLines(audit) : priceLines(result)),
        ...section('Unpriced', reasons),
        ...warningLines(warnings),
        '',
        written
          ? `Written to ${written}: settlements.csv, audit.jsonl, report.html`
          : 'Dry run: nothing was stored.',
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

import type { Command } from 'commander';
import { groupBy } from '../base/collections.js';
import { listed } from '../base/wording.js';
import type { RunOptions } from '../commands/run/run.js';
import type { RunResult } from '../outputs/result.js';
import { procedureLines, unpricedReasons, warningLines } from '../outputs/summary.js';
import { aligned, section, withSign } from '../outputs/text.js';
import { csvStyleFlag, type DayFlags, dayOptions, examples, notATradingDay, withDayFlags } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export function headlineOfRun({ date, audit, unpriced }: RunResult): string {
  return `${date}: ${audit.length - unpriced} of ${audit.length} maturities priced`;
}

/** With nothing stored, the screen is the only place to read the prices. */
function priceLines({ settlements, firm }: RunResult): string[] {
  const rows = settlements.map(({ ticker, settlement, change, procedure }) => [
    ticker,
    settlement,
    withSign(change),
    procedure,
    firm?.includes(ticker) ? 'firm' : '',
  ]);
  return aligned([['Ticker', 'Settlement', 'Change', 'Procedure', ''], ...rows], [1, 2]);
}

/** By contract, the provisional prices that are not firm. */
function openLines({ audit, firm }: RunResult): string[] {
  const open = audit.filter(({ ticker, settlement }) => firm && settlement && !firm.includes(ticker));
  return [...groupBy(open, ({ contract }) => contract).values()].map((entries) =>
    listed(entries.map(({ ticker }) => ticker)),
  );
}

export function addRun(program: Command, invocation: Invocation): void {
  withDayFlags(program.command('run').description('settle one trading day'))
    .addOption(csvStyleFlag())
    .option('--dry-run', 'settle the day and print its prices, but store nothing')
    .option('--as-of <time>', 'provisional prices from what was stamped by then, as 16:30; never the latest')
    .addHelpText(
      'after',
      examples(
        'run days/2025-05-28 --params annexes',
        'run days/2025-05-28 --only DI1,DOL --overrides desk.xlsx',
        'run days/2025-05-28 --as-of 16:30',
      ),
    )
    .action(async (folder: string, flags: DayFlags & Pick<RunOptions, 'csvStyle' | 'dryRun' | 'asOf'>) => {
      const { run } = await import('../commands/run/run.js');
      const result = await run(dayOptions(folder, flags, invocation));
      const { date, isTradingDay, folder: written, audit, unpriced, warnings, firm } = result;
      if (!isTradingDay) return notATradingDay(date, invocation);
      const provisional = firm ? `, provisionally as of ${flags.asOf}; ${firm.length} firm` : '';
      const headline = headlineOfRun(result) + provisional;
      const reasons = unpricedReasons(audit);
      invocation.print([
        headline,
        '',
        ...(written ? procedureLines(audit) : priceLines(result)),
        ...section('May still change', written ? openLines(result) : []),
        ...section(firm ? 'No price yet' : 'Unpriced', reasons),
        ...warningLines(warnings),
        '',
        written
          ? `Written to ${written}: settlements.csv, audit.jsonl, report.html`
          : 'Dry run: nothing was stored.',
      ]);
      invocation.warn([...warnings, ...reasons.map((message) => ({ code: 'unpriced', message }))]);
      invocation.finish(unpriced > 0 ? EXIT.unpriced : EXIT.done, headline, {
        date,
        ...(firm ? { provisional: written, firm: firm.length } : { run: written }),
        maturities: audit.length,
        unpriced,
        warnings: warnings.length,
      });
    });
}

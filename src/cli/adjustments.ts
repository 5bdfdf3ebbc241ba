import type { Command } from 'commander';
import { count } from '../base/wording.js';
import type { AdjustmentsOptions } from '../commands/adjustments/adjustments.js';
import { csvStyleFlag, dateFlag, examples, numberStyleFlag, outFlag, runFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export function addAdjustments(program: Command, invocation: Invocation): void {
  program
    .command('adjustments')
    .description("the daily adjustment of a book, at a stored run's prices")
    .addOption(dateFlag())
    .requiredOption('--positions <file>', "account,ticker,quantity at the open, or yesterday's adjustments")
    .option('--fills <file>', "account,ticker,quantity,price of the day's trades")
    .option('--layouts <file>', "describes positions or fills in the desk's own layouts")
    .option('--to <file>', 'also write the result, as .csv or .xlsx')
    .addOption(outFlag())
    .addOption(runFlag())
    .addOption(csvStyleFlag())
    .addOption(numberStyleFlag())
    .addHelpText(
      'after',
      examples(
        'adjustments --date 2025-05-28 --positions positions.csv --fills fills.csv --to book-28.xlsx',
        'adjustments --date 2025-05-29 --positions book-28.xlsx',
      ),
    )
    .action(async (flags: AdjustmentsOptions) => {
      const { adjustments } = await import('../commands/adjustments/adjustments.js');
      const { adjustmentLines, adjustmentsTable } = await import('../commands/adjustments/tables.js');
      const { toCsv } = await import('../outputs/csv.js');
      const result = await adjustments({ ...flags, onProgress: invocation.onProgress });
      const { date, folder, rows, totals, unadjusted } = result;
      const lacking = unadjusted.length > 0 ? `, ${unadjusted.length} without an amount` : '';
      const headline = `${count(rows.length, 'position')} of ${count(totals.length, 'account')} at the prices of ${folder}${lacking}`;
      if (invocation.isPiped) invocation.write(toCsv(adjustmentsTable(result), flags.csvStyle));
      else invocation.print([headline, '', ...adjustmentLines(result)]);
      invocation.warn(result.warnings, false);
      const fields = { date, run: folder, file: flags.to, rows: rows.length, unadjusted: unadjusted.length };
      invocation.finish(unadjusted.length > 0 ? EXIT.unpriced : EXIT.done, headline, fields);
    });
}

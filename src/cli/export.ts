import type { Command } from 'commander';
import { count } from '../base/wording.js';
import type { ExportOptions } from '../commands/export.js';
import { dateFlag, examples, outFlag, runFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export function addExport(program: Command, invocation: Invocation): void {
  program
    .command('export')
    .description('a stored run as an Excel workbook')
    .addOption(dateFlag())
    .requiredOption('--to <file>', 'the workbook to write, as prices.xlsx')
    .addOption(outFlag())
    .addOption(runFlag())
    .addHelpText('after', examples('export --date 2025-05-28 --to prices.xlsx'))
    .action(async (flags: ExportOptions) => {
      const { exportRun } = await import('../commands/export.js');
      const { file, folder, sheets, maturities, unpriced } = await exportRun(flags);
      const size = count(maturities, 'maturity', 'maturities') + (unpriced > 0 ? `, ${unpriced} unpriced` : '');
      const headline = `${folder} (${size}) is written to ${file}`;
      invocation.print([`${headline}: ${sheets.join(', ')}`]);
      invocation.finish(EXIT.done, headline, { run: folder, file, maturities, unpriced });
    });
}

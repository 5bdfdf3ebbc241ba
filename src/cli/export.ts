import { type Command, Option } from 'commander';
import { count } from '../base/wording.js';
import type { ExportOptions } from '../commands/export/export.js';
import { dateFlag, examples, outFlag, runFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export function addExport(program: Command, invocation: Invocation): void {
  program
    .command('export')
    .description("a stored run as an Excel workbook, or in the layout of one of B3's files")
    .addOption(dateFlag())
    .requiredOption(
      '--to <file>',
      'the file to write: .xlsx, .csv for consolidated, .xml or .zip for price-report',
    )
    .addOption(
      new Option('--format <format>', "a workbook, B3's TradeInformationConsolidatedFile, or its BVBG.187")
        .choices(['xlsx', 'consolidated', 'price-report'])
        .default('xlsx'),
    )
    .addOption(outFlag())
    .addOption(runFlag())
    .addHelpText(
      'after',
      examples(
        'export --date 2025-05-28 --to prices.xlsx',
        'export --date 2025-05-28 --format price-report --to SPRD250528.zip',
      ),
    )
    .action(async (flags: ExportOptions) => {
      const { exportRun } = await import('../commands/export/export.js');
      const { file, folder, sheets, maturities, unpriced, warnings } = await exportRun(flags);
      const size = count(maturities, 'maturity', 'maturities') + (unpriced > 0 ? `, ${unpriced} unpriced` : '');
      const headline = `${folder} (${size}) is written to ${file}`;
      invocation.print([sheets.length > 0 ? `${headline}: ${sheets.join(', ')}` : headline]);
      invocation.warn(warnings, false);
      invocation.finish(EXIT.done, headline, { run: folder, file, maturities, unpriced });
    });
}

import type { Command } from 'commander';
import type { HistoryRow, MaturityHistoryOptions } from '../commands/history.js';
import type { CsvStyle } from '../outputs/csv.js';
import { aligned, withSign } from '../outputs/text.js';
import { csvStyleFlag, examples, outFlag } from './flags.js';
import type { Invocation } from './invocation.js';

const COLUMNS = ['date', 'ticker', 'settlement', 'procedure', 'published', 'difference', 'run'] as const;
const NUMBERS = ['settlement', 'published', 'difference'] as const;

function tableLines(rows: readonly HistoryRow[]): string[] {
  const cells = rows.map((row) => [
    row.date,
    row.settlement,
    row.procedure,
    row.published,
    withSign(row.difference),
    row.run,
  ]);
  return aligned([['Date', rows[0]?.ticker ?? '', 'Procedure', 'B3', 'Difference', 'Run'], ...cells], [1, 3, 4]);
}

export function addHistory(program: Command, invocation: Invocation): void {
  program
    .command('history')
    .description("one maturity over the stored days, beside B3's price; CSV when piped")
    .argument('<ticker>', 'a maturity, as DI1F30')
    .option('--from <date>', 'the first day (default: the first stored)')
    .option('--to <date>', 'the last day (default: the last stored)')
    .addOption(outFlag())
    .addOption(csvStyleFlag())
    .addHelpText('after', examples('history DI1F30', 'history DOLN25 --from 2025-05-02 > doln25.csv'))
    .action(async (ticker: string, { csvStyle, ...flags }: MaturityHistoryOptions & { csvStyle: CsvStyle }) => {
      const { history } = await import('../commands/history.js');
      const { toCsv } = await import('../outputs/csv.js');
      const rows = await history({ ...flags, ticker });
      if (invocation.isPiped) invocation.write(toCsv({ columns: COLUMNS, numeric: NUMBERS, rows }, csvStyle));
      else invocation.print(tableLines(rows));
    });
}

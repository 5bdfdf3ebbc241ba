import type { Command } from 'commander';
import type { ExplainOptions } from '../commands/explain/explain.js';
import { dateFlag, examples, outFlag, runFlag } from './flags.js';
import type { Invocation } from './invocation.js';

export function addExplain(program: Command, invocation: Invocation): void {
  program
    .command('explain')
    .description('why this price: every step tried, with its numbers')
    .argument('<ticker>', 'a maturity, as DI1F30')
    .addOption(dateFlag())
    .option('--trades', 'also list the trades behind the price, and those that were left out')
    .option('--replay <folder>', "explain a replay's price, from the folder in which replay --audit kept it")
    .addOption(outFlag())
    .addOption(runFlag())
    .addHelpText(
      'after',
      examples(
        'explain DI1F30 --date 2025-05-28',
        'explain DOLM25 --date 2025-05-28 --trades',
        'explain DI1F30 --date 2025-05-29 --replay out',
      ),
    )
    .action(async (ticker: string, flags: ExplainOptions) => {
      const { explain } = await import('../commands/explain/explain.js');
      invocation.print([(await explain({ ...flags, ticker })).text]);
    });
}

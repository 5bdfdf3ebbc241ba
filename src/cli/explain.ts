import type { Command } from 'commander';
import type { ExplainOptions } from '../commands/explain.js';
import { dateFlag, examples, outFlag, runFlag } from './flags.js';
import type { Invocation } from './invocation.js';

export function addExplain(program: Command, invocation: Invocation): void {
  program
    .command('explain')
    .description('why this price: every step tried, with its numbers')
    .argument('<ticker>', 'a maturity, as DI1F30')
    .addOption(dateFlag())
    .option('--replay <folder>', "explain a replay's price, from the folder in which replay --audit kept it")
    .addOption(outFlag())
    .addOption(runFlag())
    .addHelpText('after', examples('explain DI1F30 --date 2025-05-28', 'explain DOLN25 --date 2025-05-28 --run 1'))
    .action(async (ticker: string, flags: ExplainOptions) => {
      const { explain } = await import('../commands/explain.js');
      invocation.print([(await explain({ ...flags, ticker })).text]);
    });
}

import type { Command } from 'commander';
import type { ForwardTunnelOptions } from '../commands/tunnels/forward.js';
import type { FuturesTunnelOptions } from '../commands/tunnels/futures.js';
import type { OptionTunnelOptions } from '../commands/tunnels/options.js';
import { examples } from './flags.js';
import type { Invocation } from './invocation.js';
import {
  indicatorsFlag,
  onlyFlag,
  printListing,
  seriesFlag,
  surfaceFlag,
  withListingFlags,
  type WithStyle,
} from './options.js';

const PRIOR = [
  '--prior <path>',
  "the last session's settlements: a run's folder or a file (default: its latest run)",
] as const;
const EXAMPLES = {
  futures: 'tunnels futures --date 2025-05-29 --bands bands.csv',
  options: 'tunnels options --date 2025-05-29 --series series.csv --shocks shocks.csv',
  forward:
    'tunnels forward --date 2025-05-29 --events forward.csv --prior settlements.csv --max-premium 0.01 --max-discount 0.005',
};

export function addTunnels(program: Command, invocation: Invocation): void {
  const tunnels = program
    .command('tunnels')
    .description('rejection and auction tunnels, as CSV')
    .addHelpText('after', examples(...Object.values(EXAMPLES)));

  withListingFlags(
    tunnels.command('futures').description("each future's centre and limits; without quotes, the opening ones"),
  )
    .option(...PRIOR)
    .option('--bands <file>', 'contract,form and the six bands (default: the commodity bands of 2011)')
    .option('--quotes <file>', 'ticker,last,bid,ask')
    .option('--events <file>', 'timed quotes, orders and decisions of B3; prints what happens to each')
    .option('--seed <n>', "for an auction's random ending (default: 1)", Number)
    .addHelpText(
      'after',
      examples(
        EXAMPLES.futures,
        'tunnels futures --date 2025-05-29 --prior settlements.csv --bands bands.csv --events events.csv --seed 7',
      ),
    )
    .action(async ({ csvStyle, ...flags }: WithStyle<FuturesTunnelOptions>) => {
      const { futuresTunnels } = await import('../commands/tunnels/futures.js');
      await printListing(await futuresTunnels(flags), csvStyle, invocation);
    });

  withListingFlags(
    tunnels
      .command('options')
      .description("each option's limits, from its underlying's range and volatility shocks"),
  )
    .option(...PRIOR)
    .addOption(seriesFlag().makeOptionMandatory())
    .requiredOption('--shocks <file>', 'contract,form, the four shocks and the minimum bands')
    .option('--underlyings <file>', 'ticker,low,high (default: the settlements, as at the open)')
    .addOption(surfaceFlag())
    .addOption(onlyFlag())
    .addOption(indicatorsFlag("beyond a run's own: IDI, ITC, the last CDI and closing prices"))
    .addHelpText(
      'after',
      examples(EXAMPLES.options, `${EXAMPLES.options} --prior settlements.csv --underlyings ranges.csv`),
    )
    .action(async ({ csvStyle, ...flags }: WithStyle<OptionTunnelOptions>) => {
      const { optionTunnels } = await import('../commands/tunnels/options.js');
      await printListing(await optionTunnels(flags), csvStyle, invocation);
    });

  withListingFlags(
    tunnels
      .command('forward')
      .description("the forward market's price and rate limits, and whether each declaration passes"),
  )
    .requiredOption('--events <file>', 'ticker,event,price,low,high,rate,days')
    .option(...PRIOR)
    .option('--max-premium <percent>', 'the most above the DI rate (ágio), in percent a day')
    .option('--max-discount <percent>', 'the most below it (deságio), in percent a day')
    .addOption(indicatorsFlag("yesterday's CDI, for terms before the first DI1"))
    .addHelpText('after', examples(EXAMPLES.forward))
    .action(async ({ csvStyle, ...flags }: WithStyle<ForwardTunnelOptions>) => {
      const { forwardTunnels } = await import('../commands/tunnels/forward.js');
      await printListing(await forwardTunnels(flags), csvStyle, invocation);
    });
}

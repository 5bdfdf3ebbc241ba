import type { Command } from 'commander';
import type { InitOptions } from '../commands/init/init.js';
import { aligned, section } from '../outputs/text.js';
import { examples } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export function addInit(program: Command, invocation: Invocation): void {
  program
    .command('init')
    .description('lay out a folder for nightly, and print its cron line')
    .argument('<folder>', 'where inbox/, annexes/ and out/ go')
    .option('--date <date>', "a day of the first annex's month (default: today in São Paulo)")
    .addHelpText('after', examples('init settlements'))
    .action(async (folder: string, flags: Omit<InitOptions, 'folder'>) => {
      const { init } = await import('../commands/init/init.js');
      const { inbox, annex, out, config, written, cron, batch } = await init({ ...flags, folder });
      const accepted = written.find((path) => path !== annex && path !== config);
      const headline = `${folder} is ready`;
      invocation.print([
        headline,
        ...aligned([
          [inbox, "drop B3's trade-by-trade file, prices and instruments file here, every day"],
          [annex, written.includes(annex) ? "its limits are assumed: fill in B3's" : 'left as it was'],
          ...(accepted
            ? [
                [
                  accepted,
                  'lists the warnings that are expected every night; delete a line to get that warning again',
                ],
              ]
            : []),
          [config, 'names these folders and the contracts, for every command run beside it'],
          [out, 'the prices, as <date>/latest/settlements.csv'],
        ]).map((line) => `  ${line}`),
        ...(process.platform === 'win32'
          ? section('Save these lines as nightly.cmd, and have Task Scheduler run it every hour:', batch)
          : ['', 'Add this line with crontab -e:', cron]),
      ]);
      invocation.finish(EXIT.done, headline);
    });
}

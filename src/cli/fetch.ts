import type { Command } from 'commander';
import { count } from '../base/wording.js';
import type { FetchedSeries, FetchOptions } from '../commands/fetch/fetch.js';
import { warningLines } from '../outputs/summary.js';
import { aligned, tally } from '../outputs/text.js';
import { examples } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

function cellsOf({ series, status, from, to, figures, latest, file }: FetchedSeries): string[] {
  return [
    series,
    status,
    file ? `${count(figures, 'figure')}, the last of ${latest}` : `${from} to ${to}`,
    file ?? '',
  ];
}

export function addFetch(program: Command, invocation: Invocation): void {
  program
    .command('fetch')
    .description('download PTAX, CDI and Selic from the central bank, and the IPCA from IBGE')
    .requiredOption('--into <folder>', 'where the replies are stored, unchanged')
    .option('--from <date>', 'the first day (default: the 1st of the fifth month before --to)')
    .option('--to <date>', 'the last day (default: today in São Paulo)')
    .option('--base-url <url>', 'a mirror, in place of all three services')
    .option('--timeout <seconds>', 'for each whole reply (default: 30)', Number)
    .option('--retries <n>', 'after a failure that may pass (default: 3)', Number)
    .addHelpText(
      'after',
      `\nHTTPS_PROXY, HTTP_PROXY and NO_PROXY choose a proxy. The exit code is 1 if a series failed.\n` +
        examples('fetch --into inbox/series', 'fetch --into history --from 2015-01-01 --to 2025-12-31'),
    )
    .action(async (flags: FetchOptions) => {
      const { fetchSeries } = await import('../commands/fetch/fetch.js');
      const { downloads, isComplete, warnings } = await fetchSeries(flags);
      const headline = `${count(downloads.length, 'request')}: ${tally(downloads, ({ status }) => status)}`;
      invocation.print([
        headline,
        ...aligned(downloads.map(cellsOf)).map((line) => `  ${line}`),
        ...warningLines(warnings),
      ]);
      invocation.warn(warnings);
      for (const { series, from, to, error } of downloads)
        if (error)
          invocation.error('fetch-failed', { message: `${series} from ${from} to ${to}: ${error}` }, { series });
      invocation.finish(isComplete ? EXIT.done : EXIT.failed, headline);
    });
}

import type { Command } from 'commander';
import { count } from '../base/wording.js';
import type { FetchedSeries, FetchOptions } from '../commands/fetch/fetch.js';
import { warningLines } from '../outputs/summary.js';
import { aligned, tally } from '../outputs/text.js';
import { commaList, examples } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

function summaryCells({ series, status, from, to, figures, latest, file }: FetchedSeries): string[] {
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
    .description('download PTAX, CDI and Selic, the IPCA, and if asked the NTN-B rates')
    .requiredOption('--into <folder>', 'where the replies are stored, unchanged')
    .option('--series <names>', 'any of PTAX,CDI,SELIC,IPCA,NTNB (default: all but NTNB)', commaList)
    .option('--from <date>', 'the first day (default: the 1st of the fifth month before --to)')
    .option('--to <date>', 'the last day (default: today in São Paulo)')
    .option('--base-url <url>', 'a mirror, in place of every service')
    .option('--timeout <seconds>', 'for each whole reply (default: 30)', Number)
    .option('--retries <n>', 'after a failure that may pass (default: 3)', Number)
    .addHelpText(
      'after',
      `\nHTTPS_PROXY, HTTP_PROXY and NO_PROXY choose a proxy, and NODE_EXTRA_CA_CERTS names a company's certificate.\nThe exit code is 1 if a series failed.\n` +
        examples(
          'fetch --into inbox/series',
          'fetch --into inbox/series --series PTAX,CDI,NTNB',
          'fetch --into history --from 2015-01-01 --to 2025-12-31',
        ),
    )
    .action(async (flags: FetchOptions) => {
      const { fetchSeries } = await import('../commands/fetch/fetch.js');
      const { downloads, isComplete, warnings } = await fetchSeries(flags);
      const headline = `${count(downloads.length, 'request')}: ${tally(downloads, ({ status }) => status)}`;
      invocation.print([
        headline,
        ...aligned(downloads.map(summaryCells)).map((line) => `  ${line}`),
        ...warningLines(warnings),
      ]);
      invocation.warn(warnings);
      for (const { series, from, to, error } of downloads)
        if (error)
          invocation.error('fetch-failed', { message: `${series} from ${from} to ${to}: ${error}` }, { series });
      invocation.finish(isComplete ? EXIT.done : EXIT.failed, headline);
    });
}

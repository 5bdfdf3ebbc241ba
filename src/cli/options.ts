import { type Command, Option } from 'commander';
import { count } from '../base/wording.js';
import type { FitOptions } from '../commands/options/fit.js';
import type { Listing } from '../outputs/listing.js';
import type { PricesOptions } from '../sources/settled-prices.js';
import type { PremiumOptions } from '../commands/options/premiums.js';
import type { CsvStyle } from '../outputs/csv.js';
import { closuresFlag, commaList, csvStyleFlag, dateFlag, examples, numberStyleFlag, outFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export type WithStyle<Flags> = Flags & { readonly csvStyle: CsvStyle };

export const indicatorsFlag = (what: string): Option => new Option('--indicators <path...>', what);
export const surfaceFlag = (): Option =>
  new Option('--surface <file>', "contract,expiry,delta,volatility, or B3's SupVol or TaxaV1 file");
export const seriesFlag = (): Option =>
  new Option(
    '--series <file>',
    "ticker,contract,type,strike,expiry,volatility, or B3's Premio, BD_Final or instruments file",
  );
export const onlyFlag = (): Option =>
  new Option('--only <contracts>', 'these option contracts alone, as DOL,IDI').argParser(commaList);

/** What the commands that print a CSV share. */
export function withListingFlags(command: Command): Command {
  return command
    .addOption(dateFlag())
    .addOption(outFlag())
    .addOption(closuresFlag())
    .addOption(csvStyleFlag())
    .addOption(numberStyleFlag());
}

export async function printListing(listing: Listing, style: CsvStyle, invocation: Invocation): Promise<void> {
  const { toCsv } = await import('../outputs/csv.js');
  invocation.write(toCsv(listing, style));
  invocation.warn(listing.warnings, false);
  const unpriced = listing.unpriced ?? [];
  invocation.warn(
    unpriced.map(({ message }) => ({ code: 'unpriced', message })),
    false,
  );
  const rows = count(listing.rows.length, 'row');
  if (unpriced.length === 0) return invocation.finish(EXIT.done, rows);
  invocation.finish(
    EXIT.unpriced,
    `${rows}, ${unpriced.flatMap(({ tickers }) => tickers).length} of them unpriced`,
  );
}

export function addOptions(program: Command, invocation: Invocation): void {
  const command = program
    .command('options')
    .description("options' reference premiums, or the surface behind B3's, as CSV")
    .option('--prices <path>', "the day's settlements: a run's folder or a file (default: its latest run)")
    .addOption(seriesFlag())
    .addOption(surfaceFlag())
    .addOption(
      new Option(
        '--fit <file>',
        "B3's Premio or BD_Final file; prints the surface that gives its premiums",
      ).conflicts(['series', 'surface']),
    )
    .addOption(onlyFlag())
    .addOption(indicatorsFlag("beyond a run's own: IDI, ITC, CDI, PTAX, USD_CLEAN and closing prices"));
  withListingFlags(command)
    .addHelpText(
      'after',
      examples(
        'options --date 2025-05-28 --series series.csv --surface surface.csv',
        'options --date 2015-01-02 --prices BF150102.zip --series BF150102.zip --surface V1150102.zip --indicators ID150102.zip --only DOL',
        'options --date 2025-05-28 --fit Premio.txt --only DOL > surface.csv',
      ),
    )
    .action(async ({ csvStyle, ...flags }: WithStyle<PricesOptions & Partial<PremiumOptions & FitOptions>>) => {
      const { fit, series } = flags;
      if (fit !== undefined) {
        const { fitSurface } = await import('../commands/options/fit.js');
        return printListing(await fitSurface({ ...flags, fit }), csvStyle, invocation);
      }
      if (series === undefined) return command.error("required option '--series <file>' not specified");
      const { optionPremiums } = await import('../commands/options/premiums.js');
      return printListing(await optionPremiums({ ...flags, series }), csvStyle, invocation);
    });
}

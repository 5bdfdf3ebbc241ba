import { type Command, Option } from 'commander';
import { count } from '../base/wording.js';
import type { FitOptions } from '../commands/options/fit.js';
import type { Listing } from '../outputs/listing.js';
import type { PricesOptions } from '../sources/settled-prices.js';
import type { PremiumOptions } from '../commands/options/premiums.js';
import type { CsvStyle } from '../outputs/csv.js';
import { closuresFlag, commaList, csvStyleFlag, dateFlag, examples, numberStyleFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export type WithStyle<Flags> = Flags & { readonly csvStyle: CsvStyle };

export const indicatorsFlag = (what: string): Option => new Option('--indicators <path...>', what);
export const surfaceFlag = (): Option =>
  new Option('--surface <file>', 'contract,expiry,delta,volatility, for series without a volatility');
export const seriesFlag = (): Option =>
  new Option('--series <file>', "ticker,contract,type,strike,expiry,volatility, or B3's Premio file");
export const onlyFlag = (): Option =>
  new Option('--only <contracts>', 'these option contracts alone, as DOL,IDI').argParser(commaList);

/** What the commands that print a CSV share. */
export function withListingFlags(command: Command): Command {
  return command
    .addOption(dateFlag())
    .addOption(closuresFlag())
    .addOption(csvStyleFlag())
    .addOption(numberStyleFlag());
}

export async function printListing(listing: Listing, style: CsvStyle, invocation: Invocation): Promise<void> {
  const { toCsv } = await import('../outputs/csv.js');
  invocation.write(toCsv(listing, style));
  invocation.warn(listing.warnings, false);
  invocation.finish(EXIT.done, count(listing.rows.length, 'row'));
}

export function addOptions(program: Command, invocation: Invocation): void {
  const command = program
    .command('options')
    .description("options' reference premiums, or the surface behind B3's, as CSV")
    .option('--prices <file>', "the day's settlements: a run's settlements.csv or any published file")
    .addOption(seriesFlag())
    .addOption(surfaceFlag())
    .addOption(
      new Option('--fit <file>', "B3's Premio file; prints the surface that gives its premiums").conflicts([
        'series',
        'surface',
      ]),
    )
    .addOption(onlyFlag())
    .addOption(indicatorsFlag('the IDI and ITC indices, and the CDI for expiries before the first DI1'));
  withListingFlags(command)
    .addHelpText(
      'after',
      examples(
        'options --date 2025-05-28 --prices out/2025-05-28/latest/settlements.csv --series series.csv --indicators indicators.csv',
        'options --date 2025-05-28 --fit Premio.txt --only DOL > surface.csv',
      ),
    )
    .action(async ({ csvStyle, ...flags }: WithStyle<PricesOptions & Partial<PremiumOptions & FitOptions>>) => {
      const { fit, prices, series } = flags;
      if (fit !== undefined) {
        const { fitSurface } = await import('../commands/options/fit.js');
        return printListing(await fitSurface({ ...flags, fit }), csvStyle, invocation);
      }
      if (prices === undefined || series === undefined)
        return command.error(
          `required option '--${prices === undefined ? 'prices' : 'series'} <file>' not specified`,
        );
      const { optionPremiums } = await import('../commands/options/premiums.js');
      return printListing(await optionPremiums({ ...flags, prices, series }), csvStyle, invocation);
    });
}

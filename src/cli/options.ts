import { type Command, Option } from 'commander';
import { count } from '../base/wording.js';
import type { Listing } from '../jobs/listing.js';
import type { PremiumOptions } from '../jobs/premiums.js';
import type { CsvStyle } from '../outputs/csv.js';
import { closuresFlag, csvStyleFlag, dateFlag, examples, numberStyleFlag } from './flags.js';
import { EXIT, type Invocation } from './invocation.js';

export type WithStyle<Flags> = Flags & { readonly csvStyle: CsvStyle };

export const indicatorsFlag = (what: string): Option => new Option('--indicators <path...>', what);
export const surfaceFlag = (): Option =>
  new Option('--surface <file>', 'contract,expiry,delta,volatility, for series without a volatility');
export const seriesFlag = (): Option =>
  new Option('--series <file>', 'ticker,contract,type,strike,expiry,volatility').makeOptionMandatory();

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
    .description("options' reference premiums, as CSV")
    .requiredOption('--prices <file>', "the day's settlements: a run's settlements.csv or any published file")
    .addOption(seriesFlag())
    .addOption(surfaceFlag())
    .addOption(indicatorsFlag('the IDI and ITC indices, and the CDI for expiries before the first DI1'));
  withListingFlags(command)
    .addHelpText(
      'after',
      examples(
        'options --date 2025-05-28 --prices out/2025-05-28/latest/settlements.csv --series series.csv --indicators indicators.csv',
      ),
    )
    .action(async (flags: WithStyle<PremiumOptions>) => {
      const { optionPremiums } = await import('../jobs/premiums.js');
      await printListing(await optionPremiums(flags), flags.csvStyle, invocation);
    });
}

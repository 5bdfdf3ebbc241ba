import type { InputName } from '../day/names.js';

/** What an entry of layouts.yaml may describe: an input of a day, or one of the two files of `adjustments`. */
export type MappedInput = InputName | 'book_positions' | 'fills';

const TICKER = 'ticker contract maturity';

const COLUMNS: Readonly<Record<MappedInput, string>> = {
  trades: `${TICKER} time price quantity date id phase direct buyer seller cancelled`,
  books: `${TICKER} time side price quantity level date bid bid_quantity ask ask_quantity`,
  orders: `${TICKER} side price quantity modified date`,
  prior: `${TICKER} settlement pu date traded_contracts procedure last_bid last_ask low high open_interest carry roll_carry spread`,
  finals: `${TICKER} settlement pu date traded_contracts procedure last_bid last_ask low high open_interest carry roll_carry spread`,
  indicators: 'date name value key',
  instruments: `${TICKER} expiry`,
  given: `${TICKER} settlement date`,
  overrides: `${TICKER} settlement reason author date`,
  exclusions: `${TICKER} id reason author date`,
  closures: 'date calendar status known_from',
  informants: `${TICKER} informant casado volume date`,
  index_values: 'index time value date',
  events: 'date contract cash factor renamed_from',
  positions: `${TICKER} account coupon_value final_value date`,
  accepted: 'code contract reason',
  book_positions: `${TICKER} account quantity side date closing`,
  fills: `${TICKER} account quantity price side date cancelled`,
};

export const MAPPED_INPUTS = Object.keys(COLUMNS) as MappedInput[];

/** Their rows are of many dates by nature, or of none. */
export const UNDATED_INPUTS: readonly MappedInput[] = [
  'indicators',
  'instruments',
  'closures',
  'events',
  'accepted',
];

/** Our names for the columns of an input. */
export function columnNames(input: MappedInput): string[] {
  return COLUMNS[input].split(' ');
}

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CsvError, parse } from 'csv-parse/sync';
import { Decimal, fixed } from '../base/decimal.js';
import { refuse } from '../base/problems.js';
import { didYouMean } from '../base/wording.js';
import { rateOfUnitPrice } from '../curves/unit-price.js';
import { isFile } from '../host/folders.js';
import { checkOptions, type OptionTypes, REQUIRED_TEXT, TEXT } from '../inputs/option-types.js';
import { dateOption, DEFAULT_OUT } from '../inputs/options.js';
import { formatPrice } from '../instruments/contract.js';
import { SETTLEMENT_NUMBERS } from '../outputs/settlements.js';
import type { ReconciliationRow } from '../reconcile/row.js';
import { loadStored } from '../sources/stored-run.js';
import { readLatestRun, type Run } from '../store/run.js';
import { storedDates } from '../store/runs.js';

export interface MaturityHistoryOptions {
  readonly ticker: string;
  /** The first and last days; all that are stored by default. */
  readonly from?: string;
  readonly to?: string;
  /** The folder of results; `out` by default. */
  readonly out?: string;
}

const OPTIONS: OptionTypes<MaturityHistoryOptions> = { ticker: REQUIRED_TEXT, from: TEXT, to: TEXT, out: TEXT };

/** A maturity in one day's latest run. An empty cell is an empty string. */
export interface HistoryRow {
  readonly date: string;
  readonly ticker: string;
  readonly settlement: string;
  readonly procedure: string;
  /** B3's price in the same quote, if the day was reconciled. */
  readonly published: string;
  /** The settlement less B3's price. */
  readonly difference: string;
  /** As `run-002`. */
  readonly run: string;
}

type Compared = Partial<Pick<ReconciliationRow, 'ticker' | 'published' | 'field'>>;

/** The maturity's row in the reconciliation that is kept beside the day's runs, in either CSV style. */
async function readCompared(file: string, ticker: string): Promise<Compared | undefined> {
  if (!(await isFile(file))) return undefined;
  const text = await readFile(file, 'utf8');
  try {
    const rows = parse<Compared>(text, { bom: true, columns: true, delimiter: /^.*;/.test(text) ? ';' : ',' });
    const row = rows.find((each) => each.ticker === ticker);
    const published = row?.published?.replace(',', '.');
    if (!published) return undefined;
    if (/^-?\d+(\.\d+)?$/.test(published)) return { ...row, published };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
  }
  return refuse('it is damaged; reconcile the day again', { file });
}

/** Where B3 published only a PU, its price is the rate behind it. */
async function rateBehind(pu: Decimal, run: Run, ticker: string): Promise<string> {
  const entry = (await run.audit()).find((each) => each.ticker === ticker);
  // Near its expiry one PU stands for several rates.
  if (entry?.settlement && entry.pu && pu.eq(entry.pu)) return entry.settlement;
  const { catalogue } = (await loadStored(run)).day;
  const maturity = catalogue.find(ticker);
  return maturity ? formatPrice(maturity.contract, rateOfUnitPrice(maturity, pu)) : '';
}

/** The day may have been run again since it was reconciled, so the difference is worked out anew. */
function differenceOf(settlement: string, published: string): string {
  if (!settlement || !published) return '';
  const decimals = Math.max(...[settlement, published].map((text) => text.split('.')[1]?.length ?? 0));
  return fixed(new Decimal(settlement).minus(published), decimals);
}

/** One maturity over the stored days, oldest first, beside B3's price where a day was reconciled. */
export async function history(options: MaturityHistoryOptions): Promise<HistoryRow[]> {
  checkOptions(options, OPTIONS);
  const { out = DEFAULT_OUT } = options;
  const ticker = options.ticker.trim().toUpperCase();
  const from = options.from === undefined ? undefined : dateOption(options.from, '--from');
  const to = options.to === undefined ? undefined : dateOption(options.to, '--to');
  const stored = await storedDates(out);
  if (stored.length === 0) refuse(`there is no run under ${out}; check --out, or run a day first`);
  const dates = stored.filter((date) => date >= (from ?? date) && date <= (to ?? date));
  if (dates.length === 0)
    refuse(`no stored day lies between --from and --to; the runs go from ${stored[0]} to ${stored.at(-1)}`);

  const rows: HistoryRow[] = [];
  const tickers = new Set<string>();
  for (const date of dates) {
    const run = await readLatestRun(out, date);
    const settlements = (await run?.table('settlements.csv', SETTLEMENT_NUMBERS))?.rows ?? [];
    for (const row of settlements) tickers.add(row.ticker ?? '');
    const { settlement = '', procedure } = settlements.find((row) => row.ticker === ticker) ?? {};
    if (!run || procedure === undefined) continue;
    const { published: figure = '', field } =
      (await readCompared(join(out, date, 'reconciliation.csv'), ticker)) ?? {};
    const published = field === 'pu' ? await rateBehind(new Decimal(figure), run, ticker) : figure;
    rows.push({
      date,
      ticker,
      settlement,
      procedure,
      published,
      difference: differenceOf(settlement, published),
      run: run.name,
    });
  }
  return rows.length > 0
    ? rows
    : refuse(
        `${ticker} is in no run from ${dates[0]} to ${dates.at(-1)}${didYouMean(ticker, [...tickers])}; check the ticker and the dates`,
      );
}

import { headerFits } from '../assembly/classify.js';
import { tellingHeaders } from '../assembly/inputs.js';
import type { SettledDay } from '../assembly/settle-day.js';
import { compareText, ensure, unique } from '../base/collections.js';
import { Decimal } from '../base/decimal.js';
import { InputError, type Warning } from '../base/problems.js';
import { settleFolder } from '../desk/settle-folder.js';
import { INPUT_NAMES } from '../inputs/day/names.js';
import { formatOf } from '../inputs/formats.js';
import { coveredBy } from '../inputs/layouts/coverage.js';
import { checkOptions, CSV_STYLE } from '../inputs/option-types.js';
import { readingOf } from '../inputs/options.js';
import type { CsvStyle } from '../outputs/csv.js';
import { unpricedReasons } from '../outputs/summary.js';
import { dailyAdjustment } from '../pricing/adjustments/daily.js';
import { settle } from '../pricing/settle.js';
import { DAY_OPTIONS, type DayOptions, folderSources, type FolderSources } from '../sources/folder.js';

/** An indicator that tonight's contracts read. */
export interface NeededIndicator {
  readonly name: string;
  readonly date: string;
  readonly key: string;
  readonly isSupplied: boolean;
  /** `adjustment` if its absence would only leave the daily adjustment empty. */
  readonly neededFor: 'price' | 'adjustment';
  readonly contracts: readonly string[];
}

export interface CheckResult {
  readonly date: string;
  readonly isTradingDay: boolean;
  /** Each input found, with its files. */
  readonly inputs: Readonly<Record<string, readonly string[]>>;
  readonly maturities: number;
  /** How many a run would leave without a price, and why. */
  readonly unpriced: number;
  readonly reasons: readonly string[];
  readonly indicators: readonly NeededIndicator[];
  /** An entry for `layouts.yaml` for each table that was not recognised, drafted from its header. */
  readonly drafts: readonly string[];
  readonly warnings: readonly Warning[];
}

/**
 * A dry run in which every absent figure has a placeholder, so that no step stops at the first one it
 * lacks. A contract with no market data is taken to have had a quiet day, which needs the most.
 */
function neededIndicators({ day, priced, loaded: { only } }: SettledDay): NeededIndicator[] {
  const placeholder = new Decimal(1);
  const prices = new Map(
    day.maturities.map(({ ticker }) => [
      ticker,
      priced.ledger.known(ticker) ?? day.prior.get(ticker)?.settlement ?? placeholder,
    ]),
  );
  const { ledger, settlements } = settle({ ...day, mode: { kind: 'needs', prices } }, only);
  const needed = new Map<string, NeededIndicator & { contracts: string[] }>();
  for (const neededFor of ['price', 'adjustment'] as const) {
    for (const settlement of settlements) {
      const isStoodIn = settlement.procedure === 'GIVEN' && day.given.has(settlement.maturity.ticker);
      const read =
        neededFor === 'price'
          ? isStoodIn
            ? []
            : settlement.indicators
          : dailyAdjustment(ledger, { ...settlement, price: placeholder }).indicators;
      for (const { name, date, key } of read) {
        const isSupplied = day.indicators.get(name, date, key) !== undefined;
        const need = ensure(needed, `${name} ${key} ${date}`, () => ({
          name,
          date,
          key,
          isSupplied,
          neededFor,
          contracts: [] as string[],
        }));
        if (need.neededFor === neededFor)
          need.contracts = unique([...need.contracts, settlement.maturity.contract.code]);
      }
    }
  }
  return [...needed].sort(([a], [b]) => compareText(a, b)).map(([, need]) => need);
}

/** Of the files that were ignored, and of those named for an input whose columns they lack. */
async function draftsFor({ files, ignored }: FolderSources): Promise<string[]> {
  const { draftMapping } = await import('../inputs/mapping/draft.js');
  const unknown = [...ignored];
  for (const name of INPUT_NAMES) {
    for (const source of files.get(name) ?? []) {
      const isOurs =
        tellingHeaders(name).length > 0 && !source.mapping && !formatOf(source) && !coveredBy(source.base);
      if (isOurs && (await headerFits(source, [name])).length === 0) unknown.push(source);
    }
  }
  return (await Promise.all(unknown.map(draftMapping))).filter((draft) => draft !== undefined);
}

/** A day that is refused for want of an unknown table needs the draft most. */
function withDrafts(error: unknown, drafts: readonly string[]): never {
  if (!(error instanceof InputError)) throw error;
  const advice = drafts.map((draft) => ({
    message: `to read a table of your own, correct this draft and save it as layouts.yaml:\n${draft}`,
    draft,
  }));
  throw new InputError([...error.problems, ...advice]);
}

/** Validates a day's inputs and annex and says what is missing. Writes nothing. */
export async function check(options: DayOptions): Promise<CheckResult> {
  // It takes what `run` takes, so that one set of options serves both.
  checkOptions<DayOptions & { csvStyle?: CsvStyle }>(options, { ...DAY_OPTIONS, csvStyle: CSV_STYLE });
  const reading = readingOf(options);
  const sources = await folderSources(options, reading);
  const drafts = await draftsFor(sources);
  const { date } = sources;
  const settled = await settleFolder(sources, options, reading).catch((error: unknown) =>
    withDrafts(error, drafts),
  );
  if (!settled)
    return {
      date,
      isTradingDay: false,
      inputs: {},
      maturities: 0,
      unpriced: 0,
      reasons: [],
      indicators: [],
      drafts: [],
      warnings: [],
    };
  const { loaded, audit, unpriced, warnings } = settled;
  const { files, annex, prior } = loaded;
  const stored = prior.layers.flatMap(({ input }) => input?.file ?? []);
  return {
    date,
    isTradingDay: true,
    inputs: {
      ...Object.fromEntries([...files].map(([role, own]) => [role, own.map(({ name }) => name)])),
      ...(stored.length > 0 && { prior: stored }),
      annex: annex.path ? [annex.path] : [],
    },
    maturities: audit.length,
    unpriced,
    reasons: unpricedReasons(audit),
    indicators: neededIndicators(settled),
    drafts,
    warnings,
  };
}

import { checkedExclusion } from '../../assembly/exclusions.js';
import type { LoadedDay } from '../../assembly/load-day.js';
import { settleDay, type SettledDay } from '../../assembly/settle-day.js';
import { refuse, type Warning } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import { Catalogue } from '../../day/catalogue.js';
import { indicatorLabel } from '../../day/indicators.js';
import { comparisonsBetween, type Move, movesBetween, versionWarnings } from '../../desk/moves.js';
import { VERSION } from '../../host/package.js';
import { checkOptions, CSV_STYLE, type OptionTypes, TEXT, TEXTS } from '../../inputs/option-types.js';
import { DEFAULT_OUT, STORED_RUN_OPTIONS, type StoredRunOptions } from '../../inputs/options.js';
import { type CsvStyle, toCsv } from '../../outputs/csv.js';
import type { SettleResult } from '../../outputs/result.js';
import { SETTLEMENT_NUMBERS, type SettlementRow, settlementRows } from '../../outputs/settlements.js';
import { settleStored } from '../../sources/stored-run.js';
import { replaceFile } from '../../store/atomic.js';
import { requireDestination } from '../../store/destination.js';
import { openRun, Run } from '../../store/run.js';
import { changedAnnex } from './annex.js';
import { datedIndicator, type IndicatorChange, parseIndicator, withIndicators } from './indicators.js';
import { settleWithPrices } from './prices.js';
import { checkShift, parseShift, withShift } from './shifts.js';
import { type Assignment, parseAssignments } from './words.js';

export interface WhatifOptions extends StoredRunOptions {
  /** Each as `DI1=+10bp`, `DOLN25=-25` or `IND=+1.5%`. */
  readonly shift?: readonly string[];
  /** Each as `DI1F27=14.150`. */
  readonly price?: readonly string[];
  /** Each as `PTAX=5.70`, `CLOSE:PETR4=31.20` or `PTAX@2025-05-27=5.70`. */
  readonly indicator?: readonly string[];
  /** Values of the annex, each as `DI1.window.start=16:00:00`. */
  readonly set?: readonly string[];
  /** Each as `DOLM25:1070`. */
  readonly excludeTrade?: readonly string[];
  /** A CSV file to write `rows` to. */
  readonly to?: string;
  /** That of the stored run by default. */
  readonly csvStyle?: CsvStyle;
}

const OPTIONS: OptionTypes<WhatifOptions> = {
  ...STORED_RUN_OPTIONS,
  shift: TEXTS,
  price: TEXTS,
  indicator: TEXTS,
  set: TEXTS,
  excludeTrade: TEXTS,
  to: TEXT,
  csvStyle: CSV_STYLE,
};

const NUMBERS = ['settlement', 'stored', 'difference', 'difference_brl'] as const;
const COLUMNS = ['ticker', ...NUMBERS, 'procedure', 'stored_procedure'] as const;

/** One maturity under the changes, beside its stored price. An empty cell is an empty string. */
export type WhatifRow = Readonly<Record<(typeof COLUMNS)[number], string>>;

export interface WhatifResult extends Omit<SettleResult, 'isTradingDay'> {
  /** The stored run that was repriced, as `run-001`. */
  readonly before: string;
  /** Every maturity. */
  readonly rows: readonly WhatifRow[];
  /** The maturities whose price or procedure changed. */
  readonly moves: readonly Move[];
  /** The figures that `indicator` was taken to mean. */
  readonly indicators: readonly { readonly label: string; readonly value: string; readonly stored?: string }[];
}

interface Question {
  readonly shifts: readonly Assignment[];
  readonly prices: readonly Assignment[];
  readonly indicators: readonly IndicatorChange[];
  readonly excluded: readonly string[];
}

function withExclusions(loaded: LoadedDay, excluded: readonly string[]): LoadedDay {
  const added = excluded.map((text) => {
    const [, ticker, id] = /^\s*(\w+):\s*(\S.*?)\s*$/.exec(text) ?? [];
    if (!ticker || !id)
      refuse(`--exclude-trade ${quoted(text)} needs a ticker and an id; write it as DOLM25:1070`);
    return checkedExclusion(loaded.day, {
      ticker: ticker.toUpperCase(),
      id,
      reason: '--exclude-trade',
      author: 'whatif',
    });
  });
  return { ...loaded, day: { ...loaded.day, exclusions: [...loaded.day.exclusions, ...added] } };
}

/** Each kind of change is checked against the day as those before it left it. A price is last, so no shift moves it. */
function answer(
  loaded: LoadedDay,
  question: Question,
): { settled: SettledDay; indicators: WhatifResult['indicators'] } {
  const unchanged = settleDay(loaded);
  const indicators = question.indicators.map((change) => datedIndicator(change, unchanged));
  let settled =
    indicators.length + question.excluded.length > 0
      ? settleDay(withIndicators(withExclusions(loaded, question.excluded), indicators))
      : unchanged;
  for (const assignment of question.shifts) {
    const shift = parseShift(assignment, settled);
    const shifted = settleDay(withShift(settled.loaded, shift));
    checkShift(shift, settled, shifted);
    settled = shifted;
  }
  if (question.prices.length > 0) settled = settleWithPrices(settled, question.prices);
  return {
    settled,
    indicators: indicators.map(({ name, date, key, value }) => ({
      label: indicatorLabel(name, date, key),
      value: value.toFixed(),
      stored: loaded.day.indicators.get(name, date, key)?.toFixed(),
    })),
  };
}

/** The warnings that the changes caused. A given price is meant to contradict the day's data here. */
async function newWarnings(
  settled: SettledDay,
  run: Run,
  stored: readonly Partial<SettlementRow>[],
): Promise<Warning[]> {
  const recomputed = run.manifest.program.version === VERSION ? undefined : await settleStored(run);
  const seen = new Set([...run.manifest.warnings, ...(recomputed?.warnings ?? [])].map(({ message }) => message));
  return [
    ...(recomputed ? versionWarnings(recomputed, run.name, stored) : []),
    ...settled.warnings.filter(({ code, message }) => code !== 'given-conflict' && !seen.has(message)),
  ];
}

function comparedRows(
  stored: readonly Partial<SettlementRow>[],
  rows: readonly SettlementRow[],
  catalogue: Catalogue,
): WhatifRow[] {
  return comparisonsBetween(stored, rows, catalogue).map(({ ticker, before, after, change = '', reais = '' }) => ({
    ticker,
    settlement: after.settlement ?? '',
    stored: before.settlement ?? '',
    difference: change,
    difference_brl: reais,
    procedure: after.procedure,
    stored_procedure: before.procedure,
  }));
}

/** Reprices a stored day under any mix of changes. It stores nothing, and writes no file but `to`. */
export async function whatif(options: WhatifOptions): Promise<WhatifResult> {
  checkOptions(options, OPTIONS);
  const { out = DEFAULT_OUT, to, excludeTrade: excluded = [] } = options;
  const shifts = parseAssignments(options.shift, '--shift', 'DI1=+10bp');
  const prices = parseAssignments(options.price, '--price', 'DI1F27=14.150');
  const figures = parseAssignments(options.indicator, '--indicator', 'PTAX=5.70');
  const settings = parseAssignments(options.set, '--set', 'DI1.window.start=16:00:00');
  if (to !== undefined) await requireDestination(to, out, ['.csv']);

  const run = await openRun(options);
  const { date } = run;
  const question = {
    shifts,
    prices,
    excluded,
    indicators: await Promise.all(figures.map((each) => parseIndicator(each, date))),
  };
  const annex = settings.length > 0 ? await changedAnnex(run, settings) : undefined;
  let indicators: WhatifResult['indicators'] = [];
  const settled = await settleStored(
    run,
    (loaded) => {
      const found = answer(loaded, question);
      indicators = found.indicators;
      return found.settled;
    },
    (sources) => ({ ...sources, annex }),
  );

  const { rows: stored } = await run.table('settlements.csv', SETTLEMENT_NUMBERS);
  const { audit, unpriced, day } = settled;
  const settlements = settlementRows(settled.priced);
  const rows = comparedRows(stored, settlements, day.catalogue);
  const moves = movesBetween(stored, settlements, day.catalogue);
  const warnings = await newWarnings(settled, run, stored);
  if (to !== undefined)
    await replaceFile(
      to,
      toCsv({ columns: COLUMNS, numeric: NUMBERS, rows }, options.csvStyle ?? run.manifest.csv_style),
    );
  return { date, before: run.name, rows, moves, indicators, settlements, audit, unpriced, warnings };
}

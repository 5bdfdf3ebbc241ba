import { unique } from '../base/collections.js';
import { type Findings, refuse } from '../base/problems.js';
import { listed, quoted } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import { isPremio, readPremio } from '../inputs/b3/premio.js';
import { headText } from '../inputs/files/text.js';
import { readSeries } from '../inputs/layouts/series.js';
import { type OptionTypes, REQUIRED_TEXT, TEXT, TEXTS } from '../inputs/option-types.js';
import type { Reading } from '../inputs/reading.js';
import type { Series } from '../options/series.js';
import { openAll } from './files.js';

export interface SeriesOptions {
  /** Our layout, or B3's Premio file. */
  readonly series: string;
  /** Volatilities by delta, for the series that have none. */
  readonly surface?: string;
  /** The option contracts to keep; all by default. */
  readonly only?: readonly string[];
}

export const SERIES_OPTIONS: OptionTypes<SeriesOptions> = { series: REQUIRED_TEXT, surface: TEXT, only: TEXTS };

export function onlyContracts<T extends Series>(
  series: T[],
  only: readonly string[] | undefined,
  file: string,
): T[] {
  if (!only) return series;
  const [wanted, held] = [
    only.map((code) => code.trim().toUpperCase()),
    unique(series.map(({ contract }) => contract.code)),
  ];
  const absent = wanted.find((code) => !held.includes(code));
  if (absent !== undefined)
    refuse(`it has no series of ${quoted(absent)}; give --only some of ${listed(held, 30)}`, { file });
  return series.filter(({ contract }) => wanted.includes(contract.code));
}

/** A Premio file may list series that have since expired. Where its premiums are used, `premiumsOf` is their date. */
export async function openSeries(
  options: SeriesOptions,
  date: IsoDate,
  reading: Reading,
  premiumsOf?: IsoDate,
): Promise<Series[]> {
  const sources = await openAll(options.series, reading);
  const published = sources.filter((source) => isPremio(headText(source)));
  const own = sources.filter((source) => !published.includes(source));
  const series = await readSeries(own, date, reading);
  await reading.findings.each(published, async (source) =>
    series.push(...(await readPremio(source, premiumsOf, reading)).filter(({ expiry }) => expiry >= date)),
  );
  if (reading.findings.problems.length > 0) return series;
  if (series.length === 0) refuse('it has no series; add a row for each option', { file: options.series });
  return onlyContracts(series, options.only, options.series);
}

export function warnOutsideSurface(tickers: readonly string[], findings: Findings): void {
  if (tickers.length > 0)
    findings.warn(
      'outside-surface',
      `the surface does not reach the expiry or the strike of ${listed(tickers)}, and is taken as flat there; add nodes, or give the volatility`,
    );
}

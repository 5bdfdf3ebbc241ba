import { groupBy, unique } from '../base/collections.js';
import { describePlace, type Findings, refuse } from '../base/problems.js';
import { listed, quoted } from '../base/wording.js';
import type { IsoDate } from '../calendar/date.js';
import type { SettledPrices } from '../curves/settled-prices.js';
import { readBdFinalOptions } from '../inputs/b3/bd-final-options.js';
import { BD_FINAL } from '../inputs/b3/bd-final.js';
import { INSTRUMENTS_FILE } from '../inputs/b3/instruments-file.js';
import { readInstrumentsOptions } from '../inputs/b3/instruments-options.js';
import { isPremio, readPremio } from '../inputs/b3/premio.js';
import { isPublishedSurface, readPublishedSurface } from '../inputs/b3/volatility-nodes.js';
import type { Source } from '../inputs/files/source.js';
import { headText } from '../inputs/files/text.js';
import { formatOf } from '../inputs/formats.js';
import { readSeries } from '../inputs/layouts/series.js';
import { readOwnSurface } from '../inputs/layouts/surface.js';
import { type OptionTypes, REQUIRED_TEXT, TEXT, TEXTS } from '../inputs/option-types.js';
import type { Reading } from '../inputs/reading.js';
import type { PublishedSeries, Series } from '../options/series.js';
import { Surface } from '../options/surface.js';
import { openAll } from './files.js';

export interface SeriesOptions {
  /** Our layout, or B3's Premio, BD_Final or instruments file. */
  readonly series: string;
  /** Volatilities by delta, for the series that have none: our layout, or B3's SupVol or TaxaV1. */
  readonly surface?: string;
  /** The option contracts to keep; all by default. */
  readonly only?: readonly string[];
}

export const SERIES_OPTIONS: OptionTypes<SeriesOptions> = { series: REQUIRED_TEXT, surface: TEXT, only: TEXTS };

type PremiumsReader = (source: Source, date: IsoDate | undefined, reading: Reading) => Promise<Series[]>;

function premiumsReader(source: Source): PremiumsReader | undefined {
  if (isPremio(headText(source))) return readPremio;
  return formatOf(source) === BD_FINAL ? readBdFinalOptions : undefined;
}

function onlyContracts<T extends Series>(series: T[], only: readonly string[] | undefined, file: string): T[] {
  if (!only) return series;
  const wanted = only.map((code) => code.trim().toUpperCase());
  const held = unique(series.map(({ contract }) => contract.code));
  const absent = wanted.find((code) => !held.includes(code));
  if (absent !== undefined)
    refuse(`it has no series of ${quoted(absent)}; give --only some of ${listed(held, 30)}`, { file });
  return series.filter(({ contract }) => wanted.includes(contract.code));
}

/** B3's files may list series that have since expired. Where their premiums are used, `premiumsDate` is the day they must be of. */
export async function openSeries(
  options: SeriesOptions,
  date: IsoDate,
  reading: Reading,
  premiumsDate?: IsoDate,
): Promise<Series[]> {
  const sources = await openAll(options.series, reading);
  const published = sources.filter((source) => premiumsReader(source) ?? formatOf(source) === INSTRUMENTS_FILE);
  const own = sources.filter((source) => !published.includes(source));
  let series = await readSeries(own, reading);
  await reading.findings.each(published, async (source) => {
    const read = premiumsReader(source);
    const found = await (read ? read(source, premiumsDate, reading) : readInstrumentsOptions(source, reading));
    series = series.concat(found.filter(({ expiry }) => expiry >= date));
  });
  if (reading.findings.problems.length > 0) return series;
  if (series.length === 0)
    refuse(`it lists no option that is open on ${date}; check the file`, { file: options.series });
  return onlyContracts(series, options.only, options.series);
}

/** The premiums that B3 published on a date. */
export async function openPremiums(
  path: string,
  only: readonly string[] | undefined,
  date: IsoDate,
  reading: Reading,
): Promise<PublishedSeries[]> {
  const sources = await openAll(path, reading);
  reading.findings.throwIfProblems();
  const [source, another] = sources.filter(premiumsReader);
  const read = source && premiumsReader(source);
  if (!source || !read)
    refuse("this is not B3's Premio file or its BD_Final bulletin; pass one as B3 publishes it", { file: path });
  if (another) refuse("it holds more than one file of premiums; name the day's", { file: path });
  const series = await read(source, date, reading);
  const priced = series.filter((each): each is PublishedSeries => each.premium !== undefined);
  return onlyContracts(priced, only, path);
}

export async function openSurface(
  path: string | undefined,
  settled: SettledPrices,
  reading: Reading,
): Promise<Surface> {
  const { findings } = reading;
  const sources = await openAll(path, reading);
  const own = sources.filter((source) => !isPublishedSurface(source));
  const points = await readOwnSurface(own, reading);
  const pricesDate = settled.asSettled().catalogue.date;
  await findings.each(sources.filter(isPublishedSurface), async (source) => {
    const { date, points: published } = await readPublishedSurface(source);
    const cure = `supply those of ${pricesDate}`;
    if (date > settled.catalogue.date)
      refuse(`these volatilities are of ${date}; ${cure}, or correct --date`, { file: source.name });
    if (date < pricesDate)
      findings.warn('stale-surface', `${source.name}: these volatilities are of ${date}; to match B3, ${cure}`);
    points.push(...published);
  });
  const byNode = groupBy(points, ({ contract, expiry, delta }) => `${contract} ${expiry} ${delta}`);
  for (const [first, second] of byNode.values())
    if (first && second)
      findings.problem(second.place, `this node is also at ${describePlace(first.place)}; keep one of the two`);
  return new Surface(points, settled.catalogue);
}

export function warnOutsideSurface(tickers: readonly string[], findings: Findings): void {
  if (tickers.length > 0)
    findings.warn(
      'outside-surface',
      `the surface does not reach the expiry or the strike of ${listed(tickers)}, and is taken as flat there; add nodes, or give the volatility`,
    );
}

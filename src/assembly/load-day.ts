import { InputError, refuse, type Warning } from '../base/problems.js';
import { calendarsOn } from '../calendar/calendars.js';
import { type IsoDate, monthOf } from '../calendar/date.js';
import { Catalogue } from '../day/catalogue.js';
import { Coverage, type KeptPeriods, PARTLY_KEPT, type PartlyKept } from '../day/coverage.js';
import type { Day } from '../day/day.js';
import { watchlistOf } from '../day/watchlist.js';
import { emptyAnnex, type LoadedAnnex } from '../inputs/annex/read.js';
import type { PriceContext } from '../inputs/cells/desk-prices.js';
import { objectionTo } from '../inputs/day/instruments.js';
import type { InputName } from '../inputs/day/names.js';
import { priorOf } from '../inputs/day/prior.js';
import type { Source } from '../inputs/files/source.js';
import { coveredBy, readCoverage } from '../inputs/layouts/coverage.js';
import { contractOption, contractsOption } from '../inputs/options.js';
import type { Reading } from '../inputs/reading.js';
import { chooseAnnex } from './annex.js';
import { finalPrices } from './finals.js';
import { INPUTS } from './inputs.js';
import { openMaturities } from './maturities.js';
import { choosePrior, type ChosenPrior, withMemoryRestated } from './prior.js';
import type { DayFiles, DaySources } from './sources.js';
export interface LoadedDay {
  readonly day: Day;
  readonly files: DayFiles;
  readonly annex: LoadedAnnex;
  readonly prior: Pick<ChosenPrior, 'layers' | 'originOf'>;
  /** What a desk's price is held against. */
  readonly prices: PriceContext;
  readonly only?: readonly string[];
  /** Those found while reading. */
  readonly warnings: readonly Warning[];
}

function contractsOf(only: readonly string[], { catalogue, maturities }: Day): string[] {
  return contractsOption(only).map((written) => {
    const code = contractOption(written, catalogue);
    return maturities.some(({ contract }) => contract.code === code)
      ? code
      : refuse(
          `--only ${code} has no open maturity; supply its prior, list it in instruments, or take it out of --only or the desk file's only`,
        );
  });
}

async function coverageOf(files: DayFiles, { findings }: Reading): Promise<Coverage | undefined> {
  const kept = new Map<PartlyKept, KeptPeriods>();
  for (const input of PARTLY_KEPT) {
    const sources = files.get(input)?.filter(({ base }) => coveredBy(base)) ?? [];
    await findings.each(sources, async (source) => kept.set(input, await readCoverage(source)));
  }
  return kept.size > 0 ? new Coverage(kept) : undefined;
}

async function load(sources: DaySources, dayReading: Reading): Promise<LoadedDay> {
  const { date, files } = sources;
  const { findings } = dayReading;
  const of = (name: InputName): readonly Source[] => files.get(name)?.filter(({ base }) => !coveredBy(base)) ?? [];

  const closures = [...(sources.closures ?? []), ...(await INPUTS.closures.read(of('closures'), dayReading))];
  const calendars = calendarsOn(date, closures);
  if (!calendars.trading.isOpen(date) && findings.problems.length === 0)
    refuse(`${date} is not a trading day; the next is ${calendars.trading.next(date)}`, { code: 'no-session' });
  const reading = { ...dayReading, closures, date };
  const yesterday = calendars.trading.previous(date);
  const earlier = await sources.earlierDays?.(yesterday, reading);

  const accepted = await INPUTS.accepted.read(of('accepted'), reading);
  const month = monthOf(date);
  const loadedAnnex = (await findings.attempt(() => chooseAnnex(month, sources, reading))) ?? emptyAnnex(month);
  const { annex } = loadedAnnex;
  const catalogueWith = (expiries?: ReadonlyMap<string, IsoDate>): Catalogue =>
    new Catalogue(date, calendars, annex.contracts, expiries);
  const instruments = await INPUTS.instruments.read(of('instruments'), catalogueWith(), reading);
  const events = await INPUTS.events.read(of('events'), date, reading);

  const chosen = await choosePrior(of('prior'), earlier?.priors ?? [], yesterday, reading);
  if (chosen.layers.length === 0)
    findings.warn(
      'no-prior',
      `there is no prior, and no stored run of ${yesterday}; supply prior, or run that day first`,
    );
  const { prior, expiries } = priorOf(
    chosen.records,
    catalogueWith(instruments.registered).dayBefore(closures),
    events,
    reading,
  );

  const catalogue = catalogueWith(new Map([...expiries, ...instruments.expiries]));
  const prices = { catalogue, prior, unlisted: (ticker: string) => objectionTo(ticker, catalogue, instruments) };
  const market = { catalogue, prior, annex, watchlist: watchlistOf(catalogue, annex) };
  const observed = {
    catalogue,
    prior,
    tape: await INPUTS.trades.read(of('trades'), market, reading),
    indicators: await INPUTS.indicators.read(of('indicators'), reading, earlier?.indicators),
    given: await INPUTS.given.read(of('given'), prices, reading),
    overrides: await INPUTS.overrides.read(of('overrides'), prices, reading),
    exclusions: await INPUTS.exclusions.read(of('exclusions'), date, reading),
    finals: finalPrices(
      [...(sources.finals ?? []), ...(await INPUTS.finals.read(of('finals'), date, reading))],
      catalogue,
    ),
    books: await INPUTS.books.read(of('books'), market, reading),
    orders: await INPUTS.orders.read(of('orders'), market, reading),
    informants: await INPUTS.informants.read(of('informants'), catalogue, reading),
    indexValues: await INPUTS.index_values.read(of('index_values'), date, reading),
    positions: await INPUTS.positions.read(of('positions'), catalogue, reading),
    coverage: await coverageOf(files, reading),
  };
  findings.throwIfProblems();

  const maturities = openMaturities(instruments, { ...observed, closures, annex, events, accepted }, reading);
  if (maturities.length === 0)
    refuse(
      `there is no open maturity to settle on ${date}; ${chosen.layers.length > 0 ? 'supply' : `run ${yesterday} first, or supply prior,`} instruments, trades or given`,
    );
  const day = withMemoryRestated(
    { mode: { kind: 'market' }, closures, annex, maturities, events, accepted, ...observed },
    chosen.replaced,
  );
  const only = sources.only && contractsOf(sources.only, day);
  return { day, files, annex: loadedAnnex, prior: chosen, prices, only, warnings: findings.warnings };
}

/**
 * Chooses a day's closures, annex and prior, and reads and checks all its inputs. Every problem in every file is
 * reported at once. A date without a session is refused with the code `no-session`.
 */
export async function loadDay(sources: DaySources, reading: Reading): Promise<LoadedDay> {
  try {
    return await load(sources, reading);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // What was passed over may be the very thing that the day lacks. A file with bad rows only seems empty.
    const hasBadRows = error.problems.some(({ line }) => line !== undefined);
    const codes = hasBadRows ? ['unknown-file'] : ['unknown-file', 'empty-file', 'unknown-ticker'];
    const ignored = reading.findings.warnings.filter(({ code }) => codes.includes(code));
    throw new InputError([...error.problems, ...ignored.map(({ message }) => ({ message }))]);
  }
}

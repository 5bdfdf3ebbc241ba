import { unique } from '../../base/collections.js';
import { refuse } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import { calendarsOn, type Closure } from '../../calendar/calendars.js';
import { type IsoDate, monthOf } from '../../calendar/date.js';
import { Catalogue } from '../../day/catalogue.js';
import type { Day } from '../../day/day.js';
import type { Indicators } from '../../day/indicators.js';
import { watchlistOf } from '../../day/watchlist.js';
import { packaged } from '../../host/package.js';
import type { Maturity } from '../../instruments/contract.js';
import { codeOf } from '../../instruments/ticker.js';
import { emptyAnnex, loadAnnex, type LoadedAnnex } from '../annex/read.js';
import type { Source } from '../files/source.js';
import { readBooks } from '../layouts/books.js';
import { readEvents } from '../layouts/events.js';
import { readGiven } from '../layouts/given.js';
import { readIndexValues } from '../layouts/index-values.js';
import { readInformants } from '../layouts/informants.js';
import { readInstruments } from '../layouts/instruments.js';
import { readOrders } from '../layouts/orders.js';
import { readOverrides } from '../layouts/overrides.js';
import { readPositions } from '../layouts/positions.js';
import type { Reading } from '../reading.js';
import type { DayFiles } from './files.js';
import { readIndicators } from './indicators.js';
import type { InputName } from './names.js';
import { readPrior } from './prior.js';
import { readTape } from './tape.js';

export interface DayRequest {
  readonly date: IsoDate;
  readonly files: DayFiles;
  readonly closures: readonly Closure[];
  /** An annex, or a folder of them. Without it, the day folder's annex and then the packaged ones. */
  readonly params?: string;
  /** Indicators known from earlier days, which the day's own files may correct. */
  readonly history?: Indicators;
  /** Stands in where the folder has no prior. */
  readonly fallbackPrior?: Day['prior'];
}

export interface LoadedDay {
  readonly day: Day;
  readonly annex: LoadedAnnex;
}

function openMaturities(tickers: Iterable<string>, catalogue: Catalogue): Maturity[] {
  return catalogue.sorted(
    unique(tickers)
      .flatMap((ticker) => catalogue.find(ticker) ?? [])
      .filter((maturity) => catalogue.isOpen(maturity)),
  );
}

/** A mistyped month or year opens a maturity, and leaves the intended one without its price. */
function warnOfStrangers(tickers: readonly string[], prior: Day['prior'], { findings }: Reading): void {
  const contracts = new Set([...prior.keys()].map(codeOf));
  const strangers = unique(tickers).filter((ticker) => contracts.has(codeOf(ticker)));
  if (strangers.length > 0)
    findings.warn(
      'new-listing',
      `${listed(strangers)}: only in given or overrides, so taken as a new listing; if it is not new, correct the ticker`,
    );
}

async function annexOf({ date, files, params }: DayRequest, reading: Reading): Promise<LoadedAnnex> {
  const [own, another] = files.get('annex') ?? [];
  if (another && !params)
    reading.findings.problem({ file: another.name }, `${own?.name} is an annex too; keep one`);
  const month = monthOf(date);
  return (
    (await reading.findings.attempt(() => loadAnnex(month, params ?? own?.path ?? packaged('params'), reading))) ??
    emptyAnnex(month)
  );
}

/** Reads and checks all of a day's inputs. Every problem in every file is reported at once. */
export async function loadDay(request: DayRequest, reading: Reading): Promise<LoadedDay> {
  const { date, files, closures } = request;
  const of = (name: InputName): readonly Source[] => files.get(name) ?? [];
  const calendars = calendarsOn(date, closures);

  const loadedAnnex = await annexOf(request, reading);
  const { annex } = loadedAnnex;
  const byRule = new Catalogue(date, calendars, annex.contracts);
  const instruments = files.has('instruments')
    ? await readInstruments(of('instruments'), byRule, reading)
    : undefined;
  const events = await readEvents(of('events'), date, reading);
  const priorDay = await readPrior(of('prior'), byRule.dayBefore(closures), events, reading);
  const prior = files.has('prior') ? priorDay.prior : (request.fallbackPrior ?? priorDay.prior);

  const expiries = new Map(priorDay.expiries);
  for (const [ticker, expiry] of instruments ?? []) if (expiry) expiries.set(ticker, expiry);
  const catalogue = new Catalogue(date, calendars, annex.contracts, expiries);
  const prices = { catalogue, prior, listed: instruments && new Set(instruments.keys()) };
  const market = { catalogue, prior, annex, watchlist: watchlistOf(catalogue, annex) };

  const tape = await readTape(of('trades'), market, reading);
  const inputs = {
    indicators: await readIndicators(of('indicators'), reading, request.history),
    given: await readGiven(of('given'), prices, reading),
    overrides: await readOverrides(of('overrides'), prices, reading),
    books: await readBooks(of('books'), market, reading),
    orders: await readOrders(of('orders'), market, reading),
    informants: await readInformants(of('informants'), catalogue, reading),
    indexValues: await readIndexValues(of('index_values'), date, reading),
    positions: await readPositions(of('positions'), catalogue, reading),
  };
  reading.findings.throwIfProblems();

  const active = [
    ...(tape?.tickers ?? []),
    ...[inputs.books, inputs.orders, inputs.given, inputs.overrides].flatMap((input) => [...input.keys()]),
  ];
  const swaps = inputs.positions.map(({ ticker }) => ticker);
  const maturities = openMaturities(instruments?.keys() ?? [...prior.keys(), ...active, ...swaps], catalogue);
  const expired = [...(instruments?.keys() ?? [])].filter(
    (ticker) => !maturities.some((maturity) => maturity.ticker === ticker),
  );
  if (expired.length > 0)
    reading.findings.warn(
      'expired-instrument',
      `instruments: ${listed(expired)} no longer open, and left out; remove them or give their expiry`,
    );
  if (!instruments) {
    const seen = [prior, inputs.books, inputs.orders, tape];
    warnOfStrangers(
      [...inputs.given.keys(), ...inputs.overrides.keys()].filter(
        (ticker) => !seen.some((input) => input?.has(ticker)),
      ),
      prior,
      reading,
    );
  }
  if (maturities.length === 0)
    refuse(
      `there is no open maturity to settle on ${date}; ${files.has('prior') ? 'supply' : `run ${calendars.trading.previous(date)} first, or supply prior,`} instruments, trades or given`,
    );
  return {
    day: { catalogue, closures, annex, maturities, prior, tape, events, ...inputs },
    annex: loadedAnnex,
  };
}

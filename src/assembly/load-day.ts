import { refuse } from '../base/problems.js';
import { calendarsOn, type Closure } from '../calendar/calendars.js';
import { type IsoDate, monthOf } from '../calendar/date.js';
import { Catalogue } from '../day/catalogue.js';
import type { Day } from '../day/day.js';
import type { Indicators } from '../day/indicators.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { watchlistOf } from '../day/watchlist.js';
import { packaged } from '../host/package.js';
import { emptyAnnex, type LoadedAnnex } from '../inputs/annex/read.js';
import type { DayFiles } from '../inputs/day/files.js';
import { readIndicators } from '../inputs/day/indicators.js';
import { objectionTo, readInstruments } from '../inputs/day/instruments.js';
import type { InputName } from '../inputs/day/names.js';
import { priorOf, readPrior } from '../inputs/day/prior.js';
import { readTape } from '../inputs/day/tape.js';
import type { Source } from '../inputs/files/source.js';
import { readBooks } from '../inputs/layouts/books.js';
import { readEvents } from '../inputs/layouts/events.js';
import { readGiven } from '../inputs/layouts/given.js';
import { readIndexValues } from '../inputs/layouts/index-values.js';
import { readInformants } from '../inputs/layouts/informants.js';
import { readOrders } from '../inputs/layouts/orders.js';
import { readOverrides } from '../inputs/layouts/overrides.js';
import { readPositions } from '../inputs/layouts/positions.js';
import type { Reading } from '../inputs/reading.js';
import { loadAnnex } from '../sources/annexes.js';
import { openMaturities } from './maturities.js';

export interface DayRequest {
  readonly date: IsoDate;
  readonly files: DayFiles;
  readonly closures: readonly Closure[];
  /** An annex, or a folder of them. Without it, the day folder's annex and then the packaged ones. */
  readonly params?: string;
  /** An annex already read. It replaces `params` and the folder's. */
  readonly annex?: LoadedAnnex;
  /** Indicators known from earlier days, which the day's own files may correct. */
  readonly history?: Indicators;
  /** The previous trading day's settlements, already read. They replace the folder's prior. */
  readonly priorRecords?: readonly SettlementRecord[];
  /** Stands in where the folder has no prior. */
  readonly fallbackPrior?: Day['prior'];
}

export interface LoadedDay {
  readonly day: Day;
  readonly annex: LoadedAnnex;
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

  const loadedAnnex = request.annex ?? (await annexOf(request, reading));
  const { annex } = loadedAnnex;
  const byRule = new Catalogue(date, calendars, annex.contracts);
  const instruments = await readInstruments(of('instruments'), byRule, reading);
  const events = await readEvents(of('events'), date, reading);
  const yesterday = new Catalogue(date, calendars, annex.contracts, instruments.registered).dayBefore(closures);
  const hasPrior = files.has('prior') || request.priorRecords !== undefined;
  const records = request.priorRecords ?? (await readPrior(of('prior'), yesterday.date, { ...reading, closures }));
  const priorDay = priorOf(records, yesterday, events, reading);
  const prior = hasPrior ? priorDay.prior : (request.fallbackPrior ?? priorDay.prior);

  const expiries = new Map([...priorDay.expiries, ...instruments.expiries]);
  const catalogue = new Catalogue(date, calendars, annex.contracts, expiries);
  const prices = { catalogue, prior, unlisted: (ticker: string) => objectionTo(ticker, catalogue, instruments) };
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

  const maturities = openMaturities(instruments, { catalogue, prior, tape, ...inputs }, reading);
  if (maturities.length === 0)
    refuse(
      `there is no open maturity to settle on ${date}; ${hasPrior ? 'supply' : `run ${calendars.trading.previous(date)} first, or supply prior,`} instruments, trades or given`,
    );
  return {
    day: { mode: { kind: 'market' }, catalogue, closures, annex, maturities, prior, tape, events, ...inputs },
    annex: loadedAnnex,
  };
}

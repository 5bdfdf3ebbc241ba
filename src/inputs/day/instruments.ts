import { groupBy, minBy, unique } from '../../base/collections.js';
import { describePlace } from '../../base/problems.js';
import { daysBetween, type IsoDate } from '../../calendar/date.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { codeOf } from '../../instruments/ticker.js';
import type { Source } from '../files/source.js';
import type { Listing } from '../format.js';
import { formatOf } from '../formats.js';
import { readOwnInstruments } from '../layouts/instruments.js';
import type { Reading } from '../reading.js';

/** What B3's instruments files list on the trade date, with any maturities that the desk's own list adds. */
export interface Register {
  readonly file: string;
  readonly tickers: ReadonlySet<string>;
  /** The contracts of which it has every maturity: none, if the file is of another day. */
  readonly closedContracts: ReadonlySet<string>;
}

export interface Instruments {
  /** The user's own list, if no file of B3's came with it. It is then the whole of the day's maturities. */
  readonly own?: ReadonlySet<string>;
  readonly register?: Register;
  /** B3's expiries. */
  readonly registered: ReadonlyMap<string, IsoDate>;
  /** The user's, over B3's. */
  readonly expiries: ReadonlyMap<string, IsoDate>;
}

const isRegister = (source: Source): boolean => formatOf(source)?.holds === 'instruments';

async function readListings(sources: readonly Source[], reading: Reading): Promise<Listing[]> {
  const listings: Listing[][] = [];
  await reading.findings.each(sources, async (source) => {
    const format = formatOf(source);
    const found = format?.holds === 'instruments' ? await format.read(source, reading) : [];
    if (found.length === 0)
      reading.findings.warn('empty-file', `${source.name} lists no future, so it counts as not supplied`);
    listings.push(found);
  });
  return listings.flat();
}

/** Those of the trade date, or failing that of the nearest date supplied. Undated ones always count. */
function nearest(listings: readonly Listing[], date: IsoDate): Listing[] {
  const dates = unique(listings.flatMap((listing) => listing.date ?? []));
  const best = minBy(dates, (day) => Math.abs(daysBetween(day, date)));
  return listings.filter((listing) => listing.date === undefined || listing.date === best);
}

/** The nearest date is chosen for each contract, so that a file of some contracts does not hide a file of the others. */
function inForce(listings: readonly Listing[], catalogue: Catalogue): Listing[] {
  return [...groupBy(listings, ({ ticker }) => codeOf(ticker))]
    .filter(([code]) => catalogue.contract(code))
    .flatMap(([, ofContract]) => nearest(ofContract, catalogue.date));
}

function expiriesOf(listings: readonly Listing[], { findings }: Reading): Map<string, IsoDate> {
  const expiries = new Map<string, IsoDate>();
  for (const [ticker, same] of groupBy(listings, (listing) => listing.ticker)) {
    const [first, ...others] = same.filter(({ expiry }) => expiry);
    const clash = others.find(({ expiry }) => expiry !== first?.expiry);
    if (first && clash)
      findings.problem(
        clash.place,
        `${ticker} has another expiry at ${describePlace(first.place)}; keep the file that B3 published last`,
      );
    if (first?.expiry) expiries.set(ticker, first.expiry);
  }
  return expiries;
}

function warnOfOtherDates(listings: readonly Listing[], date: IsoDate, { findings }: Reading): void {
  const others = listings.filter((listing) => listing.date !== date);
  for (const [file, [first]] of groupBy(others, ({ place }) => place.file))
    findings.warn(
      'instruments-date',
      first?.date
        ? `${file} is of ${first.date}, so it adds maturities and expiries but removes none; supply that of ${date}`
        : `${file} has no date, so it adds maturities and expiries but removes none; put its date in its name`,
    );
}

/** `added` are the maturities of the desk's own list. */
function registerOf(listings: readonly Listing[], added: Iterable<string>, date: IsoDate): Register {
  // B3 registers a maturity some days before it trades.
  const trading = listings.filter(({ firstTradingDay = date }) => firstTradingDay <= date);
  const ofToday = trading.filter((listing) => listing.date === date);
  return {
    file: (ofToday[0] ?? listings[0])?.place.file ?? '',
    tickers: new Set([...trading.map(({ ticker }) => ticker), ...added]),
    closedContracts: new Set(ofToday.map(({ ticker }) => codeOf(ticker))),
  };
}

/** From our own layout and B3's instruments file. Files with a problem list nothing, lest right files be blamed. */
export async function readInstruments(
  sources: readonly Source[],
  catalogue: Catalogue,
  reading: Reading,
): Promise<Instruments> {
  const before = reading.findings.problems.length;
  const fromB3 = sources.filter(isRegister);
  const ours = sources.filter((source) => !fromB3.includes(source));
  const own = await readOwnInstruments(ours, catalogue, reading);
  const listings = inForce(await readListings(fromB3, reading), catalogue);
  const registered = expiriesOf(listings, reading);
  const expiries = new Map(registered);
  for (const [ticker, expiry] of own) if (expiry) expiries.set(ticker, expiry);
  if (reading.findings.problems.length > before) return { registered, expiries };
  if (listings.length === 0)
    return { own: ours.length > 0 ? new Set(own.keys()) : undefined, registered, expiries };
  warnOfOtherDates(listings, catalogue.date, reading);
  return { register: registerOf(listings, own.keys(), catalogue.date), registered, expiries };
}

/** Published prices with B3's expiries, from whichever of these files are its instruments files. */
export async function withRegisteredExpiries(
  records: readonly SettlementRecord[],
  sources: readonly Source[],
  reading: Reading,
): Promise<SettlementRecord[]> {
  const listings = groupBy(await readListings(sources.filter(isRegister), reading), ({ ticker }) => ticker);
  return records.map((record) => {
    const own = listings.get(record.ticker);
    const expiry = record.expiry ?? (own && record.date && nearest(own, record.date)[0]?.expiry);
    return expiry ? { ...record, expiry } : record;
  });
}

/** Whether B3 lists the contract's other maturities and not this one. One that expires today may have left the file. */
export function isUnregistered(ticker: string, catalogue: Catalogue, register: Register | undefined): boolean {
  return (
    register !== undefined &&
    register.closedContracts.has(codeOf(ticker)) &&
    !register.tickers.has(ticker) &&
    catalogue.find(ticker)?.expiry !== catalogue.date
  );
}

/** Why a desk's price for this ticker cannot be taken, if it cannot. */
export function objectionTo(
  ticker: string,
  catalogue: Catalogue,
  { own, register }: Instruments,
): string | undefined {
  if (own) return own.has(ticker) ? undefined : `${ticker} is not in instruments; add it there or remove this row`;
  return isUnregistered(ticker, catalogue, register)
    ? `${ticker} is not listed in ${register?.file}; correct the ticker or remove this row`
    : undefined;
}

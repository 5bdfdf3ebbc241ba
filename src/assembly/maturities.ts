import { unique } from '../base/collections.js';
import { listed } from '../base/wording.js';
import type { Catalogue } from '../day/catalogue.js';
import type { Day } from '../day/day.js';
import { type Instruments, isUnregistered, type Register } from '../inputs/day/instruments.js';
import type { Reading } from '../inputs/reading.js';
import type { Maturity } from '../instruments/contract.js';
import { codeOf } from '../instruments/ticker.js';
import { settle } from '../pricing/settle.js';

type Observed = Omit<Day, 'mode' | 'maturities'>;

function stillOpen(tickers: Iterable<string>, catalogue: Catalogue): Maturity[] {
  return catalogue.sorted(
    unique(tickers)
      .flatMap((ticker) => catalogue.find(ticker) ?? [])
      .filter((maturity) => catalogue.isOpen(maturity)),
  );
}

function warnOf(tickers: readonly string[], code: string, message: string, { findings }: Reading): void {
  if (tickers.length > 0) findings.warn(code, `${listed(tickers)}: ${message}`, unique(tickers.map(codeOf)));
}

function fromOwnList(own: ReadonlySet<string>, catalogue: Catalogue, { findings }: Reading): Maturity[] {
  const maturities = stillOpen(own, catalogue);
  const expired = [...own].filter((ticker) => !maturities.some((maturity) => maturity.ticker === ticker));
  if (expired.length > 0)
    findings.warn(
      'expired-instrument',
      `instruments: ${listed(expired)} no longer open, and left out; remove them or give their expiry`,
    );
  return maturities;
}

/** A mistyped month or year opens a maturity, and leaves the intended one without its price. */
function strangersOf(day: Observed, register: Register | undefined): string[] {
  const contracts = new Set([...day.prior.keys()].map(codeOf));
  const seen = [day.prior, day.books, day.orders, day.tape, register?.tickers];
  return unique([...day.given.keys(), ...day.overrides.keys()]).filter(
    (ticker) => contracts.has(codeOf(ticker)) && !seen.some((input) => input?.has(ticker)),
  );
}

/**
 * B3's files bring in contracts that a desk may not settle, and they must not leave its day unpriced. So a maturity
 * of an optional contract is left out if nobody asked for it and the inputs cannot price it.
 */
function withoutUnpriceable(open: readonly Maturity[], day: Observed): readonly Maturity[] {
  const optional = open.filter(({ contract }) => contract.isOptional);
  if (optional.length === 0) return open;
  const { ledger } = settle({ ...day, mode: { kind: 'market' }, maturities: optional });
  return open.filter(
    ({ ticker, contract }) => !contract.isOptional || day.given.has(ticker) || ledger.known(ticker),
  );
}

/** The day's maturities: the user's list; or else B3's, with whatever the other inputs show to be open. */
export function openMaturities({ own, register }: Instruments, day: Observed, reading: Reading): Maturity[] {
  const { catalogue, prior, tape, books, orders, given, overrides, positions } = day;
  if (own) return fromOwnList(own, catalogue, reading);
  const active = new Set([
    ...(tape?.tickers ?? []),
    ...[books, orders, given, overrides].flatMap((input) => [...input.keys()]),
    ...positions.map(({ ticker }) => ticker),
  ]);
  const open = stillOpen([...(register?.tickers ?? []), ...prior.keys(), ...active], catalogue);
  const candidates = withoutUnpriceable(open, day);
  const unruled = open
    .filter((each) => !candidates.includes(each) && prior.has(each.ticker))
    .map(({ ticker }) => ticker);
  warnOf(
    unruled,
    'no-rule',
    'left out, because no rule is held or its inputs are absent; give a price, or list it in instruments to be told what it needs',
    reading,
  );
  const delisted = candidates
    .map(({ ticker }) => ticker)
    .filter((ticker) => isUnregistered(ticker, catalogue, register) && !active.has(ticker));
  warnOf(
    delisted,
    'not-listed',
    `in the prior but not in ${register?.file}, so left out; if B3 still lists it, download that file again`,
    reading,
  );
  warnOf(
    strangersOf(day, register),
    'new-listing',
    'only in given or overrides, so taken as a new listing; if it is not new, correct the ticker',
    reading,
  );
  return candidates.filter(({ ticker }) => !delisted.includes(ticker));
}

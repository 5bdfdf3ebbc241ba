import { Decimal, ZERO } from '../../base/decimal.js';
import { didYouMean } from '../../base/wording.js';
import type { Period } from '../../calendar/time.js';
import { type Annex, CLOSE_KINDS, type Group, type Parameters, type Times } from '../../day/annex.js';
import type { SpreadLimit } from '../../day/spread.js';
import type { Contract } from '../../instruments/contract.js';
import { familyOf } from '../../instruments/families.js';
import { CONTRACTS, stockFuture } from '../../instruments/table.js';
import { shareOf } from '../../instruments/ticker.js';
import { parseMoment } from '../table/moments.js';
import type { RawAnnex, RawEntry, RawTimes } from './schema.js';

/** Reports a problem at a path under one contract. */
type Complain = (message: string, ...path: unknown[]) => void;

const DEFINING = ['name', 'decimals', 'expiry', 'tick', 'underlying', 'point_value', 'point_currency'] as const;

const decimalOf = (text: string): Decimal => new Decimal(text.replace(',', '.'));
const countOf = (text?: string): number | undefined => (text === undefined ? undefined : Number(text));
const isTrue = (text?: string): boolean => /^(true|yes)$/i.test(text ?? '');

function builtIn(code: string): Contract | undefined {
  const share = shareOf(code);
  return (
    CONTRACTS.find((contract) => contract.code === code) ??
    (share === undefined ? undefined : stockFuture(code, share))
  );
}

function limitOf(
  text: string | undefined,
  isRate: boolean,
  complain: (message: string) => void,
): SpreadLimit | undefined {
  if (text === undefined) return undefined;
  if (text === 'none') return { kind: 'none', amount: ZERO, text: 'any width' };
  const [, number = '', unit] = /^([\d.,]+) ?(%|b)?/i.exec(text) ?? [];
  const amount = decimalOf(number);
  if (unit === '%') return { kind: 'percent', amount, text };
  if (unit && !isRate)
    complain('basis points are for contracts quoted as a rate; write a percentage or a price difference');
  if (!unit && isRate && amount.gte(2))
    complain(`${text} would be ${text} percentage points; for basis points write ${text}bp`);
  return { kind: 'difference', amount: unit ? amount.div(100) : amount, text };
}

function timesOf(times: RawTimes, minBooks: number | undefined, complain: Complain, ...season: string[]): Times {
  const period = (key: Exclude<keyof RawTimes, 'extended_from'>): Period | undefined => {
    const [start, end] = [times[key]?.start, times[key]?.end].map((text) => parseMoment(text ?? '')?.time);
    if (start === undefined || end === undefined) return undefined;
    if (end <= start) complain('it ends before it starts; correct the times', ...season, key);
    return { start, end };
  };
  const window = period('window');
  if (window && minBooks && window.end > window.start && minBooks > (window.end - window.start) / 1000)
    complain(`the ${[...season, 'window'].join(' ')} has fewer seconds than that; lower it`, 'min_books');
  const call = period('call');
  const extendedFrom = parseMoment(times.extended_from ?? '')?.time;
  // A call that was moved later outranks the extended session of the old times.
  const isOvertaken = call && extendedFrom !== undefined && extendedFrom <= call.end;
  return {
    window,
    call,
    settlementWindow: period('settlement_window'),
    extendedFrom: isOvertaken ? undefined : extendedFrom,
  };
}

const REACHES = ['through', 'months_ahead', 'years_ahead'] as const;

function groupsOf({ groups = [] }: RawEntry, isRate: boolean, complain: Complain): Group[] {
  const reachOf = (group: (typeof groups)[number], key: (typeof REACHES)[number]): number =>
    Number(group[key]?.replace('-', ''));
  return groups.map((group, i) => {
    const [key, another] = REACHES.filter((each) => group[each] !== undefined);
    if (another) complain(`it has both ${key} and ${another}; keep one`, 'groups', i);
    const covers = (above: typeof group): boolean =>
      REACHES.every((each) => above[each] === undefined) ||
      (key !== undefined && reachOf(above, key) >= reachOf(group, key));
    if (groups.slice(0, i).some(covers)) {
      complain(
        `the group above already covers these months; list groups by rising "${key ?? 'through'}", the open-ended one last`,
        'groups',
        i,
      );
    }
    return {
      through: group.through,
      monthsAhead: countOf(group.months_ahead),
      yearsAhead: countOf(group.years_ahead),
      minQuantity: Number(group.min_quantity),
      minTrades: countOf(group.min_trades) ?? 1,
      maxSpread: limitOf(group.max_spread, isRate, (message) => complain(message, 'groups', i, 'max_spread')),
    };
  });
}

function parametersOf(entry: RawEntry, isRate: boolean, complain: Complain): Parameters {
  const groups = groupsOf(entry, isRate, complain);
  const minBooks = countOf(entry.min_books);
  return {
    assumed: isTrue(entry.assumed),
    confirmed: CLOSE_KINDS.filter((kind) => entry.confirmed?.split(/ +/).includes(kind)),
    inferred: entry.inferred,
    ...timesOf(entry, minBooks, complain),
    usWinter: entry.us_winter && timesOf(entry.us_winter, minBooks, complain, 'us_winter'),
    minBooks,
    minExposureSeconds: countOf(entry.min_exposure_seconds) ?? 30,
    countCallTrades: isTrue(entry.count_call_trades),
    groups,
    maxMove: limitOf(entry.max_move, isRate, (message) => complain(message, 'max_move')),
    minInformants: countOf(entry.min_informants),
    minInformantVolume: countOf(entry.min_informant_volume),
    blocks: entry.blocks?.map(({ maturities, key }) => ({ maturities: maturities.split(/ +/), key })),
    seasonality:
      entry.seasonality &&
      Object.fromEntries(Object.entries(entry.seasonality).map(([month, factor]) => [month, decimalOf(factor)])),
    averaged: entry.averaged,
  };
}

/** What the entry says of a contract's terms. */
function termsOf({
  name,
  decimals,
  expiry,
  tick,
  underlying,
  point_value: amount,
  point_currency: unit = 'BRL',
}: RawEntry): Partial<Contract> {
  const point = amount && { amount: decimalOf(amount).toFixed(), unit };
  const terms = {
    name,
    decimals: countOf(decimals),
    expiry,
    tick: tick && decimalOf(tick).toFixed(),
    underlying,
    point,
  };
  return Object.fromEntries(Object.entries(terms).filter(([, value]) => value !== undefined));
}

function newContract(code: string, entry: RawEntry, complain: Complain): Contract | undefined {
  const { sequence = '' } = entry;
  const model = builtIn(sequence);
  const listed = CONTRACTS.find((each) => each.code === code && each.isOptional);
  // An entry with both is a whole definition, and takes nothing from the table.
  const known = entry.decimals === undefined || entry.expiry === undefined ? listed : undefined;
  // Annexes from before these contracts had a rule key their index by the contract's own code.
  const index = known && !familyOf(known).isUnruled ? { underlying: code } : {};
  const { decimals, expiry, ...terms } = { ...known, ...index, ...termsOf(entry) };
  if (!model || !familyOf(model).isLendable) {
    const codes = CONTRACTS.filter((each) => familyOf(each).isLendable).map((contract) => contract.code);
    complain(
      `${sequence} has no sequence that another contract can take; name one of ${codes.join(', ')}, or a stock future`,
      'sequence',
    );
  } else if (decimals === undefined || expiry === undefined)
    complain('a new contract needs decimals and expiry; add them');
  else if (!/^[A-Z][A-Z0-9]{1,4}$/.test(code))
    complain("a contract's code is two to five capitals or digits; correct it");
  else if (familyOf(model).isMirror && familyOf(builtIn(entry.underlying ?? '') ?? model).isMirror)
    complain('a mirror needs underlying: the full-size contract whose price it takes');
  else {
    const { family, section, quotedAs, unitPrice, trades, offers, finalPrice } = model;
    const own = { code, name: code, underlying: code, quotedAs, unitPrice, ...terms, decimals, expiry };
    // BIT's final price is converted to reais, which that of a contract in dollars must not be.
    const final = finalPrice === 'dollar-reference' ? (known?.finalPrice ?? finalPrice) : finalPrice;
    const contract = { ...own, family, section, trades, offers, finalPrice: final, isOptional: false };
    if (!known || known.quotedAs === quotedAs) return contract;
    complain(
      `${code} is quoted as a ${known.quotedAs ?? 'price'} and ${sequence} is not; name another sequence`,
      'sequence',
    );
  }
  return undefined;
}

/** The checks that need more than one value, and the annex in the engine's terms. */
export function buildAnnex(raw: RawAnnex, complainAt: (path: unknown[], message: string) => void): Annex {
  const known = CONTRACTS.flatMap(({ code, roll }) => (roll ? [code, roll] : [code]));
  const parameters = new Map<string, Parameters>();
  const contracts: Contract[] = [];
  for (const [written, entry] of Object.entries(raw.contracts)) {
    const code = written.toUpperCase();
    const complain: Complain = (message, ...path) => complainAt(['contracts', written, ...path], message);
    if (parameters.has(code)) complain(`${code} is listed twice; keep one entry`);
    const defined = entry.sequence === undefined ? undefined : newContract(code, entry, complain);
    if (defined) contracts.push(defined);
    if (entry.sequence === undefined) {
      if (!known.includes(code) && !builtIn(code))
        complain(
          `${code} is not a contract with a rule${didYouMean(code, known)}; correct it, or define it with sequence, decimals and expiry`,
        );
      const stray = DEFINING.find((key) => entry[key] !== undefined);
      const listed = builtIn(code);
      // A desk that has found its window means to settle it.
      const isAsked = entry.window !== undefined && !isTrue(entry.assumed);
      if (listed?.isOptional) contracts.push({ ...listed, ...termsOf(entry), isOptional: !isAsked });
      else if (stray) complain(`${stray} defines a new contract; add sequence, or remove it`, stray);
    }
    parameters.set(code, parametersOf(entry, (defined ?? builtIn(code))?.quotedAs === 'rate', complain));
  }
  // §1.4 and §1.6: the twins follow the same parameters.
  for (const [twin, original] of [
    ['OC1', 'DI1'],
    ['FRO', 'FRC'],
  ] as const) {
    const inherited = parameters.get(twin) ?? parameters.get(original);
    if (inherited) parameters.set(twin, inherited);
  }
  return { month: raw.month, parameters, contracts };
}

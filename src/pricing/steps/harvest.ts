import { groupBy } from '../../base/collections.js';
import type { Decimal } from '../../base/decimal.js';
import { missingInAnnex } from '../../curves/price-view.js';
import type { Block } from '../../day/annex.js';
import type { Maturity } from '../../instruments/contract.js';
import { familyOf } from '../../instruments/families.js';
import { maturityCode, MONTH_CODES } from '../../instruments/ticker.js';
import type { Inquiry } from '../engine/inquiry.js';
import { nearestTo } from './neighbours.js';

function names(listed: readonly (string | undefined)[], { month }: Maturity): boolean {
  const code = maturityCode(month);
  return listed.includes(code) || listed.includes(code.charAt(0));
}

function blockOf(q: Inquiry, maturity: Maturity): { id: string; block: Block } {
  const blocks = q.parameters().blocks ?? missingInAnnex(`${q.contract.code}.blocks`);
  const code = maturityCode(maturity.month);
  const exact = blocks.find(({ maturities }) => maturities.includes(code));
  const block =
    exact ??
    blocks.find(({ maturities }) => names(maturities, maturity)) ??
    missingInAnnex(`a block for ${maturity.ticker}`);
  // A block such as "X F H" runs into the next year, and is named for the year in which it starts.
  const hasWrapped = MONTH_CODES.indexOf(code.charAt(0)) < MONTH_CODES.indexOf(block.maturities[0] ?? '');
  return { id: `${blocks.indexOf(block)} ${exact ? '' : Number(code.slice(1)) - Number(hasWrapped)}`, block };
}

export function inOwnBlock(q: Inquiry, maturities: readonly Maturity[]): Maturity[] {
  return maturities.filter((maturity) => blockOf(q, maturity).id === blockOf(q, q.maturity).id);
}

/** The open maturity that the annex names as this one's key. It may be of another block. */
export function namedKey(q: Inquiry): Maturity | undefined {
  const { id, block } = blockOf(q, q.maturity);
  const named = q.maturities(q.contract.code).filter((maturity) => names([block.key], maturity));
  const isOwnLetter = block.key?.length === 1 && block.maturities.some((code) => code.charAt(0) === block.key);
  return isOwnLetter ? named.find((maturity) => blockOf(q, maturity).id === id) : nearestTo(q, named);
}

function openInterest(q: Inquiry, { ticker }: Maturity): Decimal {
  const fromPrior = q.day.prior.get(ticker)?.open_interest;
  const label =
    q.day.mode.kind !== 'market'
      ? `open interest of ${ticker}, or its earlier volume where the file has none`
      : `prior open_interest ${ticker}`;
  return fromPrior ? q.noted(label, fromPrior) : q.indicator('OPEN_INTEREST', q.yesterday.catalogue.date, ticker);
}

/** The key of one block's pivots: the annex's choice (§4.1 only), or else the most open contracts and then the shortest. */
export function keyAmong(q: Inquiry, candidates: readonly Maturity[]): Maturity | undefined {
  if (candidates.length <= 1) return candidates[0];
  const named = candidates.find(
    (maturity) =>
      familyOf(q.contract).blocks === 'named-keys' && names([blockOf(q, maturity).block.key], maturity),
  );
  return named ?? candidates.toSorted((a, b) => openInterest(q, b).comparedTo(openInterest(q, a)))[0];
}

/** Of every block's key, the nearest. */
export function nearestKey(q: Inquiry, candidates: readonly Maturity[]): Maturity | undefined {
  const blocks = groupBy(candidates, (maturity) => blockOf(q, maturity).id);
  return nearestTo(q, q.catalogue.sorted([...blocks.values()].flatMap((block) => keyAmong(q, block) ?? [])));
}

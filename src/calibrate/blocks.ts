import { groupBy, unique } from '../base/collections.js';
import { count } from '../base/wording.js';
import { addMonths, type Month, monthOf } from '../calendar/date.js';
import { ifAvailable } from '../curves/price-view.js';
import type { Annex, Block } from '../day/annex.js';
import { familyOf } from '../instruments/families.js';
import { maturityCode, MONTH_CODES } from '../instruments/ticker.js';
import { Inquiry } from '../pricing/engine/inquiry.js';
import { Ledger } from '../pricing/engine/ledger.js';
import { inOwnBlock } from '../pricing/steps/harvest.js';
import type { ObservedDay } from './fit.js';
import { gainOf, heldOut } from './holdout.js';
import type { Inference } from './inference.js';
import { type Move, movesOf } from './moves.js';
import { bestPartition, type FittedBlock } from './partition.js';

/** How far past the last listing a block is written, for those that B3 lists next. */
const MONTHS_TO_COME = 12;

const letterOf = (month: Month): string => maturityCode(month).charAt(0);

/** The blocks from `first` on, with each maturity not yet listed in the block of the one before it. */
function withListingsToCome(fitted: readonly FittedBlock[], first: Month): FittedBlock[] {
  const listed = fitted.flatMap(({ months }) => months).sort();
  const letters = new Set(listed.map(letterOf));
  const last = addMonths(listed.at(-1) ?? first, MONTHS_TO_COME);
  const months: Month[] = [];
  for (let month = first; month <= last; month = addMonths(month, 1))
    if (letters.has(letterOf(month))) months.push(month);
  const blocks = groupBy(months, (month) => {
    const before = listed.findLast((each) => each <= month) ?? listed[0] ?? month;
    return fitted.find((block) => block.months.includes(before));
  });
  return [...blocks].map(([block, own]) => ({ months: own, key: own.find((month) => month === block?.key) }));
}

/** One maturity in no block would stop its whole contract, so month letters catch any other. */
function catchAll(starting: readonly Block[]): Block[] {
  const lettered = starting.filter(({ maturities }) => maturities.every((code) => code.length === 1));
  const rest = [...MONTH_CODES].filter((letter) => !lettered.some((block) => block.maturities.includes(letter)));
  return rest.length > 0 ? [...lettered, { maturities: rest }] : lettered;
}

function evidenceOf({ months }: FittedBlock, moves: readonly Move[]): string {
  const untraded = moves.filter(({ isTraded, month }) => !isTraded && months.includes(month));
  const name = `The block from ${maturityCode(months[0] ?? '')}`;
  if (untraded.length === 0) return `${name} had no untraded price.`;
  const leaders = groupBy(
    untraded.flatMap((move) => move.leaders),
    maturityCode,
  );
  const followed = [...leaders]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, 3)
    .map(([code, { length }]) => `${length} moved as ${code}`);
  const alone = untraded.filter((move) => move.leaders.length === 0).length;
  return `${name}: of ${count(untraded.length, 'untraded price')}, ${[...followed, `${alone} as no traded maturity`].join(', ')}.`;
}

function withBlocks(annex: Annex, code: string, blocks: readonly Block[]): Annex {
  const blank = { assumed: true, minExposureSeconds: 0, countCallTrades: false, groups: [] };
  const entry = { ...(annex.parameters.get(code) ?? blank), blocks };
  return { ...annex, parameters: new Map([...annex.parameters, [code, entry]]) };
}

/** Each month's block under the day's annex, named by its first member. Without blocks for all, they share one. */
function labelsOf(day: ObservedDay, code: string, months: readonly Month[]): Map<Month, number> {
  const ledger = new Ledger(day);
  const maturities = months.map((month) => day.catalogue.maturity(code, month));
  return new Map(
    maturities.map((maturity) => {
      const [first] = ifAvailable(() => inOwnBlock(new Inquiry(ledger, maturity), maturities)) ?? [];
      return [maturity.month, first ? maturities.indexOf(first) : 0];
    }),
  );
}

/** A contract's harvest blocks and keys, from a month's published days. */
export function inferBlocks(code: string, starting: Annex, days: readonly ObservedDay[]): Inference {
  const about = { contract: code, path: ['blocks'] };
  const { fitted: seen, unseen } = heldOut(days);
  const moves = seen.map((day) => movesOf(day, code));
  const [first] = days;
  if (!first || !moves.flat().some(({ isTraded, leaders }) => !isTraded && leaders.length > 0))
    return { ...about, evidence: ['Cannot tell: no untraded maturity moved as a traded one did.'] };

  const { catalogue } = first;
  const terms = catalogue.contract(code);
  const namesKeys = terms !== undefined && familyOf(terms).blocks === 'named-keys';
  const months = unique(moves.flat().map(({ month }) => month)).sort();
  const partition = bestPartition(moves, labelsOf({ ...first, annex: starting }, code, months), namesKeys);
  const fitted = withListingsToCome(partition, monthOf(catalogue.date));
  const blocks = [
    ...fitted.map(({ months, key }) => ({ maturities: months.map(maturityCode), key: key && maturityCode(key) })),
    ...catchAll(starting.parameters.get(code)?.blocks ?? []),
  ];
  const changed = withBlocks(starting, code, blocks);
  if (gainOf(seen, code, changed, starting) <= 0)
    return { ...about, evidence: ['No other blocks or keys were found that reproduce more prices.'] };
  // Blocks change through the year, so a tie is no reason to carry them into the next month.
  const gain = gainOf(unseen, code, changed, starting);
  if (gain <= 0)
    return {
      ...about,
      evidence: ['The blocks that fit the earlier days do no better than these on the last days.'],
    };

  return {
    ...about,
    value: blocks.map(({ maturities, key }) => ({ maturities: maturities.join(' '), ...(key && { key }) })),
    evidence: [
      ...fitted.map((block) => evidenceOf(block, moves.flat())),
      `On the last ${count(unseen.length, 'day')}, which were not fitted, they reproduce ${count(gain, 'more price')}.`,
      `Nothing is known past ${maturityCode(months.at(-1) ?? '')}. The blocks of month letters catch any other listing.`,
    ],
  };
}

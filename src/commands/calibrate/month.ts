import { unique } from '../../base/collections.js';
import type { Findings } from '../../base/problems.js';
import { count } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { inferBlocks } from '../../calibrate/blocks.js';
import { type Fit, fitOf, type ObservedDay } from '../../calibrate/fit.js';
import { gainOf, heldOut, WORSE_WHEN_HELD_OUT } from '../../calibrate/holdout.js';
import { type Inference, textOf } from '../../calibrate/inference.js';
import { inferLimits } from '../../calibrate/limits.js';
import { TimesEvidence } from '../../calibrate/times.js';
import type { Background, HistoryDay } from '../../sources/history.js';
import { applied, type Draft, isBorrowed, mayChange, mayChangeTime } from './draft.js';
import { harvestDay } from './harvest-day.js';
import type { MarketMonth } from './market-month.js';
import type { AnnexFit } from './result.js';

/** One contract's prices of one month, reproduced under three annexes. */
export interface Measure extends Pick<AnnexFit, 'contract' | 'basis'> {
  readonly starting: Fit;
  readonly inferred: Fit;
  /** Under the annex inferred for the month before, which saw none of these days. */
  readonly carried?: Fit;
}

export interface FittedMonth {
  readonly draft: Draft;
  readonly measures: readonly Measure[];
}

interface MonthRequest {
  readonly starting: Draft;
  readonly published: readonly HistoryDay[];
  readonly market: MarketMonth;
  readonly background: Background;
  readonly before?: FittedMonth;
}

function described(dates: readonly IsoDate[]): string {
  const first = dates[0];
  const last = dates.at(-1);
  return first === last ? `${first}` : `${count(dates.length, 'day')} from ${first} to ${last}`;
}

const datesOf = (days: readonly ObservedDay[]): IsoDate[] => days.map(({ catalogue }) => catalogue.date);

const codesOf = (days: readonly ObservedDay[]): string[] =>
  unique(days.flatMap(({ maturities }) => maturities.map(({ contract }) => contract.code)));

/** A published time is never changed, but a user should hear that the trades disagree with it. */
function leftAsPublished(inference: Inference, month: string, findings: Findings): Inference {
  const { contract, path, value, evidence } = inference;
  if (value === undefined) return inference;
  const found = `trades point to ${textOf(value)}, but that time is not assumed`;
  findings.warn(
    'annex-contradicted',
    `${contract}'s ${path.join(' ')} in ${month}: ${found}; check it, or mark it assumed to have it fitted`,
    [contract],
  );
  return { contract, path, evidence: [`The ${found}.`, ...evidence] };
}

function withBlocks(draft: Draft, days: readonly ObservedDay[]): Draft {
  const inferences = codesOf(days)
    .filter((code) => mayChange(draft, code))
    .map((code) => inferBlocks(code, draft.annex, days));
  return applied(draft, inferences, described(datesOf(heldOut(days).fitted)));
}

async function withTimes(draft: Draft, market: MarketMonth, findings: Findings): Promise<Draft> {
  const evidence = new TimesEvidence(draft.annex);
  const dates: IsoDate[] = [];
  for await (const day of market.wholeDays(draft)) {
    evidence.add(day);
    dates.push(day.catalogue.date);
  }
  const inferences = evidence
    .infer()
    .filter(({ contract }) => !isBorrowed(draft, contract))
    .map((each) => (mayChangeTime(draft, each) ? each : leftAsPublished(each, draft.raw.month, findings)));
  return applied(draft, inferences, described(dates));
}

function limitsOf(code: string, draft: Draft, days: readonly ObservedDay[]): Inference[] {
  const first = inferLimits(code, draft.annex, draft.annex, days);
  if (first.every(({ value }) => value === undefined)) return first;
  // A group's limits are tried against neighbours that other groups price, so a second round sees those corrected.
  return inferLimits(code, draft.annex, applied(draft, first, described(datesOf(days))).annex, days);
}

/** Limits fitted without the last days must do on those at least as well as the starting ones. */
function provenLimits(code: string, draft: Draft, days: readonly ObservedDay[]): Inference[] {
  const found = limitsOf(code, draft, days);
  if (found.every(({ value }) => value === undefined)) return found;
  const { fitted, unseen } = heldOut(days);
  const trial = applied(draft, limitsOf(code, draft, fitted), described(datesOf(fitted)));
  if (gainOf(unseen, code, trial.annex, draft.annex) >= 0) return found;
  return found.map(({ value, ...kept }) =>
    value === undefined ? kept : { contract: code, path: kept.path, evidence: [WORSE_WHEN_HELD_OUT] },
  );
}

function withLimits(draft: Draft, days: readonly ObservedDay[]): Draft {
  const inferences = codesOf(days)
    .filter((code) => mayChange(draft, code))
    .flatMap((code) => provenLimits(code, draft, days));
  return applied(draft, inferences, described(datesOf(days)));
}

type Fits = ReadonlyMap<string, Fit>;

const fitsOf = (days: readonly ObservedDay[], { annex }: Draft): Fits => fitOf(days, annex, codesOf(days));

function measuresOf(basis: Measure['basis'], starting: Fits, inferred: Fits, carried?: Fits): Measure[] {
  return [...inferred].map(([contract, fit]) => ({
    contract,
    basis,
    starting: starting.get(contract) ?? { ...fit, matched: 0 },
    inferred: fit,
    carried: carried?.get(contract),
  }));
}

/** Blocks first, then times, then limits: each is tried with those before it in place. No later day is read. */
export async function fitMonth(request: MonthRequest, findings: Findings): Promise<FittedMonth> {
  const { starting, published, market, background, before } = request;
  const marketFits = async (draft: Draft): Promise<Fits> => fitsOf(await market.under(draft), draft);
  // Read first as a run would, since the checks of a file's clock need the annex's times.
  const startingFits = await marketFits(starting);
  const harvestDays: ObservedDay[] = [];
  for (const day of published) {
    const own = (await market.under(starting)).find(({ catalogue }) => catalogue.date === day.date);
    const harvest = harvestDay(day, starting.annex, background, own);
    if (harvest) harvestDays.push(harvest);
  }

  const timed = await withTimes(withBlocks(starting, harvestDays), market, findings);
  const draft = withLimits(timed, await market.under(timed));

  const hasMarket = ({ contract }: Measure): boolean =>
    draft.inferences.some((each) => each.contract === contract && each.path[0] !== 'blocks');
  const untradedFits = (of: Draft): Fits => fitsOf(harvestDays, of);
  const measures = [
    ...measuresOf('untraded', untradedFits(starting), untradedFits(draft), before && untradedFits(before.draft)),
    ...measuresOf(
      'market',
      startingFits,
      await marketFits(draft),
      before && (await marketFits(before.draft)),
    ).filter(hasMarket),
  ];
  return { draft, measures };
}

import { type Decimal, mean, shown } from '../../../base/decimal.js';
import { count } from '../../../base/wording.js';
import { around, flatForward } from '../../../curves/interpolation.js';
import { ifAvailable, missing, missingInAnnex } from '../../../curves/price-view.js';
import { preRate } from '../../../curves/rate-curves.js';
import { rateOfUnitPrice } from '../../../curves/unit-price.js';
import type { Informant } from '../../../day/day.js';
import type { Maturity } from '../../../instruments/contract.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { priced, skipped } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { carriedPrevious } from '../../steps/carried-previous.js';
import { betweenChanges, sameChange, signed } from '../../steps/curve-steps.js';
import { marketSteps, WITHIN_OFFERS } from '../../steps/market-steps.js';
import { isNewListing, type Valued } from '../../steps/neighbours.js';
import { expiryAtPar } from '../../steps/reference-steps.js';

/** The Treasury's NTN-Bs mature on 15 May of odd years and 15 August of even ones. */
function hasBond(q: Inquiry, { ticker, month }: Maturity): boolean {
  const isEvenYear = Number(month.slice(0, 4)) % 2 === 0;
  return month.endsWith(isEvenYear ? '-08' : '-05') || q.hasIndicator('NTNB', q.date, ticker);
}

/** §1.8 a: the maturities whose pool of informants is large enough, with their mean casado. */
function pooledCasados(q: Inquiry): (Valued & { informants: number })[] {
  if (q.day.informants.length === 0) {
    q.warn('no-informants', "no informants were supplied, so yesterday's casado was used");
    return [];
  }
  const { minInformants = missingInAnnex('DAP.min_informants'), minInformantVolume = 0 } = q.parameters();
  return q.maturities(q.contract.code).flatMap((maturity) => {
    const pool = q.day.informants.filter(({ ticker }) => ticker === maturity.ticker);
    const volumeOf = ({ volume }: Informant): number =>
      volume ?? (minInformantVolume > 0 ? missing("the informants' volume column") : 0);
    const volume = pool.reduce((total, informant) => total + volumeOf(informant), 0);
    if (pool.length < minInformants || volume < minInformantVolume || maturity.businessDays === 0) return [];
    return [{ ...maturity, value: mean(pool.map(({ casado }) => casado)), informants: pool.length }];
  });
}

function casadoOf(q: Inquiry): { value: Decimal; source: string } {
  const { before, same, after } = around(pooledCasados(q), q.maturity);
  if (same) return { value: same.value, source: `the mean of ${count(same.informants, 'informant')}` };
  if (before && after)
    return {
      value: flatForward(before, after, q.maturity),
      source: `a flat forward between those of ${before.ticker} and ${after.ticker}`,
    };
  const nearest = before ?? after;
  if (nearest) return { value: nearest.value, source: `that of ${nearest.ticker}, the nearest with informants` };
  const value = q.priorOf(q.ticker).minus(q.indicator('NTNB', q.yesterday.catalogue.date, q.ticker));
  return { value, source: "yesterday's DAP less yesterday's NTN-B, as no maturity has enough informants" };
}

const bondPlusCasado: Step = {
  procedure: 'P3',
  rule: '§1.8 NTN-B plus casado',
  bounds: WITHIN_OFFERS,
  apply: (q) => {
    if (!hasBond(q, q.maturity)) return skipped('no NTN-B matures with it');
    const bond = q.indicator('NTNB', q.date, q.ticker);
    const { value, source } = casadoOf(q);
    return priced(bond.plus(value), `NTN-B ${shown(bond)} + casado ${signed(value)}, which is ${source}`, {
      ntnb: bond,
      casado: value,
    });
  },
};

/** Curves manual §3.2: the coupon at the maturity's date, from the inflation implied on each side of it. */
export function couponBetween(q: Inquiry, daps: readonly Maturity[]): { value: Decimal; explanation: string } {
  const { before, same, after } = around(daps, q.maturity);
  if (same) return { value: q.priceOf(same.ticker), explanation: same.ticker };
  if (!before || !after)
    return missing(`a DAP price ${before ? 'after' : 'before'} ${q.ticker}, or an override`, 'price');
  const over = (a: Decimal, b: Decimal): Decimal => a.plus(100).div(b.plus(100)).minus(1).times(100);
  const inflation = (dap: Maturity): Valued => ({ ...dap, value: over(preRate(q, dap), q.priceOf(dap.ticker)) });
  const implied = flatForward(inflation(before), inflation(after), q.maturity);
  const rate = preRate(q, q.maturity);
  const explanation = `(1 + ${shown(rate)}%) / (1 + ${shown(implied)}%) − 1, the inflation being a flat forward between those implied by ${before.ticker} and ${after.ticker}`;
  return { value: over(rate, implied), explanation };
}

const STAND_IN = "B3's fallback for a DAP with no NTN-B of its date is not held";

/** Priced by their market or by their NTN-B. */
const anchorsOf = (q: Inquiry): Maturity[] => q.siblings.filter((dap) => q.isPivot(dap) || hasBond(q, dap));

const hasYesterday = (q: Inquiry, dap: Maturity): boolean =>
  q.hasChange(dap) || q.day.prior.get(dap.ticker)?.carriedPu !== undefined;

/** The rate at which the day's adjustment would be zero. A short one is far from yesterday's when the IPCA is uneven. */
function carriedRate(q: Inquiry, dap: Maturity): Decimal {
  const pu = q.day.prior.get(dap.ticker)?.carriedPu ?? carriedPrevious(q, dap);
  return q.noted(`prior ${dap.ticker} carried to today`, rateOfUnitPrice(dap, pu));
}

const carriedPlusChange: Step = {
  procedure: 'P3',
  rule: '§1.8, stand-in',
  when: (q) => hasYesterday(q, q.maturity) || !q.isNewListing(),
  bounds: WITHIN_OFFERS,
  apply: (q) => {
    const isCarried = ifAvailable(() => carriedRate(q, q.maturity)) !== undefined;
    const curve = { previous: isCarried ? carriedRate : (_: Inquiry, { ticker }: Maturity) => q.priorOf(ticker) };
    const { before, after } = around(
      anchorsOf(q).filter((dap) => hasYesterday(q, dap)),
      q.maturity,
    );
    const nearest =
      before ??
      after ??
      missing(`a DAP priced by its market or its NTN-B, or an override of ${q.ticker}`, 'price');
    const outcome = before && after ? betweenChanges(q, curve, before, after) : sameChange(q, curve, nearest);
    const how = isCarried
      ? "yesterday's carried rate plus its neighbours' change stands in for it"
      : "yesterday's rate plus its neighbours' change stands in for it, uncarried for want of the CDI or the IPCA, which misses by more at short terms";
    q.warn('rule-not-held', `${STAND_IN}; ${how}`);
    return { ...outcome, explanation: `${outcome.explanation}. ${STAND_IN}; ${how}` };
  },
};

/** A new listing has no rate to carry. */
const impliedInflation: Step = {
  procedure: 'P3',
  rule: '§1.8; curves manual §3.2',
  when: isNewListing,
  bounds: WITHIN_OFFERS,
  apply: (q) => {
    const { value, explanation } = couponBetween(q, anchorsOf(q));
    q.warn(
      'rule-not-held',
      `${STAND_IN}; the interpolation used for a new listing misses B3 by whole points at short terms, so consider an override`,
    );
    return priced(value, `${explanation}. B3's own fallback is not held, and this stands in for it`);
  },
};

/** §1.8: DAP. */
export const inflationCoupon: Sequence = () => [
  {
    needs: ['DI1'],
    steps: [expiryAtPar('§1.8'), ...marketSteps('§1.8'), bondPlusCasado, carriedPlusChange, impliedInflation],
  },
];

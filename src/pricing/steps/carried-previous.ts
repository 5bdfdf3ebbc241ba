import { type Decimal, ONE, round, truncate } from '../../base/decimal.js';
import { daysBetween } from '../../calendar/date.js';
import { accrue, compound } from '../../curves/compounding.js';
import { proRataIpca } from '../../curves/inflation.js';
import { previousPtax } from '../../curves/price-view.js';
import { unitPrice } from '../../curves/unit-price.js';
import type { Day } from '../../day/day.js';
import { type Contract, puDecimalsOf } from '../../instruments/contract.js';
import { familyOf } from '../../instruments/families.js';
import type { Inquiry } from '../engine/inquiry.js';

/** B3's carried PUs come back only if each day's interest and the index's ratio are truncated, as well as the whole. */
const factor = (value: Decimal): Decimal => truncate(value, 7);

/** Read from published PUs: simple interest over calendar days, not truncated. A supplied factor wins. */
function foreignFactor(q: Inquiry, overnight: string): Decimal {
  const previous = q.yesterday.catalogue.date;
  return (
    q.optionalIndicator('CORRECTION_FACTOR', q.date, q.contract.code) ??
    accrue(q.indicator(overnight, previous), daysBetween(previous, q.date))
  );
}

/** What carries yesterday's PU to today: the overnight interest, net of the dollar or of inflation. */
export function correctionFactor(q: Inquiry): Decimal {
  const family = familyOf(q.contract);
  if (q.contract.carriedBy) return foreignFactor(q, q.contract.carriedBy);
  const previous = q.yesterday.catalogue.date;
  const overnight = family.overnight ?? (q.contract.underlying === 'OC1' ? 'SELIC' : 'CDI');
  const days = q.catalogue.calendars.business.between(previous, q.date);
  const interest = days.reduce((total, day) => total.times(factor(compound(q.indicator(overnight, day), 1))), ONE);
  const indexation =
    family.indexedTo === 'dollar'
      ? previousPtax(q).div(previousPtax(q.yesterday))
      : family.indexedTo === 'inflation'
        ? proRataIpca(q, q.date).div(proRataIpca(q, previous))
        : ONE;
  return factor(interest.div(factor(indexation)));
}

/** §3.9.3: a stock future's previous price on its share's ex-date. */
export function afterEvent({ events }: Day, { code, decimals }: Contract, previous: Decimal): Decimal {
  const event = events.find(({ contract }) => contract === code);
  return event ? round(previous.minus(event.cash ?? 0).div(event.factor ?? 1), decimals) : previous;
}

/** Yesterday's price as today's adjustment sees it: a PU carried by a day, or a stock future after its event. */
export function carriedPrevious(q: Inquiry, { ticker, contract, month } = q.maturity): Decimal {
  const previous = q.priorOf(ticker);
  const pu =
    q.day.prior.get(ticker)?.pu ?? unitPrice(q.yesterday.catalogue.maturity(contract.code, month), previous);
  return pu ? round(pu.times(correctionFactor(q)), puDecimalsOf(contract)) : afterEvent(q.day, contract, previous);
}

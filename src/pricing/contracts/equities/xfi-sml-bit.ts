import { type Decimal, mean, shown } from '../../../base/decimal.js';
import type { Inquiry } from '../../engine/inquiry.js';
import { type Outcome, priced, skipped } from '../../engine/outcome.js';
import type { Sequence, Step } from '../../engine/step.js';
import { marketSteps, WITHIN_OFFERS } from '../../steps/market-steps.js';
import { interpolatedListing, isOldListing, pivots, repeatedListing, withChange } from '../../steps/neighbours.js';
import { expiryStep, settlementIndexStep, underlyingOf } from '../../steps/reference-steps.js';

function scaled(q: Inquiry, ratio: Decimal, source: string): Outcome {
  const previous = q.priorOf(q.ticker);
  return priced(previous.times(ratio), `yesterday's ${shown(previous)} × ${shown(ratio)}, ${source}`, {
    previous,
    ratio,
  });
}

const ratioOfPivots: Step['apply'] = (q) => {
  const priceable = withChange(q, pivots(q)).map(({ ticker }) => ticker);
  if (priceable.length === 0) return skipped('no maturity was priced by P1 or P2');
  const ratio = mean(priceable.map((ticker) => q.priceOf(ticker).div(q.priorOf(ticker))));
  return scaled(q, ratio, `the mean ratio to yesterday of ${priceable.join(', ')}`);
};

const ratioOfIndex: Step['apply'] = (q) => {
  const index = underlyingOf(q);
  const [today, yesterday] = [
    q.indicator('CLOSE', q.date, index),
    q.indicator('CLOSE', q.yesterday.catalogue.date, index),
  ];
  return scaled(
    q,
    today.div(yesterday),
    `which is ${index}'s close over yesterday's (${shown(today)} / ${shown(yesterday)})`,
  );
};

const dollarReference: Step['apply'] = (q) => {
  const [reference, dollar] = [q.indicator('FOREIGN_SETTLEMENT', q.date, q.ticker), q.indicator('USD_B3', q.date)];
  return priced(
    reference.times(dollar),
    `the reference price in dollars, ${shown(reference)}, × B3's one-day dollar, ${shown(dollar)}`,
  );
};

/** §3.12, §3.13 and §6.1: XFI, SML and BIT. */
export const indexRatio: Sequence = ({ contract: { section, finalPrice } }) => {
  const rule = `${section}.1`;
  return [
    {
      steps: [
        finalPrice === 'dollar-reference'
          ? expiryStep(`${section}.2`, dollarReference)
          : settlementIndexStep(`${section}.2`),
        ...marketSteps(rule),
        { procedure: 'P3.1', rule, when: isOldListing, bounds: WITHIN_OFFERS, apply: ratioOfPivots },
        { procedure: 'P3.2', rule, when: isOldListing, bounds: WITHIN_OFFERS, apply: ratioOfIndex },
        interpolatedListing('P4.1', rule),
        repeatedListing('P4.2', rule),
      ],
    },
  ];
};

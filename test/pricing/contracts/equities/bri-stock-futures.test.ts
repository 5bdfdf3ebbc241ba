import { describe, expect, it } from 'vitest';
import { BEFORE, DAY, FLAT } from '../../../support/examples.js';
import { pricesOf, settleDay } from '../../../support/harness.js';

describe('BRI and stock futures', () => {
  const weights = (second) =>
    `${DAY},CLOSE,21000.9,IBRX50 | ${DAY},INDEX_WEIGHT,70,A | ${DAY},INDEX_WEIGHT,${second},B | ${DAY},LENDING_RATE_3D,2,A | ${DAY},LENDING_RATE_3D,1,B`;

  it('carry the truncated close at half the weighted lending rate', async () => {
    expect(
      (await pricesOf(DAY, { given: FLAT.given, prior: 'BRIJ25,21000', indicators: weights(30) })).BRIJ25,
    ).toBe('21402 PARITY');
  });

  it('refuse a portfolio that does not add up', async () => {
    expect(
      (await pricesOf(DAY, { given: FLAT.given, prior: 'BRIJ25,21000', indicators: weights(20) })).BRIJ25,
    ).toBe('UNPRICED');
  });

  const stock = (files) =>
    settleDay(DAY, {
      given: FLAT.given,
      indicators: `${DAY},CLOSE,37.50,PETR4 | ${DAY},LENDING_RATE,0.5,PETR4`,
      ...files,
    });

  it('carry a share at its lending rate', async () => {
    expect((await stock({ prior: 'PETRPH25,38' })).row('PETRPH25')).toMatchObject({
      settlement: '38.11',
      adjustment_brl: '0.11',
    });
  });

  it('adjust the previous price for a dividend, a split and a rename', async () => {
    const { row } = await stock({
      prior: 'OLDNPH25,78',
      events: `date,contract,cash,factor,renamed_from | ${DAY},PETRP,1,2,OLDNP | ${BEFORE},PETRP,9,,`,
    });
    expect(row('PETRPH25')).toMatchObject({
      previous: '78.00',
      previous_carried: '38.50',
      adjustment_brl: '-0.39',
    });
  });

  it('expire at the close', async () => {
    expect(
      (await pricesOf('2025-02-21', { prior: 'PETRPG25,38', indicators: '2025-02-21,CLOSE,38.39,PETR4' }))
        .PETRPG25,
    ).toBe('38.39 EXPIRY');
  });
});

import { describe, expect, it } from 'vitest';
import { BEFORE, chain, DAY } from '../../../support/examples.js';
import { pricesOf, settleDay } from '../../../support/harness.js';

describe('DDI and DOL', () => {
  it('follow by parity, interpolating for a dollar with no DI1 or DDI of its date', async () => {
    const { prices, row } = await settleDay(DAY, chain);
    expect(prices).toMatchObject({
      DDIH25: '8.252 PARITY',
      DDIK25: '6.463 PARITY',
      DOLJ25: '5879.709 PARITY',
      DOLK25: '5913.929 PARITY',
      WDOK25: '5913.929 MIRROR',
    });
    expect(row('DDIK25').pu).toBe('98444.73');
  });

  it('leave only the dependants of a missing input unpriced, and name it', async () => {
    const { audit } = await settleDay(DAY, { ...chain, indicators: undefined });
    const unpriced = audit.filter(({ procedure }) => procedure === 'UNPRICED');
    expect(unpriced.map(({ ticker }) => ticker)).toEqual(['DDIH25', 'DDIK25', 'DOLJ25', 'DOLK25', 'WDOK25']);
    expect(new Set(unpriced.flatMap(({ missing }) => missing))).toEqual(new Set([`PTAX of ${BEFORE}`]));
  });

  it('carry an override down the chain', async () => {
    const overridden = {
      ...chain,
      given: chain.given.replace('5847.377', '5900'),
      overrides: 'DOLH25,5847.377,outlier,desk',
    };
    expect((await pricesOf(DAY, overridden)).WDOK25).toBe('5913.929 MIRROR');
  });

  it('are settled for --only, with what they depend on and no more', async () => {
    const prices = await pricesOf(DAY, chain, { only: ['ddi'] });
    expect(Object.keys(prices)).toEqual(chain.instruments.split(' | ').slice(0, -1));
  });

  it('warn of a given price that a formula outranks', async () => {
    const { prices, codes } = await settleDay(DAY, { ...chain, given: `${chain.given} | DOLK25,5900` });
    expect([prices.DOLK25, codes]).toEqual(['5913.929 PARITY', ['no-prior', 'given-unused']]);
  });
});

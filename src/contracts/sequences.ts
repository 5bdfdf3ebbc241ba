import type { Sequence } from '../engine/step.js';
import type { Contract, FamilyName } from '../instruments/contract.js';
import { arabica } from './arabica.js';
import { ibrx, stock } from './carried-spot.js';
import { cattle } from './cattle.js';
import { couponFra } from './coupon-fra.js';
import { crossListed, foreignSettled, treasury } from './cross-listed.js';
import { dollarPair, realPair, yuan } from './currencies.js';
import { dollar, mirror } from './dollar.js';
import { currencySwap, dollarCoupon } from './dollar-coupon.js';
import { ibovespa } from './ibovespa.js';
import { indexRatio } from './index-ratio.js';
import { inflationCoupon, inflationIndex } from './inflation.js';
import { interbankRate } from './interbank-rate.js';
import { ethanol, keyMaturity } from './key-maturity.js';
import { selicFra, selicRate } from './selic-twins.js';
import { soyFob } from './soy-fob.js';
import { callPriced, sugar } from './sugar.js';

const SEQUENCES: Readonly<Record<FamilyName, Sequence>> = {
  'interbank-rate': interbankRate,
  'selic-rate': selicRate,
  'coupon-fra': couponFra,
  'selic-fra': selicFra,
  'dollar-coupon': dollarCoupon,
  'currency-swap': currencySwap,
  'inflation-coupon': inflationCoupon,
  'inflation-index': inflationIndex,
  dollar,
  mirror,
  'dollar-pair': dollarPair,
  'real-pair': realPair,
  yuan,
  ibovespa,
  ibrx,
  'cross-listed': crossListed,
  'foreign-settlement': foreignSettled,
  stock,
  'index-ratio': indexRatio,
  cattle,
  arabica,
  ethanol,
  'key-maturity': keyMaturity,
  'soy-fob': soyFob,
  sugar,
  'call-priced': callPriced,
  treasury,
};

export function sequenceOf({ family }: Contract): Sequence {
  return SEQUENCES[family];
}

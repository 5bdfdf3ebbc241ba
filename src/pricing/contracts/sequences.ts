import type { Contract } from '../../instruments/contract.js';
import type { FamilyName } from '../../instruments/families.js';
import type { Sequence } from '../engine/step.js';
import { sugar } from './commodities/acf.js';
import { cattle } from './commodities/bgi.js';
import { keyMaturity } from './commodities/ccm-cnl.js';
import { ethanol } from './commodities/eth.js';
import { arabica } from './commodities/icf.js';
import { callPriced } from './commodities/sfi-etn-ctm-cop-crv.js';
import { soyFob } from './commodities/soy.js';
import { yuan } from './currencies/cny.js';
import { dollar } from './currencies/dol.js';
import { dollarPair } from './currencies/dollar-pairs.js';
import { realPair } from './currencies/real-pairs.js';
import { currencySwap } from './currencies/scs.js';
import { ibrx } from './equities/bri.js';
import { ibovespa } from './equities/ind.js';
import { crossListed } from './equities/isp-imv-ink-dax-esx.js';
import { stock } from './equities/stock-futures.js';
import { indexRatio } from './equities/xfi-sml-bit.js';
import { foreignSettled } from './jse-hsi-mix-sjc-wti.js';
import { inflationCoupon } from './rates/dap.js';
import { dollarCoupon } from './rates/ddi-dco.js';
import { interbankRate } from './rates/di1.js';
import { couponFra } from './rates/frc.js';
import { selicFra } from './rates/fro.js';
import { inflationIndex } from './rates/iap.js';
import { selicRate } from './rates/oc1.js';
import { treasury } from './rates/t10.js';
import { unruled } from './unruled.js';
import { mirror } from './wdo-win-wsp.js';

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
  unruled,
};

export function sequenceOf({ family }: Contract): Sequence {
  return SEQUENCES[family];
}

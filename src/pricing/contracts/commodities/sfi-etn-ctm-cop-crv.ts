import type { Sequence } from '../../engine/step.js';
import { CRITERIA } from '../../steps/farm-steps.js';
import { marketSteps } from '../../steps/market-steps.js';
import { arbitration, finalSettlementIfSupplied } from '../../steps/reference-steps.js';

/** July 2017 criteria: SFI, ETN and the corn basis contracts have the call, and after it only B3's judgement. */
export const callPriced: Sequence = () => [
  {
    steps: [finalSettlementIfSupplied('contract specification'), ...marketSteps(CRITERIA), arbitration(CRITERIA)],
  },
];

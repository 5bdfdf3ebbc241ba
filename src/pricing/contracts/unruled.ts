import { missing } from '../../curves/price-view.js';
import type { Sequence } from '../engine/step.js';

/** GLD and the others that B3 has listed since version 50. Their terms are known and their rule is not. */
export const unruled: Sequence = ({ contract: { code } }) => [
  {
    steps: [
      {
        procedure: 'GIVEN',
        rule: 'no rule is held',
        observes: 'outside',
        apply: () => missing(`a given price, an override, or a sequence for ${code} in the annex`),
      },
    ],
  },
];

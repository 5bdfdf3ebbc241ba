import type { Warning } from '../base/problems.js';

/** A standing condition that the desk knows of. With no contract, it holds for all. */
export interface Acceptance {
  readonly code: string;
  readonly contract?: string;
  readonly reason?: string;
}

/** A warning is accepted only if it is so for every contract that it concerns. */
export function withAcceptance(warnings: readonly Warning[], accepted: readonly Acceptance[]): Warning[] {
  return warnings.map((warning) => {
    const covered = accepted.filter(({ code }) => code === warning.code).map(({ contract }) => contract);
    const { contracts = [] } = warning;
    const isAccepted =
      covered.includes(undefined) || (contracts.length > 0 && contracts.every((code) => covered.includes(code)));
    return isAccepted ? { ...warning, accepted: true } : warning;
  });
}

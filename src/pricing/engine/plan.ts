import type { Maturity } from '../../instruments/contract.js';
import { type Edition, editionOn } from '../../rules/editions.js';
import type { Ledger } from './ledger.js';
import type { SequenceOf, Stage } from './step.js';

export interface PlannedStage {
  readonly stage: Stage;
  readonly edition: Edition;
  readonly maturities: readonly Maturity[];
}

function stagesOf(ledger: Ledger, code: string, sequenceOf: SequenceOf): PlannedStage[] {
  const maturities = ledger.maturities(code);
  const contract = maturities[0]?.contract;
  if (!contract) return [];
  const { catalogue } = ledger.day;
  const edition = editionOn(catalogue.date, contract);
  const stages = sequenceOf(contract)({ contract, rules: edition.rules, catalogue, maturities });
  const stageOf = (maturity: Maturity): Stage | undefined =>
    stages.find(({ covers }) => covers?.(maturity) ?? true);
  return stages.map((stage) => ({
    stage,
    edition,
    maturities: maturities.filter((each) => stageOf(each) === stage),
  }));
}

/** The stages of these contracts and of all they depend on, each after those it needs. */
export function plan(ledger: Ledger, codes: readonly string[], sequenceOf: SequenceOf): PlannedStage[] {
  const byContract = new Map<string, PlannedStage[]>();
  const ordered = new Set<PlannedStage>();
  const entered = new Set<PlannedStage>();

  const visit = (need: string): void => {
    const [code = need, lastStage] = need.split('/');
    if (!byContract.has(code)) byContract.set(code, stagesOf(ledger, code, sequenceOf));
    for (const planned of byContract.get(code) ?? []) {
      if (!ordered.has(planned)) {
        if (entered.has(planned)) throw new Error(`the stages of ${code} need each other`);
        entered.add(planned);
        if (planned.maturities.length > 0) planned.stage.needs?.forEach(visit);
        ordered.add(planned);
      }
      if (lastStage !== undefined && planned.stage.name === lastStage) return;
    }
  };

  codes.forEach(visit);
  // A contract that was needed in part is settled whole: its output is tomorrow's list of maturities.
  for (const code of byContract.keys()) visit(code);
  return [...ordered];
}

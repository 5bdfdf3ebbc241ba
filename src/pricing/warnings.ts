import { groupBy, unique } from '../base/collections.js';
import { shown } from '../base/decimal.js';
import type { Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { Day } from '../day/day.js';
import { formatPrice } from '../instruments/contract.js';
import { codeOf } from '../instruments/ticker.js';
import { GIVEN, type Settlement } from './engine/settlement.js';
import { largeMoves } from './large-moves.js';

function unusedGiven(day: Day, { maturity, price, procedure, override }: Settlement): Warning[] {
  const { ticker, contract } = maturity;
  const given = day.given.get(ticker);
  if (!price || !given || procedure === GIVEN.procedure || override || given.eq(price)) return [];
  const message = `${ticker} is given as ${shown(given)}, but ${procedure} sets it at ${formatPrice(contract, price)}; to impose a price, use overrides`;
  return [{ code: 'given-unused', message, contracts: [contract.code], tickers: [ticker] }];
}

function contractsOf(settlements: readonly Settlement[]): string[] {
  return unique(settlements.map(({ maturity }) => maturity.contract.code));
}

/** A message that many maturities share is said once. */
function raisedBySteps(settlements: readonly Settlement[]): Warning[] {
  const raised = settlements.flatMap((settlement) =>
    [...settlement.warnings].map(([message, code]) => ({ message, code, settlement })),
  );
  return [...groupBy(raised, ({ message }) => message)].flatMap(([message, same]) => {
    const concerned = same.map(({ settlement }) => settlement);
    const tickers = concerned.map(({ maturity }) => maturity.ticker);
    return same.slice(0, 1).map(({ code }) => ({
      code,
      message: `${listed(tickers)}: ${message}`,
      contracts: contractsOf(concerned),
      tickers,
    }));
  });
}

const UNPUBLISHED = {
  assumed: { code: 'assumed-annex', remark: "are assumed; pass B3's annex for the month with --params" },
  inferred: { code: 'inferred-annex', remark: "are inferred from published prices, and may not be B3's own" },
};

function unpublishedAnnex(settlements: readonly Settlement[], kind: keyof typeof UNPUBLISHED): Warning[] {
  const concerned = settlements.filter((settlement) => settlement[kind].size > 0);
  const entries = unique(concerned.flatMap((settlement) => [...settlement[kind]]));
  const { code, remark } = UNPUBLISHED[kind];
  const message = `the annex values used for ${entries.join(', ')} ${remark}`;
  return entries.length > 0 ? [{ code, message, contracts: contractsOf(concerned) }] : [];
}

function rulesNotHeld(settlements: readonly Settlement[]): Warning[] {
  const contracts = contractsOf(
    settlements.filter(({ edition, procedure }) => !edition.held && procedure !== GIVEN.procedure),
  );
  const message = `${listed(contracts)}: the rule in force on this date is not held, and the nearest one was used`;
  return contracts.length > 0 ? [{ code: 'rule-not-held', message, contracts }] : [];
}

/** Its untraded maturities would drop out, and nothing would hold its prices against yesterday's. */
function absentFromPrior({ prior }: Day, settlements: readonly Settlement[]): Warning[] {
  const known = new Set([...prior.keys()].map(codeOf));
  const contracts = known.size > 0 ? contractsOf(settlements).filter((code) => !known.has(code)) : [];
  const message = `the prior has no row of ${listed(contracts)}; unless all its maturities are new, complete the prior`;
  return contracts.length > 0 ? [{ code: 'no-prior', message, contracts }] : [];
}

/** What a person should know about a day's prices. */
export function warningsOf(day: Day, settlements: readonly Settlement[]): Warning[] {
  return [
    ...raisedBySteps(settlements),
    ...absentFromPrior(day, settlements),
    ...largeMoves(day, settlements),
    ...settlements.flatMap((settlement) => unusedGiven(day, settlement)),
    ...unpublishedAnnex(settlements, 'assumed'),
    ...unpublishedAnnex(settlements, 'inferred'),
    ...rulesNotHeld(settlements),
  ];
}

import { ensure, unique } from '../base/collections.js';
import { shown } from '../base/decimal.js';
import type { Warning } from '../base/problems.js';
import { listed } from '../base/wording.js';
import type { Day } from '../day/day.js';
import { formatPrice } from '../instruments/contract.js';
import { GIVEN, type Settlement } from './engine/settlement.js';
import { largeMoves } from './large-moves.js';

function unusedGiven(day: Day, { maturity, price, procedure, override }: Settlement): Warning[] {
  const { ticker, contract } = maturity;
  const given = day.given.get(ticker);
  if (!price || !given || procedure === GIVEN.procedure || override || given.eq(price)) return [];
  const message = `${ticker} is given as ${shown(given)}, but ${procedure} sets it at ${formatPrice(contract, price)}; to impose a price, use overrides`;
  return [{ code: 'given-unused', message }];
}

/** What a person should know about a day's prices. A message that many maturities share is said once. */
export function warningsOf(day: Day, settlements: readonly Settlement[]): Warning[] {
  const shared = new Map<string, { code: string; tickers: string[] }>();
  for (const { maturity, warnings } of settlements) {
    for (const [message, code] of warnings)
      ensure(shared, message, () => ({ code, tickers: [] })).tickers.push(maturity.ticker);
  }
  const warnings = [...shared].map(([message, { code, tickers }]) => ({
    code,
    message: `${listed(tickers)}: ${message}`,
  }));
  warnings.push(
    ...largeMoves(day, settlements),
    ...settlements.flatMap((settlement) => unusedGiven(day, settlement)),
  );

  const assumed = unique(settlements.flatMap((settlement) => [...settlement.assumed]));
  if (assumed.length > 0) {
    const message = `the annex values used for ${assumed.join(', ')} are assumed; pass B3's annex for the month with --params`;
    warnings.push({ code: 'assumed-annex', message });
  }
  const computed = settlements.filter(({ edition, procedure }) => !edition.held && procedure !== GIVEN.procedure);
  if (computed.length > 0) {
    const codes = unique(computed.map(({ maturity }) => maturity.contract.code));
    warnings.push({
      code: 'rule-not-held',
      message: `${listed(codes)}: the rule in force on this date is not held, and the nearest one was used`,
    });
  }
  return warnings;
}

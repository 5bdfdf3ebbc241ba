export { check, type CheckResult, type NeededIndicator } from './jobs/check.js';
export type { StoredRunOptions } from './jobs/common.js';
export { diff, type DiffOptions, type DiffResult, type PriceChange } from './jobs/diff.js';
export { explain, type ExplainOptions, type Explanation } from './jobs/explain.js';
export type { DayOptions } from './jobs/open-day.js';
export { reconcile, type ReconcileOptions } from './jobs/reconcile.js';
export type { Reconciliation } from './jobs/reconciliation.js';
export { replay, type ReplayOptions } from './jobs/replay.js';
export { run, type RunOptions, type RunResult } from './jobs/run.js';
export { verify, type VerifyResult } from './jobs/verify.js';
export type { AuditEntry, AuditStep } from './outputs/audit.js';
export type { SettlementRow } from './outputs/settlements.js';
export { InputError, type Problem, type Warning } from './problems.js';
export type { ReconciliationRow } from './reconcile/compare.js';
export { optionPremiums, type PremiumOptions } from './jobs/premiums.js';
export type { Listing } from './jobs/price-sheet.js';
export {
  forwardTunnels,
  type ForwardTunnelOptions,
  futuresTunnels,
  type FuturesTunnelOptions,
  optionTunnels,
  type OptionTunnelOptions,
} from './jobs/tunnels.js';

export { check, type CheckResult, type NeededIndicator } from './commands/check.js';
export type { StoredRunOptions } from './inputs/options.js';
export { diff, type DiffOptions, type DiffResult, type PriceChange } from './commands/diff.js';
export { explain, type ExplainOptions, type Explanation } from './commands/explain/explain.js';
export type { ExplainedTrade } from './commands/explain/trades.js';
export type { DayOptions } from './sources/folder.js';
export { reconcile, type ReconcileOptions } from './commands/reconcile.js';
export type { Reconciliation } from './desk/reconciliation.js';
export { replay, type ReplayOptions } from './commands/replay/replay.js';
export { run, type RunOptions } from './commands/run/run.js';
export type { RunResult, SettleResult } from './outputs/result.js';
export { settle, type SettleOptions } from './commands/settle.js';
export type { AnnexInMemory, InputContent, InputInMemory, InputRow } from './sources/memory.js';
export {
  businessDays,
  type BusinessDaysOptions,
  expiry,
  puToRate,
  rateToPu,
  type TickerOptions,
} from './commands/conventions.js';
export {
  verify,
  verifyAll,
  type VerifyAllOptions,
  type VerifyAllResult,
  type VerifyResult,
} from './commands/verify.js';
export type { AuditEntry, AuditStep } from './pricing/audit.js';
export type { SettlementRow } from './outputs/settlements.js';
export { InputError, type Problem, type Warning } from './base/problems.js';
export type { ReconciliationRow } from './reconcile/compare.js';
export { optionPremiums, type PremiumOptions } from './commands/options/premiums.js';
export { type FitOptions, fitSurface } from './commands/options/fit.js';
export type { Listing } from './outputs/listing.js';
export { forwardTunnels, type ForwardTunnelOptions } from './commands/tunnels/forward.js';
export { futuresTunnels, type FuturesTunnelOptions } from './commands/tunnels/futures.js';
export { optionTunnels, type OptionTunnelOptions } from './commands/tunnels/options.js';
export { init, type InitOptions, type InitResult } from './commands/init/init.js';
export { nightly } from './commands/nightly.js';
export type { NightlyDay, NightlyOptions, NightlyResult } from './nightly/options.js';
export { type Failure, failsOn } from './reconcile/failure.js';
export { type FetchedSeries, type FetchOptions, type FetchResult, fetchSeries } from './commands/fetch/fetch.js';
export { exportRun, type ExportFormat, type ExportOptions, type ExportResult } from './commands/export/export.js';
export type { Move } from './desk/moves.js';
export { override, type OverrideOptions } from './commands/override.js';
export type { OverrideResult } from './desk/decide.js';
export { approve, type ApproveOptions, type ApproveResult } from './commands/approve.js';
export type { Proposal } from './store/proposals.js';
export { type DayStatus, status, type StatusOptions, type StatusResult } from './commands/status.js';
export { calibrate, type CalibrateOptions } from './commands/calibrate/calibrate.js';
export type { AnnexFit, CalibratedMonth, Calibration } from './commands/calibrate/result.js';
export type { Inference } from './calibrate/inference.js';
export {
  adjustments,
  type AdjustmentsOptions,
  type AdjustmentsResult,
} from './commands/adjustments/adjustments.js';
export type { AccountTotal, AdjustmentRow, Unadjusted } from './commands/adjustments/book.js';
export { whatif, type WhatifOptions, type WhatifResult, type WhatifRow } from './commands/whatif/whatif.js';
export { history, type HistoryRow, type MaturityHistoryOptions } from './commands/history.js';

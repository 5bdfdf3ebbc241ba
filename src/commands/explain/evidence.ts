import { loadDay } from '../../assembly/load-day.js';
import { settleDay, type SettledDay } from '../../assembly/settle-day.js';
import { refuse, unlessRefused } from '../../base/problems.js';
import { readingOf } from '../../inputs/options.js';
import type { CancelledRow, Reading } from '../../inputs/reading.js';
import type { AuditEntry } from '../../pricing/audit.js';
import { settleStored, withOriginals } from '../../sources/stored-run.js';
import type { Run } from '../../store/run.js';
import { offerLines } from './offers.js';
import { type ExplainedTrade, tradeLines, tradesBehind } from './trades.js';

const FROM_THE_COPY =
  "The original trades are gone or have changed, so this list is from the run's copy, which holds no cancelled trade.";

/** A run keeps only the trades that its steps read, so the others are in the original files alone. */
async function settleFromOriginals(
  run: Run,
  only: readonly string[],
  cancelled: CancelledRow[],
): Promise<SettledDay> {
  const reading: Reading = { ...readingOf({}), onCancelledRow: (row) => void cancelled.push(row) };
  return settleDay(await loadDay({ ...(await withOriginals(run, ['trades'])), only }, reading));
}

/** The trades and offers behind a stored price. The audit does not list them, so the contract is settled again. */
export async function evidenceFor(
  entry: AuditEntry,
  run: Run,
): Promise<{ trades: ExplainedTrade[]; lines: string[] }> {
  const only = [entry.contract];
  const cancelled: CancelledRow[] = [];
  const whole = await unlessRefused(settleFromOriginals(run, only, cancelled));
  const { day, priced, audit } =
    whole ?? (await settleStored(run, settleDay, (sources) => ({ ...sources, only })));
  const again = audit.find(({ ticker }) => ticker === entry.ticker);
  const settlement = priced.settlements.find(({ maturity }) => maturity.ticker === entry.ticker);
  if (!settlement || again?.settlement !== entry.settlement || again?.procedure !== entry.procedure)
    refuse(
      `this version prices ${entry.ticker} otherwise than ${run.name} did, so it cannot tell which trades were behind that price; verify lists the differences`,
    );
  const trades = tradesBehind(settlement, day, whole ? cancelled : []);
  const note = whole || settlement.tradesRead.length === 0 ? [] : ['', FROM_THE_COPY];
  return { trades, lines: [...tradeLines(trades, settlement), ...offerLines(settlement, day), ...note] };
}

// A provisional price is firm when nothing still to come can change it. Where in doubt, it is not.
import type { SettledDay } from '../../assembly/settle-day.js';
import { ensure } from '../../base/collections.js';
import type { IsoDate } from '../../calendar/date.js';
import { clock, type Period, type Time } from '../../calendar/time.js';
import { parametersOn } from '../../day/annex.js';
import { CALL_OVERRUN, DOLLAR_WINDOW } from '../../day/closing-times.js';
import type { Day } from '../../day/day.js';
import { type Watchlist, watchlistOf } from '../../day/watchlist.js';
import { familyOf } from '../../instruments/families.js';
import { codeOf, parseRoll } from '../../instruments/ticker.js';
import type { Settlement } from '../../pricing/engine/settlement.js';

/** No session has gone on so late. It closes a market that is read all day, or whose times the annex lacks. */
const END_OF_TRADING = clock(19, 0);

/** Tried before any market is read. */
const BEFORE_THE_MARKET = ['EXPIRY', 'CDI', 'FIXING', 'GIVEN'];

/** A desk states these or does not. They are not awaited, as a publisher's figures are. */
const STATED = ['CARRY', 'FOREIGN_HOLIDAY'];

/** The warnings that say that a file is late. */
const LATE_FILE = ['no-informants', 'trades-end-early'];

/** When the window and call of an annex entry are over. A call that has not struck may have been extended. */
function closeOf(day: Day, code: string, kind: 'window' | 'call', hasStruck: boolean, fixedWindow?: Period): Time {
  const { window = fixedWindow, call } = parametersOn(day.annex, code, day.catalogue.date) ?? {};
  if (!(kind === 'call' ? call : window)) return END_OF_TRADING;
  return Math.max(window?.end ?? 0, call ? call.end + (hasStruck ? 0 : CALL_OVERRUN) : 0);
}

/**
 * When the last market closes that can change how a maturity is priced. A pivot needs only its own. Any other needs
 * those of its whole contract, since a neighbour may yet become its pivot.
 */
function lastClose({ day, priced }: SettledDay, watched: Watchlist['periods'], settlement: Settlement): Time {
  const { maturity, procedure, attempts, isPivot, tradesRead, selections } = settlement;
  const { code, roll, trades = 'window' } = maturity.contract;
  const { readsWholeDay, frontWindow, hasRollCall } = familyOf(maturity.contract);
  if (BEFORE_THE_MARKET.includes(procedure) && attempts[0]?.outcome === 'priced') return 0;

  const struck = tradesRead.filter(({ counted }) => counted.length > 0).map(({ ticker }) => ticker);
  const isOwn = (ticker: string): boolean => [code, roll].includes(parseRoll(ticker)?.code ?? codeOf(ticker));
  const closes = selections
    .filter(({ ticker }) => !isOwn(ticker))
    .map(({ period }) => Math.min(period.end, END_OF_TRADING));
  // Only a front that its own market priced is free of the rolls.
  const front = priced.ledger.maturities(code).find(({ expiry }) => expiry > day.catalogue.date);
  const readsRolls = hasRollCall && !(isPivot && maturity.ticker === front?.ticker);
  if (watched.has(code)) {
    const hasStruck = isPivot === true && !readsRolls && struck.includes(maturity.ticker);
    closes.push(closeOf(day, code, trades, hasStruck, frontWindow === 'dollar' ? DOLLAR_WINDOW : undefined));
  }
  // IND reads one roll for each maturity. The other contracts read several, of which one may be yet to strike.
  if (roll && readsRolls)
    closes.push(closeOf(day, roll, 'call', frontWindow !== undefined && struck.some(parseRoll)));
  if (readsWholeDay === 'rolls' && !isPivot) closes.push(END_OF_TRADING);
  return Math.max(0, ...closes);
}

function awaitsInput({ missing, absentIndicators, warnings }: Settlement, today: IsoDate): boolean {
  return (
    Boolean(missing?.length) ||
    absentIndicators.some(({ name, date }) => date === today && !STATED.includes(name)) ||
    [...warnings.values()].some((code) => LATE_FILE.includes(code))
  );
}

/** The maturities whose prices are firm, if the market data is whole up to `knownUntil`. */
export function firmTickers(settled: SettledDay, knownUntil: Time): Set<string> {
  const { catalogue, annex } = settled.day;
  const { periods } = watchlistOf(catalogue, annex);
  const byTicker = new Map(settled.priced.settlements.map((each) => [each.maturity.ticker, each]));
  const found = new Map<string, boolean>();
  const isFirm = (ticker: string): boolean => {
    const settlement = byTicker.get(ticker);
    if (!settlement?.price) return false;
    return ensure(
      found,
      ticker,
      () =>
        settlement.override !== undefined ||
        (lastClose(settled, periods, settlement) <= knownUntil &&
          !awaitsInput(settlement, catalogue.date) &&
          [...settlement.dependsOn.keys()].every((other) => other === ticker || isFirm(other))),
    );
  };
  return new Set([...byTicker.keys()].filter(isFirm));
}

import { join } from 'node:path';
import { loadDay } from '../../assembly/load-day.js';
import type { SettledDay } from '../../assembly/settle-day.js';
import type { DaySources } from '../../assembly/sources.js';
import { refuse, unlessRefused, type Warning } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { formatTime, type Time } from '../../calendar/time.js';
import type { Tape } from '../../day/tape.js';
import { settleApproved } from '../../desk/settle-folder.js';
import type { Source } from '../../inputs/files/source.js';
import type { Reading } from '../../inputs/reading.js';
import { inSaoPaulo, parseMoment } from '../../inputs/table/moments.js';
import { toJsonLines } from '../../outputs/audit.js';
import { type CsvStyle, toCsv } from '../../outputs/csv.js';
import { runReport } from '../../outputs/html/run.js';
import { settlementRows, settlementsTable } from '../../outputs/settlements.js';
import type { DayOptions } from '../../sources/folder.js';
import { replaceFiles } from '../../store/atomic.js';
import { dayAsOf } from './day-as-of.js';
import { firmTickers } from './firm.js';
import { withWholeLines } from './growing-files.js';

export interface ProvisionalDay {
  readonly settled: SettledDay;
  readonly asOf: Time;
  readonly firm: ReadonlySet<string>;
}

/** A time still to come would pass off a window that is open as closed. */
export function asOfOption(text: string, date: IsoDate): Time {
  const moment = /^\d\d?:\d\d(:\d\d(\.\d+)?)?$/.test(text) ? parseMoment(text) : undefined;
  const { time } =
    moment ?? refuse(`--as-of ${quoted(text)} is not a time of day; write it as 16:30, in São Paulo time`);
  const now = new Date().toISOString();
  const today = inSaoPaulo(now.slice(0, 10), Date.parse(now) - Date.parse(now.slice(0, 10)), 0);
  if (date > today.date || (date === today.date && time > today.time))
    refuse(
      `${text} on ${date} is still to come, since it is ${formatTime(today.time).slice(0, 5)} on ${today.date} in São Paulo; give --as-of a time that has passed`,
    );
  return time;
}

/** Whether one file's trades run in order of time across all its tickers. B3's own file goes ticker by ticker. */
function isInOrderOfTime({ byTicker }: Tape): boolean {
  const lists = [...byTicker.values()].flatMap(({ list }) => list ?? []);
  const ends = lists.flatMap((list) => {
    const trades = list.filter();
    return [...trades.slice(0, 1), ...trades.slice(-1)];
  });
  ends.sort((a, b) => a.line - b.line);
  return (
    lists.every(({ timesRise }) => timesRise) && ends.every(({ time }, i) => time >= (ends[i - 1]?.time ?? 0))
  );
}

/** Settles a day from what was stamped by a time. Nothing if B3 held no session. */
export async function settleAsOf(
  sources: DaySources,
  asOf: Time,
  options: DayOptions,
  reading: Reading,
): Promise<ProvisionalDay | undefined> {
  const { files, cut } = withWholeLines(sources.files, reading);
  // A file that ends inside a line is whole only up to the instant before its last row.
  let knownUntil = asOf;
  const onLatestRow = ({ name }: Pick<Source, 'name'>, time: Time): void => {
    if (cut.has(name)) knownUntil = Math.min(knownUntil, time - 1);
  };
  const loaded = await unlessRefused(
    loadDay({ ...sources, files }, { ...reading, asOf, onLatestRow }),
    'no-session',
  );
  if (!loaded) return undefined;
  const { tape } = loaded.day;
  const trades = files.get('trades') ?? [];
  if (trades.some(({ name }) => cut.has(name)))
    knownUntil = Math.min(knownUntil, tape && trades.length === 1 && isInOrderOfTime(tape) ? tape.latest - 1 : 0);

  const settled = await settleApproved(dayAsOf(loaded, asOf), options);
  // That nothing has traded in a window is no news before the window is over.
  const isTooEarly = ({ code }: Warning): boolean => code === 'trades-end-early' && (tape?.latest ?? 0) >= asOf;
  return {
    settled: { ...settled, warnings: settled.warnings.filter((each) => !isTooEarly(each)) },
    asOf,
    firm: firmTickers(settled, Math.max(0, knownUntil)),
  };
}

/** Replaces `<out>/<date>/provisional`. It is no run: it has no number and no manifest, and `latest` never shows it. */
export async function writeProvisional(
  { settled, asOf, firm }: ProvisionalDay,
  out: string,
  csvStyle?: CsvStyle,
): Promise<string> {
  const table = settlementsTable(settlementRows(settled.priced));
  const rows = table.rows.map((row) => ({ ...row, firm: firm.has(row.ticker ?? '') ? 'yes' : 'no' }));
  const folder = join(out, settled.day.catalogue.date, 'provisional');
  await replaceFiles(
    folder,
    new Map([
      ['settlements.csv', toCsv({ ...table, columns: [...table.columns, 'firm'], rows }, csvStyle)],
      ['audit.jsonl', toJsonLines(settled.audit)],
      ['report.html', runReport(settled, { csvStyle, provisional: { asOf, firm } })],
    ]),
  );
  return folder;
}

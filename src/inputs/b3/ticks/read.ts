import { InputError, refuse } from '../../../base/problems.js';
import type { Tape } from '../../../day/tape.js';
import type { Watchlist } from '../../../day/watchlist.js';
import { utf16Of } from '../../files/encoding.js';
import type { Source } from '../../files/source.js';
import { scanRows } from '../../market/scan.js';
import type { Reading } from '../../reading.js';
import { tickLayoutOf } from './layout.js';
import { TickRows } from './rows.js';

/** B3's trade-by-trade file. */
export async function readTicks(
  source: Source,
  watchlist: Watchlist,
  reading: Reading,
  tape: Tape,
): Promise<void> {
  const [file, { date }] = [source.name, watchlist];
  if (utf16Of(source.head)) refuse('it was saved again as UTF-16; use the file as B3 publishes it', { file });
  const layout = tickLayoutOf(source.head, file);
  const scanned = async (rows: TickRows): Promise<TickRows> => {
    await scanRows(source, layout, rows.sieve, rows, reading);
    return rows;
  };

  const { faults, byTicker, otherDate, latest } = await scanned(new TickRows(layout, watchlist));
  if (faults.length > 0) throw new InputError(faults.map((fault) => ({ file, ...fault })));
  if (byTicker.size === 0)
    refuse(
      otherDate
        ? `its trades are of ${otherDate}; download the file of ${date}, or pass --date`
        : `it has no trades, as on a holiday; download the file of ${date} after the close`,
      { file },
    );
  for (const [ticker, { list, cancelled }] of byTicker) tape.reels.set(ticker, { list, cancelled });
  // Before a run says that the file ends early, the rows that were passed over are heard too.
  const isInDoubt = latest < watchlist.lastClose;
  tape.latest = isInDoubt
    ? (await scanned(new TickRows(layout, { ...watchlist, periods: new Map() }, true))).latest
    : latest;
}

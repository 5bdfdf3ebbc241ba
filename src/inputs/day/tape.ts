import { refuse } from '../../base/problems.js';
import { formatTime } from '../../calendar/time.js';
import { Tape } from '../../day/tape.js';
import type { MarketContext } from '../cells/market-checks.js';
import type { Source } from '../files/source.js';
import { formatOf } from '../formats.js';
import { readOwnTrades } from '../layouts/trades.js';
import type { Reading } from '../reading.js';

/** The day's trades from every file, B3's or ours. Files without rows count as none supplied. */
export async function readTape(
  sources: readonly Source[],
  context: MarketContext,
  reading: Reading,
): Promise<Tape | undefined> {
  let whole: Tape | undefined;
  await reading.findings.each(sources, async (source) => {
    const tape = new Tape();
    const format = formatOf(source);
    if (format?.holds === 'trades') {
      await format.read(source, context.watchlist, reading, tape);
    } else if ((await readOwnTrades(source, context, reading, tape)) === 0) {
      return reading.findings.warn('empty-file', `${source.name} has no trades, so it counts as not supplied`);
    }
    const repeated = whole?.firstSharedWith(tape);
    if (repeated) {
      const trade = `the trade of ${repeated.ticker} at ${formatTime(repeated.time)}`;
      refuse(`${trade} is in another file too; supply each trade once`, { file: source.name });
    }
    whole = whole?.merge(tape) ?? tape;
  });
  return whole;
}

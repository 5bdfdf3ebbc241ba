import { Tape } from '../../day/tape.js';
import type { MarketContext } from '../cells/market-checks.js';
import type { Source } from '../files/source.js';
import { formatOf } from '../formats.js';
import { readOwnTrades } from '../layouts/trades.js';
import { type Download, joinDownloads } from '../market/join.js';
import { dropRepeats } from '../market/repeats.js';
import { TradeIds } from '../market/trade-ids.js';
import type { Reading } from '../reading.js';

/** The day's trades from every file, B3's or ours. Files without rows count as none supplied. */
export async function readTape(
  sources: readonly Source[],
  context: MarketContext,
  reading: Reading,
): Promise<Tape | undefined> {
  const { findings } = reading;
  const [downloads, ids] = [[] as Download[], new TradeIds()];
  await findings.each(sources, async (source) => {
    const [tape, format] = [new Tape(), formatOf(source)];
    if (format?.holds === 'trades') {
      await format.read(source, context.watchlist, reading, tape);
    } else if ((await readOwnTrades(source, context, reading, tape, ids)) === 0) {
      return findings.warn('empty-file', `${source.name} has no trades, so it counts as not supplied`);
    }
    dropRepeats(tape, source.name, ids.nameOf);
    downloads.push({ file: source.name, tape, isNumberedByB3: format?.holds === 'trades' });
  });
  if (downloads.length === 0) return undefined;
  return findings.attempt(() => Promise.resolve(joinDownloads(downloads, findings, ids.nameOf)));
}

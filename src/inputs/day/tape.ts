import { Tape } from '../../day/tape.js';
import type { MarketContext } from '../cells/market-checks.js';
import type { Source } from '../files/source.js';
import { formatOf } from '../formats.js';
import { readOwnTrades } from '../layouts/trades.js';
import { TradeIds } from '../market/identifiers.js';
import { type Download, joinDownloads } from '../market/join.js';
import { dropRepeats } from '../market/repeats.js';
import type { Reading } from '../reading.js';

/** The day's trades from every file, B3's or ours. A file without a row that we can use counts as not supplied. */
export async function readTape(
  sources: readonly Source[],
  context: MarketContext,
  reading: Reading,
): Promise<Tape | undefined> {
  const { findings } = reading;
  const ids = new TradeIds();
  const files: Download[] = [];
  await findings.each(sources, async (source) => {
    const tape = new Tape();
    const format = formatOf(source);
    const isNumberedByB3 = format?.holds === 'trades';
    if (isNumberedByB3) await format.read(source, context.watchlist, reading, tape);
    else await readOwnTrades(source, context, reading, tape, ids);
    dropRepeats(tape, source.name, ids.nameOf);
    files.push({ file: source.name, tape, isNumberedByB3 });
  });

  const supplied = files.filter(({ tape }) => tape.byTicker.size > 0);
  for (const { file, isNumberedByB3 } of files.filter((each) => !supplied.includes(each))) {
    if (isNumberedByB3 && supplied.length === 0)
      findings.problem(
        { file },
        `it has no trades, as on a holiday; download the file of ${context.catalogue.date} after the close`,
      );
    else findings.warn('empty-file', `${file} has no trades of any contract, so it counts as not supplied`);
  }
  if (supplied.length === 0) return undefined;
  return findings.attempt(() => Promise.resolve(joinDownloads(supplied, findings, ids.nameOf)));
}

import { Findings } from '../../src/base/problems.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { watchlistOf } from '../../src/day/watchlist.js';
import { buildAnnex } from '../../src/inputs/annex/build.js';
import { readTape } from '../../src/inputs/day/tape.js';
import { readBooks } from '../../src/inputs/layouts/books.js';
import { DAY, period } from './examples.js';

const window = period('16:10:00', '16:10:05');
const annex = buildAnnex(
  { month: '2025-02', contracts: { DI1: { window }, DDI: { window }, BGI: { window } } },
  () => {},
);
const catalogue = new Catalogue(DAY, calendarsOn(DAY));
const context = { catalogue, annex, prior: new Map(), watchlist: watchlistOf(catalogue, annex) };

export async function outcome(read, source) {
  const findings = new Findings();
  const result = await findings.attempt(() => read([source], context, { findings }));
  const { problems, warnings } = findings;
  // A file refused as a whole is refused for the same reason, but csv-parse may lose the last rows before it.
  const isRefused = problems.some(({ message }) => /never closed|encoding changes|over 64 KB/.test(message));
  return isRefused ? { problems: problems.slice(-1) } : { result, problems, warnings };
}

export const trades = async (...job) => {
  const tape = await readTape(...job);
  const listed = (ticker) =>
    tape.where(ticker, () => true).map((trade) => ({ ...trade, id: tape.idText(trade.id) }));
  return (
    tape && {
      latest: tape.latest,
      byTicker: Object.fromEntries(tape.tickers.map((ticker) => [ticker, listed(ticker)])),
    }
  );
};

export const books = async (...job) =>
  new Map([...(await readBooks(...job))].map(([ticker, book]) => [ticker, book.snapshots()]));

import type { IsoDate } from '../calendar/date.js';
import { compareText, groupBy, unique } from '../collections.js';
import { rateOfUnitPrice } from '../curves/unit-price.js';
import type { Decimal } from '../decimal.js';
import { MEMORY } from '../engine/day.js';
import type { Maturity } from '../instruments/contract.js';
import { parseFuture } from '../instruments/ticker.js';
import { describePlace, type Findings, refuse } from '../problems.js';
import { listed } from '../wording.js';
import { readConsolidated } from './b3/consolidated.js';
import { readDailyBulletin } from './b3/daily-bulletin.js';
import type { Quote } from './b3/quote.js';
import type { Source } from './files/source.js';
import { type Format, formatOf, SETTLEMENT_FORMATS } from './formats.js';
import type { Reading } from './reading.js';
import { Once } from './table/once.js';
import { type Layout, readTable } from './table/table.js';
import { futureTicker, isRateRow } from './tickers.js';

const LAYOUT: Layout = {
  name: 'a file of settlements',
  required: ['ticker', 'settlement|pu'],
  optional: ['date', 'traded_contracts', 'procedure', ...MEMORY],
  numbers: ['settlement', 'pu'],
  isSmall: isRateRow,
};

async function readOwnLayout(source: Source, reading: Reading): Promise<Quote[]> {
  const [quotes, once]: [Quote[], Once] = [[], new Once()];
  await readTable(source, LAYOUT, reading, (row) => {
    const [ticker, date] = [futureTicker(row), row.optional('date', 'date')];
    once.claim(date ? `${ticker} of ${date}` : ticker, row);
    const [settlement, pu] = [row.optional('settlement', 'decimal'), row.optional('pu', 'decimal')];
    // Only a run's own output may list a maturity without a price.
    if (!settlement && !pu && !row.has('procedure')) row.text('settlement');
    const memory = Object.fromEntries(
      MEMORY.filter((name) => row.has(name)).map((name) => [name, row.decimal(name)]),
    );
    quotes.push({
      date,
      ticker,
      settlement,
      priceOrPu: pu,
      traded: row.optional('traded_contracts', 'count'),
      memory,
      place: row.place,
    });
  });
  return quotes;
}

async function readAs(format: Format | undefined, source: Source, reading: Reading): Promise<Quote[]> {
  if (format && !SETTLEMENT_FORMATS.includes(format))
    refuse(`this file holds ${format === 'ticks' ? 'trades' : 'indicators'}, not settlements; pass it as that`, {
      file: source.name,
    });
  if (format === 'price-report') return (await import('./b3/price-report.js')).readPriceReport(source, reading);
  if (format === 'settlement-page') return (await import('./b3/settlement-page.js')).readSettlementPage(source);
  if (format === 'consolidated') return readConsolidated(source, reading);
  return format === 'daily-bulletin' ? readDailyBulletin(source) : readOwnLayout(source, reading);
}

/** Of the editions of one day's price report in an archive, the last. */
async function withoutOldEditions(sources: readonly Source[]): Promise<Source[]> {
  const reports = sources.filter((source) => formatOf(source) === 'price-report');
  if (reports.length < 2) return [...sources];
  const { editionOf } = await import('./b3/price-report.js');
  const days = groupBy(
    reports,
    (source) => `${source.path} ${/<Dt>([^<]*)/.exec(source.head.toString('latin1'))?.[1]}`,
  );
  const old = [...days.values()].flatMap((editions) =>
    editions.sort((a, b) => compareText(editionOf(a), editionOf(b))).slice(0, -1),
  );
  return sources.filter((source) => !old.includes(source));
}

function agree(a: Quote, b: Quote): boolean {
  const same = (x?: Decimal, y?: Decimal): boolean => !x || !y || x.eq(y);
  return same(a.settlement, b.settlement) && same(a.priceOrPu, b.priceOrPu);
}

/** The futures in files of settlements, B3's or ours. A ticker may repeat where the files agree. A bad file gives none. */
export async function readQuotes(sources: readonly Source[], reading: Reading): Promise<Quote[]> {
  const quotes = new Map<string, Quote>();
  await reading.findings.each(await withoutOldEditions(sources), async (source) => {
    const before = reading.findings.problems.length;
    const futures = (await readAs(formatOf(source), source, reading)).filter(({ ticker }) => parseFuture(ticker));
    if (reading.findings.problems.length > before) return;
    if (futures.length === 0) {
      refuse(
        'it holds no settlements; B3 publishes an empty file for a day without a session, so check the date',
        { file: source.name },
      );
    }
    for (const quote of futures) {
      const key = `${quote.date} ${quote.ticker}`;
      const first = quotes.get(key);
      if (!first) quotes.set(key, quote);
      else if (!agree(first, quote))
        reading.findings.problem(
          quote.place,
          `${quote.ticker} has another price at ${describePlace(first.place)}; keep the file that B3 published last`,
        );
    }
  });
  return [...quotes.values()];
}

/** The quotes of one date, which rows without a date are taken to be of. A file with none of that date is the wrong file. */
export function quotesOf(date: IsoDate, quotes: readonly Quote[], findings: Findings): Quote[] {
  for (const inFile of groupBy(quotes, ({ place }) => place.file).values()) {
    const dates = unique(inFile.map((quote) => quote.date ?? date));
    if (!dates.includes(date))
      findings.problem(
        { ...inFile[0]?.place, column: 'date' },
        `these settlements are of ${listed(dates, 3)}; supply those of ${date}`,
      );
  }
  return quotes.filter((quote) => (quote.date ?? date) === date);
}

/** A quote in its contract's terms. The maturity is seen from the quote's own date. */
export function pricesOf(
  { settlement, priceOrPu }: Quote,
  maturity: Maturity,
): { settlement?: Decimal; pu?: Decimal } {
  if (!maturity.contract.unitPrice) return { settlement: settlement ?? priceOrPu };
  return { settlement: settlement ?? (priceOrPu && rateOfUnitPrice(maturity, priceOrPu)), pu: priceOrPu };
}

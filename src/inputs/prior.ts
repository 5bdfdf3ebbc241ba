import type { IsoDate } from '../calendar/date.js';
import { groupBy, unique } from '../collections.js';
import type { CorporateEvent, Prior } from '../engine/day.js';
import type { Catalogue } from '../instruments/catalogue.js';
import { codeOf } from '../instruments/ticker.js';
import { listed } from '../wording.js';
import type { Source } from './files/source.js';
import { implausibleQuote } from '../instruments/plausibility.js';
import { pricesOf, readQuotes } from './quotes.js';
import type { Reading } from './reading.js';

export interface PriorDay {
  readonly prior: Map<string, Prior>;
  /** Expiries that the file gives and that differ from the rule's. */
  readonly expiries: Map<string, IsoDate>;
}

/** The settlements of the catalogue's date. A renamed stock future comes back under its new code. */
export async function readPrior(
  sources: readonly Source[],
  catalogue: Catalogue,
  events: readonly CorporateEvent[],
  reading: Reading,
): Promise<PriorDay> {
  const { findings } = reading;
  const day: PriorDay = { prior: new Map(), expiries: new Map() };
  const unknown: string[] = [];
  for (const [date, quotes] of groupBy(
    await readQuotes(sources, reading),
    (quote) => quote.date ?? catalogue.date,
  )) {
    if (date !== catalogue.date) {
      findings.problem(
        { ...quotes[0]?.place, column: 'date' },
        `these settlements are of ${date}; supply those of ${catalogue.date}`,
      );
      continue;
    }
    for (const quote of quotes) {
      const code = codeOf(quote.ticker);
      const ticker =
        (events.find(({ renamedFrom }) => renamedFrom === code)?.contract ?? code) + quote.ticker.slice(-3);
      const ruled = catalogue.find(ticker);
      if (!ruled) unknown.push(code);
      if (!ruled) continue;
      if (quote.expiry && quote.expiry !== ruled.expiry) day.expiries.set(ticker, quote.expiry);
      const maturity = { ...ruled, ...catalogue.term(quote.expiry ?? ruled.expiry) };
      const isBadPu = maturity.contract.unitPrice && quote.priceOrPu?.lt(1000);
      const prices = isBadPu ? {} : pricesOf(quote, maturity);
      const doubt = isBadPu
        ? 'this looks like a rate, not a PU; put it in the settlement column'
        : prices.settlement && implausibleQuote(maturity.contract, prices.settlement);
      if (doubt) findings.problem({ ...quote.place, column: isBadPu ? 'pu' : 'settlement' }, doubt);
      day.prior.set(ticker, { ...prices, ...quote.memory });
    }
  }
  if (unknown.length > 0)
    findings.warn(
      'no-rule',
      `there is no rule for ${listed(unique(unknown), 12)}, so they are left out; the annex can define them`,
    );
  return day;
}

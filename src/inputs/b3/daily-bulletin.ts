import { Decimal } from '../../decimal.js';
import type { Source } from '../files/source.js';
import { eachRecord } from './fixed-width.js';
import type { Quote } from './quote.js';

const FUTURES_MARKET = '2';

/** BD_Final.txt, the daily bulletin of 2015 to 2017. */
export async function readDailyBulletin(source: Source): Promise<Quote[]> {
  const quotes: Quote[] = [];
  await eachRecord(source, 487, (record) => {
    if (record.text(25, 25) !== FUTURES_MARKET) return;
    const decimals = record.digits(317, 317);
    const [priceOrPu, previous] = [record.decimal(232, 244, decimals), record.decimal(247, 259, decimals)];
    // Strategies are listed with a settlement of zero.
    if (priceOrPu.isZero()) return;
    quotes.push({
      date: record.date(12),
      ticker: record.text(455, 474),
      priceOrPu,
      previous: previous.isZero() ? undefined : previous,
      expiry: record.date(37),
      traded: Number(record.digits(113, 120)),
      memory: { open_interest: new Decimal(record.digits(97, 104)) },
      place: record.place,
    });
  });
  return quotes;
}

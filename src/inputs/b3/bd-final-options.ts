// The options in BD_Final.txt, B3's daily bulletin of 2015 to 2017. Its lines have fixed columns: date 12–19, contract 22–24,
// market 25, C or V 26, expiry 37–44, strike 45–57, premium 232–244, their decimals 316 and 317, the underlying's
// maturity 394–397 and the ticker 455–474. For example, with the middle left out:
//   0000010010120250528PRBGI4CVKIL195638202510310000000034000 … BGIV25C034000
import type { IsoDate } from '../../calendar/date.js';
import { parseFuture } from '../../instruments/ticker.js';
import type { OptionContract, Series } from '../../options/series.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { eachRecord, type FixedRecord } from './fixed-width.js';
import { optionType, positiveStrike, PublishedOptions, requireDate } from './published-options.js';

const OPTIONS_ON_SPOT = '3';
const OPTIONS_ON_FUTURES = '4';

function readOption(record: FixedRecord, contract: OptionContract): Series {
  const premium = record.decimal(232, 244, record.digits(317, 317));
  const future = contract.on + record.text(394, 397);
  return {
    ticker: record.text(455, 474),
    contract,
    type: optionType(record, 26),
    strike: positiveStrike(record, 45, 57, record.digits(316, 316)),
    expiry: record.date(37),
    underlying: record.text(25, 25) === OPTIONS_ON_FUTURES && parseFuture(future) ? future : undefined,
    // The least premium is one unit, so zero means that B3 gave none.
    premium: premium.isZero() ? undefined : premium,
    place: record.place,
  };
}

/** Given a date, the file must be of it. */
export async function readBdFinalOptions(
  source: Source,
  date: IsoDate | undefined,
  reading: Reading,
): Promise<Series[]> {
  const options = new PublishedOptions(source);
  await eachRecord(source, 487, (record) => {
    if (![OPTIONS_ON_SPOT, OPTIONS_ON_FUTURES].includes(record.text(25, 25))) return;
    requireDate(record, date);
    options.add(record.text(22, 24), record.text(22, 30), (contract) => readOption(record, contract));
  });
  return options.finish(reading);
}

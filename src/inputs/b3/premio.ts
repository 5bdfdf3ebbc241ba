// Premio.txt, B3's reference premiums. Its lines have fixed columns: date 12–19, contract 20–22, series 24–27, C or V 28,
// expiry 30–37, strike 38–52, premium 53–67, and their decimals 68. For example:
//   0000020010120250528DOL3NV00VE202507010000000051500000000000000003283
import { refuse } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { OptionContract, Series } from '../../options/series.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { eachRecord, type FixedRecord } from './fixed-width.js';
import { optionType, positiveStrike, PublishedOptions, requireDate } from './published-options.js';

/** Told from the file's first characters. */
export function isPremio(start: string): boolean {
  return /^\d{19}[A-Z0-9]{3}\d[A-Z0-9 ]{4}[CV][AE]\d{39}/.test(start);
}

function readOption(record: FixedRecord, contract: OptionContract): Series {
  const decimals = record.digits(68, 68);
  return {
    ticker: contract.code + record.text(24, 27),
    contract,
    type: optionType(record, 28),
    strike: positiveStrike(record, 38, 52, decimals),
    expiry: record.date(30),
    premium: record.decimal(53, 67, decimals),
    place: record.place,
  };
}

/** Given a date, the file must be of it. */
export async function readPremio(source: Source, date: IsoDate | undefined, reading: Reading): Promise<Series[]> {
  const options = new PublishedOptions(source);
  await eachRecord(source, 68, (record) => {
    if (isPremio(record.text(69, Infinity)))
      refuse('its records run together in one line; download the file again', record.place);
    requireDate(record, date);
    options.add(record.text(20, 22), record.text(20, 27), (contract) => readOption(record, contract));
  });
  return options.finish(reading);
}

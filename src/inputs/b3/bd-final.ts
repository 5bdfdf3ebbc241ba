// BD_Final.txt, B3's daily bulletin of 2015 to 2017. It has fixed widths, and 487 characters to a line. A future has
// the date in positions 12–19, `2` in 25, the settlement in 231–244 with its decimals in 317, and the ticker in 455–474:
//
//   0000010010120150102PRDOL2*G1520150202…+0000027141830…DOLG15
import { Decimal } from '../../base/decimal.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import type { Source } from '../files/source.js';
import type { SettlementsFormat } from '../format.js';
import { eachRecord } from './fixed-width.js';

const FUTURES_MARKET = '2';

async function readBdFinal(source: Source): Promise<SettlementRecord[]> {
  const records: SettlementRecord[] = [];
  await eachRecord(source, 487, (record) => {
    if (record.text(25, 25) !== FUTURES_MARKET) return;
    const decimals = record.digits(317, 317);
    const priceOrPu = record.decimal(232, 244, decimals);
    const previous = record.decimal(247, 259, decimals);
    // Strategies are listed with a settlement of zero.
    if (priceOrPu.isZero()) return;
    records.push({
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
  return records;
}

export const BD_FINAL: SettlementsFormat = {
  holds: 'settlements',
  matches: (start) => /^\s*\d{19}PR/.test(start),
  read: readBdFinal,
};

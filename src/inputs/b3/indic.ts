// Indic.txt, B3's indicators of the day and of the days since its previous session. It has fixed widths: the date in
// positions 12–19, the group in 20–21, the code in 22–46, the sign in 47, the digits in 48–71 and the decimals in 72–73.
//
//   0000010010120250203RTDOL-T1                   +00000000000000000005868704
import type { Place } from '../../base/problems.js';
import type { Indicator } from '../../day/indicators.js';
import type { Source } from '../files/source.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { eachRecord } from './fixed-width.js';
import { indicatorOfCode } from './indicator-codes.js';

async function readIndic(source: Source, _: Reading, add: IndicatorSink): Promise<void> {
  const found: { indicator: Indicator; place: Place }[] = [];
  let fileDate = '';
  await eachRecord(source, 73, (record) => {
    const make = indicatorOfCode(`${record.text(20, 21)} ${record.text(22, 46)}`, 'indic');
    const indicator = make?.(record.date(12), record.decimal(48, 71, record.digits(72, 73)));
    if (!indicator) return;
    found.push({ indicator, place: record.place });
    if (indicator.date > fileDate) fileDate = indicator.date;
  });
  for (const { indicator, place } of found) {
    // A mean may be restated on the next day, but the expiry was settled on the day's own figure.
    const mayBeRestated = indicator.name === 'FINAL_SETTLEMENT' && indicator.date < fileDate;
    add(mayBeRestated ? { ...indicator, quotedOn: fileDate } : indicator, place);
  }
}

export const INDIC: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) => /^\s*\d{19}[A-Z]{2}.{25}[+-]\d{26}/.test(start),
  read: readIndic,
};

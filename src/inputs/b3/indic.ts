import type { Source } from '../files/source.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { eachRecord } from './fixed-width.js';

const CODES: Readonly<Record<string, readonly [name: string, key?: string]>> = {
  DI1: ['CDI'],
  SEL: ['SELIC'],
  'DOL-T1': ['PTAX'],
  'DOL-CL': ['USD_CLEAN'],
  'DOL-D1': ['USD_B3'],
  PRTIPCA: ['IPCA_PRORATA'],
  'IDI-09': ['IDI'],
  'ITC-12': ['ITC'],
  'IBV-PF': ['CLOSE', 'IBOV'],
  'IBX-PF': ['CLOSE', 'IBRX50'],
};

/** Indic.txt, B3's indicators of the day and the day before. */
function readIndic(source: Source, _: Reading, add: IndicatorSink): Promise<void> {
  return eachRecord(source, 73, (record) => {
    const [name, key = ''] = (record.text(20, 21) === 'RT' && CODES[record.text(22, 46)]) || [];
    if (!name) return;
    const value = record.decimal(48, 71, record.digits(72, 73));
    // Zero stands for "not out yet".
    if (!value.isZero()) add({ name, key, date: record.date(12), value }, record.place);
  });
}

export const INDIC: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) => /^\d{19}[A-Z]{2}.{25}[+-]\d{26}/.test(start),
  read: readIndic,
};

import { describePlace, refuse } from '../../base/problems.js';
import { listed, quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import { OPTION_CONTRACTS, type PublishedSeries } from '../../options/series.js';
import type { Source } from '../files/source.js';
import type { Reading } from '../reading.js';
import { eachRecord, type FixedRecord } from './fixed-width.js';

/** Told from the file's first characters. */
export function isPremio(start: string): boolean {
  return /^\d{19}[A-Z0-9]{3}\d[A-Z0-9 ]{4}[CV][AE]\d{39}/.test(start);
}

function seriesOf(record: FixedRecord): PublishedSeries | undefined {
  const { place } = record;
  const contract = OPTION_CONTRACTS.find(({ code }) => code === record.text(20, 22));
  if (!contract) return undefined;
  const [side, decimals] = [record.text(28, 28), record.digits(68, 68)];
  if (side !== 'C' && side !== 'V')
    refuse(`${quoted(side)} is not C or V; download the file again`, { ...place, column: 'position 28' });
  const strike = record.decimal(38, 52, decimals);
  if (strike.isZero())
    refuse('the strike is zero; download the file again', { ...place, column: 'positions 38–52' });
  return {
    ticker: contract.code + record.text(24, 27),
    contract,
    type: side === 'C' ? 'call' : 'put',
    strike,
    expiry: record.date(30),
    premium: record.decimal(53, 67, decimals),
    place,
  };
}

/** Premio.txt, B3's reference premiums. Given a date, the file must be of it. */
export async function readPremio(
  source: Source,
  date: IsoDate | undefined,
  { findings }: Reading,
): Promise<PublishedSeries[]> {
  const series = new Map<string, PublishedSeries>();
  const unknown = new Set<string>();
  await eachRecord(source, 68, (record) => {
    if (isPremio(record.text(69, Infinity)))
      refuse('its records run together in one line; download the file again', record.place);
    if (date && record.date(12) !== date)
      refuse(`these premiums are of ${record.date(12)}; supply those of ${date}, or correct --date`, record.place);
    const found = seriesOf(record);
    if (!found) return void unknown.add(record.text(20, 22));
    const first = series.get(record.text(20, 27));
    if (first)
      refuse(`${found.ticker} is also at ${describePlace(first.place)}; download the file again`, record.place);
    series.set(record.text(20, 27), found);
  });
  if (unknown.size > 0)
    findings.warn(
      'unknown-option',
      `${source.name}: no model is held for ${listed([...unknown])}, which are passed over`,
    );
  return [...series.values()];
}

import { Decimal, shown } from '../../base/decimal.js';
import { describePlace, type Place } from '../../base/problems.js';
import { implausibleIndicator } from '../../day/indicator-names.js';
import { indicatorLabel, Indicators } from '../../day/indicators.js';
import type { Source } from '../files/source.js';
import type { IndicatorSink } from '../format.js';
import { formatOf } from '../formats.js';
import { readOwnIndicators } from '../layouts/indicators.js';
import type { Reading } from '../reading.js';

/** From our own layout, B3's Indic.txt or the central bank's exports. Files may overlap where they agree. */
export async function readIndicators(
  sources: readonly Source[],
  reading: Reading,
  beneath?: Indicators,
): Promise<Indicators> {
  const indicators = new Indicators(beneath);
  const seen = new Map<string, { value: Decimal; place: Place }>();
  const add: IndicatorSink = (indicator, place) => {
    const { name, date, key, value } = indicator;
    const label = indicatorLabel(name, date, key);
    const first = seen.get(label);
    const clash = first && !(first.value.eq(value) && first.place.file !== place.file) && first;
    const problem = clash
      ? `${label} is also at ${describePlace(clash.place)}, as ${shown(clash.value)}; keep one of the two rows`
      : implausibleIndicator(name, value);
    if (problem) return reading.findings.problem({ ...place, column: 'value' }, problem);
    seen.set(label, { value, place });
    indicators.set(indicator);
  };
  await reading.findings.each(sources, (source) => {
    const format = formatOf(source);
    return (format?.holds === 'indicators' ? format.read : readOwnIndicators)(source, reading, add);
  });
  return indicators;
}

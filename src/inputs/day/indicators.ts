import { shown } from '../../base/decimal.js';
import { describePlace, type Place, refuse } from '../../base/problems.js';
import { implausibleIndicator } from '../../day/indicator-names.js';
import { type Indicator, indicatorLabel, Indicators } from '../../day/indicators.js';
import { withoutOldEditions } from '../b3/editions.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { IndicatorSink } from '../format.js';
import { formatOf } from '../formats.js';
import { readOwnIndicators } from '../layouts/indicators.js';
import type { Reading } from '../reading.js';
import { joinFigures } from './agreement.js';

/**
 * From our own layout and from downloads, which may overlap where they agree. A folder of downloads also holds
 * trades and prices, which are passed over.
 */
export async function readIndicators(
  sources: readonly Source[],
  reading: Reading,
  beneath?: Indicators,
): Promise<Indicators> {
  const seen = new Map<string, { indicator: Indicator; place: Place }>();
  const add = (indicator: Indicator, place: Place, mayRepeat: boolean): void => {
    const label = indicatorLabel(indicator.name, indicator.date, indicator.key);
    const first = seen.get(label);
    const isRepeat = first && !mayRepeat && first.place.file === place.file;
    const joined = first ? !isRepeat && joinFigures(first.indicator, indicator) : indicator;
    const problem =
      first && !joined
        ? `${label} is also at ${describePlace(first.place)}, as ${shown(first.indicator.value)}; keep one of the two rows`
        : implausibleIndicator(indicator.name, indicator.value);
    if (problem) reading.findings.problem({ column: 'value', ...place }, problem);
    else if (joined) seen.set(label, { indicator: joined, place });
  };

  const files = withoutOldEditions(sources).map((source) => ({ source, format: formatOf(source) }));
  const fitting = files.filter(({ format }) => !format || format.holds === 'indicators');
  await reading.findings.each(fitting.length > 0 ? fitting : files, ({ source, format }) => {
    // A row typed twice was meant for another day; a service does repeat itself.
    const sink: IndicatorSink = (indicator, place) => add(indicator, place, format !== undefined);
    if (format?.holds === 'indicators') return format.read(source, reading, sink);
    if (format) refuse(`this file holds ${format.holds}, not indicators; pass it as that`, { file: source.name });
    if (!source.isWorkbook && /^\s*</.test(headText(source, 256)))
      refuse("this is a web page, perhaps a service's error, and holds no indicators; download it again", {
        file: source.name,
      });
    return readOwnIndicators(source, reading, sink);
  });
  const indicators = new Indicators(beneath);
  for (const { indicator } of seen.values()) indicators.set(indicator);
  return indicators;
}

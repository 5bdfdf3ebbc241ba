// B3's index report (BVBG.087, IRyymmdd.zip), in XML. It has one element for each index:
//
//   <IndxInf>…<TckrSymb>IBXL</TckrSymb>…<ClsgPric>21000.55</ClsgPric>…<PrvsDayClsgPric>20990.1</PrvsDayClsgPric></IndxInf>
import { refuse } from '../../base/problems.js';
import { calendarsOn } from '../../calendar/calendars.js';
import type { Source } from '../files/source.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { eachEntry, firstTradeDate } from './xml-report.js';

const FIELDS = new Set(['TckrSymb', 'ClsgPric', 'PrvsDayClsgPric']);

/** The indices that have a future. `IBXX` is the IBrX-100, which has none. */
const INDICES = new Map([
  ['IBOV', 'IBOV'],
  ['IBXL', 'IBRX50'],
  ['IFIX', 'IFIX'],
  ['SMLL', 'SMLL'],
]);

/** Its `SttlmVal` is not the close, and is not known to be an expiry price, so it is left. */
async function readIndexReport(source: Source, { closures }: Reading, add: IndicatorSink): Promise<void> {
  const date =
    firstTradeDate(source) ?? refuse('the report has no trade date; download it again', { file: source.name });
  const yesterday = calendarsOn(date, closures).trading.previous(date);
  await eachEntry(source, 'IndxInf', FIELDS, (entry) => {
    const key = INDICES.get(entry.text('TckrSymb') ?? '');
    if (!key) return;
    const close = entry.number('ClsgPric');
    const previous = entry.number('PrvsDayClsgPric');
    if (close?.gt(0)) add({ name: 'CLOSE', key, date, value: close }, entry.place);
    if (previous?.gt(0))
      add({ name: 'CLOSE', key, date: yesterday, value: previous, quotedOn: date }, entry.place);
  });
}

export const INDEX_REPORT: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) => /^\s*<[^]*?(BVBG\.087|<IndxRpt>)/.test(start),
  dateOf: firstTradeDate,
  read: readIndexReport,
};

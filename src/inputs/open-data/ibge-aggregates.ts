// The reply of IBGE's aggregates service, in JSON. It is a list of variables, each with one series for each place:
//
//   [{ "id": "2266", "resultados": [{ "series": [{ "localidade": { "id": "1" }, "serie": { "202401": "6801.72" } }] }] }]
import { refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { addIndexNumber, ASK_FOR_THE_INDEX, checkVariables, IPCA_INDEX } from './ipca.js';
import { eachItem, isItem, type Item, itemsIn, readReply, textIn } from './reply.js';

const BRAZIL = '1';

function isNational({ localidade }: Item): boolean {
  return !isItem(localidade) || textIn(localidade, 'id') === BRAZIL;
}

async function readAggregates(source: Source, { findings }: Reading, add: IndicatorSink): Promise<void> {
  const file = source.name;
  const { items } = await readReply(source);
  checkVariables(
    items.map((item) => textIn(item, 'id')),
    file,
  );
  const series = items
    .filter((item) => textIn(item, 'id') === IPCA_INDEX.variable)
    .flatMap((variable) => itemsIn(variable, 'resultados'))
    .flatMap((result) => itemsIn(result, 'series'));
  const national = series.filter(isNational);
  if (series.length > 0 && national.length === 0)
    refuse(`it holds no series for the whole of Brazil; ${ASK_FOR_THE_INDEX}, with localidades=N1[all]`, { file });
  const months = national
    .flatMap(({ serie }) => (isItem(serie) ? Object.entries(serie) : []))
    .map(([month, value]) => ({ month, value }));
  eachItem({ file, items: months, lines: [] }, ['month', 'value'], 'en', findings, (row) =>
    addIndexNumber(row, 'month', 'value', add),
  );
}

export const IBGE_AGGREGATES: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) => /^\s*\[\s*\{[^{[]*"resultados"\s*:\s*\[/.test(start),
  read: readAggregates,
};

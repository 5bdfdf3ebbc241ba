// The reply of IBGE's SIDRA service, in JSON. Its first item is a heading that names the keys of the others:
//
//   [{ "V": "Valor", "D2C": "Variável (Código)", "D3C": "Mês (Código)" }, { "V": "7111.86", "D2C": "2266", "D3C": "202501" }]
import { refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { addIndexNumber, ASK_FOR_THE_INDEX, checkVariables, IPCA_INDEX, MONTH } from './ipca.js';
import { eachItem, type Item, readReply, textIn } from './reply.js';

const isHeading = (item: Item): boolean => textIn(item, 'V') === 'Valor';

/** The dimensions come in the order of the request. The heading names them; without it, their codes show which is which. */
function keysOf(items: readonly Item[]): { variable?: string; month?: string } {
  const sample = items.find(isHeading) ?? items[0] ?? {};
  const codes = Object.keys(sample).filter((key) => /^D\dC$/.test(key));
  const keyOf = (pattern: RegExp): string | undefined => codes.find((key) => pattern.test(textIn(sample, key)));
  return isHeading(sample)
    ? { variable: keyOf(/^Vari/), month: keyOf(/^M.{1,2}s\b/) }
    : { variable: keyOf(/^(?!1$)\d{1,5}$/), month: keyOf(MONTH) };
}

async function readSidra(source: Source, { findings }: Reading, add: IndicatorSink): Promise<void> {
  const file = source.name;
  const reply = await readReply(source);
  const { variable, month } = keysOf(reply.items);
  if (!variable || !month)
    refuse(`the reply lacks the codes of its variable and month; ${ASK_FOR_THE_INDEX}, with codes`, { file });
  checkVariables(
    reply.items.filter((item) => !isHeading(item)).map((item) => textIn(item, variable)),
    file,
  );
  eachItem(reply, [variable, month, 'V'], 'en', findings, (row) => {
    if (row.text(variable) === IPCA_INDEX.variable) addIndexNumber(row, month, 'V', add);
  });
}

export const SIDRA_IPCA: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) => /^\s*\[\s*\{(?=[^}]*"V"\s*:)[^}]*"D\d[CN]"\s*:/.test(start),
  read: readSidra,
};

import { unique } from '../../base/collections.js';
import { refuse } from '../../base/problems.js';
import { listed, quoted } from '../../base/wording.js';
import type { Source } from '../files/source.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { eachItem, type Item, readReply, textIn } from './reply.js';

/** The index number. The month's percentage and the IPCA-15 are other variables, and the latter would look plausible. */
export const IPCA_INDEX = { table: '1737', variable: '2266' };

const MONTH = /^((?:19|20)\d\d)(0[1-9]|1[0-2])$/;
const NO_FIGURE = /^(\.{2,3}|-|X)$/;

const isHeading = (item: Item): boolean => textIn(item, 'V') === 'Valor';

/** The dimensions come in the order of the request. The heading names them; without it, their codes show which is which. */
function keysOf([first = {}]: readonly Item[]): { variable?: string; month?: string } {
  const codes = Object.keys(first).filter((key) => /^D\dC$/.test(key));
  const keyOf = (pattern: RegExp): string | undefined => codes.find((key) => pattern.test(textIn(first, key)));
  return isHeading(first)
    ? { variable: keyOf(/^Vari/), month: keyOf(/^M.{1,2}s\b/) }
    : { variable: keyOf(/^(?!1$)\d{1,5}$/), month: keyOf(MONTH) };
}

/** IBGE's SIDRA reply. */
async function readSidra(source: Source, { findings }: Reading, add: IndicatorSink): Promise<void> {
  const reply = await readReply(source);
  const cure = `ask for table ${IPCA_INDEX.table}, variable ${IPCA_INDEX.variable}`;
  const { variable, month } = keysOf(reply.items);
  if (!variable || !month)
    refuse(`the reply lacks the codes of its variable and month; ${cure}, with codes`, { file: source.name });
  const variables = unique(reply.items.filter((item) => !isHeading(item)).map((item) => textIn(item, variable)));
  if (variables.length > 0 && !variables.includes(IPCA_INDEX.variable))
    refuse(`it holds IBGE's variable ${listed(variables)}, not the IPCA index; ${cure}`, { file: source.name });
  eachItem(reply, [variable, month, 'V'], 'en', findings, (row) => {
    if (row.text(variable) !== IPCA_INDEX.variable || !row.has('V') || NO_FIGURE.test(row.text('V'))) return;
    const code = row.text(month);
    if (!MONTH.test(code)) row.fail(`${quoted(code)} is not a month; download it again`, month);
    add({ name: 'IPCA', date: code.replace(MONTH, '$1-$2-01'), key: '', value: row.decimal('V') }, row.place);
  });
}

export const SIDRA_IPCA: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) => /^\s*\[\s*\{(?=[^}]*"V"\s*:)[^}]*"D\d[CN]"\s*:/.test(start),
  read: readSidra,
};

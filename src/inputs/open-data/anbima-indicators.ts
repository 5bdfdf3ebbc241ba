// ANBIMA's "Quadro Indicadores" page, saved as HTML. It has the IPCA's last index and its projection, in rows that the
// IGP-M's resemble:
//
//   <tr><td>IPCA<sup>1</sup></td><td>Projeção (jan/25)</td><td>0,16</td></tr>
import { Decimal } from '../../base/decimal.js';
import { refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import { addDays, dayOf, type Month, monthOf } from '../../calendar/date.js';
import { visitPage } from '../files/html.js';
import type { Source } from '../files/source.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { parseDate, parseMonth } from '../table/moments.js';
import { plainNumber } from '../table/numbers.js';

/** The page's text, with a bar before each cell and without its footnote digits. Its tags do not nest properly. */
async function cellsOf(source: Source): Promise<string> {
  let text = '';
  let inFootnote = false;
  await visitPage(source, {
    onopentag(name) {
      inFootnote = name === 'sub' || name === 'sup';
      if (name === 'td' || name === 'th') text += '|';
    },
    ontext(piece) {
      if (!inFootnote) text += piece;
    },
    onclosetag(name, isImplied) {
      inFootnote = false;
      if (name === 'table' && !isImplied) text += '|';
    },
  });
  return text.replace(/\s+/g, ' ').replace(/ ?\| ?/g, '|');
}

const UPDATED = /ltima Atualiza[^\s|]{1,9} ?\|?([\d/]{10})/i;
// A value counts only with the bar after it, which shows that it is whole.
const INDEX = /\|IPCA ?\d? ?\(([^)|]+)\) ?\d?\|N[^\s|]{1,9}mero [^\s|]{1,9}ndice\|([^|]*)\|/i;
const PROJECTION = /\|IPCA ?\d?\|Proje[^\s|]{1,9} ?\(([^)|]+)\) ?\d?\|([^|]*)\|/gi;

function figureOf([, month = '', text = '']: readonly string[], file: string): { month: Month; value?: Decimal } {
  const fail = (what: string): never =>
    refuse(`${what}; save the page again, or give the figure in indicators`, { file });
  return {
    month: parseMonth(month.trim()) ?? fail(`${quoted(month)} is not a month`),
    value: /^(-*|N\/?D)$/i.test(text)
      ? undefined
      : new Decimal(plainNumber(text, 'br') ?? fail(`${quoted(text)} is not a number`)),
  };
}

async function readIndicatorsPage(source: Source, _: Reading, add: IndicatorSink): Promise<void> {
  const file = source.name;
  const text = await cellsOf(source);
  const date = parseDate(UPDATED.exec(text)?.[1] ?? '');
  const indexRow = INDEX.exec(text);
  const projections = [...text.matchAll(PROJECTION)];
  if (!date || projections.length === 0)
    refuse("the page lacks its date or the IPCA's projection, so it is truncated or has changed; save it again", {
      file,
      code: 'truncated',
    });
  const index = indexRow && figureOf(indexRow, file);
  if (index?.value) add({ name: 'IPCA', key: '', date: dayOf(index.month, 1), value: index.value }, { file });

  // Equation 1.19 accrues a month's inflation from its 15th to the next. Between IBGE's release and that day the
  // page may show a projection that is overtaken, or not yet in force.
  const accruing = monthOf(addDays(date, -14));
  if (index?.value && index.month >= accruing) return;
  for (const { month, value } of projections.map((row) => figureOf(row, file)))
    if (value && month === accruing) add({ name: 'IPCA_PROJECTION', key: '', date, value }, { file });
}

export const ANBIMA_INDICATORS: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start, head) => /^\s*</.test(start) && /Quadro (de )?Indicadores|metodologia-projecoes/i.test(head),
  read: readIndicatorsPage,
};

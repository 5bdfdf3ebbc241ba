// The central bank's PTAX service (Olinda), in JSON or in CSV. `CotacaoDolar…` gives each day's close:
//
//   cotacaoCompra,cotacaoVenda,dataHoraCotacao
//   "5,8681","5,8687",2025-02-03 13:05:27.123
//
// `CotacaoMoeda…` gives all the day's bulletins, and adds paridadeCompra, paridadeVenda and tipoBoletim.
import { refuse } from '../../base/problems.js';
import type { IsoDate } from '../../calendar/date.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { readDownload } from '../table/download.js';
import { hasHeadings } from '../table/headings.js';
import { parseDate } from '../table/moments.js';
import type { Row } from '../table/row.js';
import { eachItem, isJson, readReply } from './reply.js';

const RATE = 'cotacaoVenda';
const STAMP = 'dataHoraCotacao';
const BULLETIN = 'tipoBoletim';
const PARITIES = ['paridadeCompra', 'paridadeVenda'];

/** Not `Fechamento Interbancário`, which is another figure. */
const CLOSING = /^Fechamento( PTAX)?$/i;

/** A reply of all the day's bulletins does not name its currency. Only the dollar has parities of 1. */
function isDollarClose(row: Row, file: string): boolean {
  const parities = PARITIES.flatMap((column) => row.optional(column, 'decimal') ?? []);
  if (parities.length === 0 || !row.has(BULLETIN))
    refuse(
      `without ${BULLETIN} and the parities, nothing tells that this is the dollar's close; download it again without $select`,
      { file, line: row.line },
    );
  if (parities.some((parity) => !parity.eq(1)))
    refuse("its parity is not 1, so it is another currency's rate; PTAX is the dollar's, so ask for USD", {
      file,
      line: row.line,
    });
  return CLOSING.test(row.text(BULLETIN));
}

/** The stamp is a date and a time, which a workbook stores as one number. */
function dateIn(row: Row): IsoDate {
  return parseDate(row.text(STAMP).split(/[ T]/)[0] ?? '') ?? row.date(STAMP);
}

async function readOlindaPtax(source: Source, reading: Reading, add: IndicatorSink): Promise<void> {
  const head = headText(source);
  const hasBulletins = /CotacaoMoeda|tipo.?Boletim|paridade/i.test(head);
  const take = (row: Row): void => {
    if (hasBulletins && !isDollarClose(row, source.name)) return;
    add({ name: 'PTAX', date: dateIn(row), key: '', value: row.decimal(RATE) }, row.place);
  };
  const required = [RATE, STAMP];
  const optional = [BULLETIN, ...PARITIES];
  if (isJson(head))
    return eachItem(await readReply(source), [...required, ...optional], 'en', reading.findings, take);
  const layout = { name: 'a PTAX reply', required, optional, numbers: [RATE, ...PARITIES], isSmall: () => true };
  await readDownload(source, layout, reading, take);
}

export const OLINDA_PTAX: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start, _head, headers) =>
    hasHeadings(headers, [RATE, STAMP]) ||
    (isJson(start) && [RATE, STAMP].every((key) => start.includes(`"${key}"`))) ||
    /^\s*\{\s*"@odata\.context"[^,]*#_?Cotacao(Dolar|Moeda)/.test(start),
  read: readOlindaPtax,
};

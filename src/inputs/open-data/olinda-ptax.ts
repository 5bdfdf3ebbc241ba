import { refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { Source } from '../files/source.js';
import { headText } from '../files/text.js';
import type { IndicatorsFormat, IndicatorSink } from '../format.js';
import type { Reading } from '../reading.js';
import { parseDate } from '../table/moments.js';
import type { Row } from '../table/row.js';
import { readTable } from '../table/table.js';
import { eachItem, isJson, readReply } from './reply.js';

const [RATE, STAMP, BULLETIN] = ['cotacaoVenda', 'dataHoraCotacao', 'tipoBoletim'];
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

/** The central bank's PTAX service: `CotacaoDolar…` and `CotacaoMoeda…`, as JSON or CSV. */
async function readOlindaPtax(source: Source, reading: Reading, add: IndicatorSink): Promise<void> {
  const head = headText(source);
  const hasBulletins = /CotacaoMoeda|tipoBoletim|paridade/.test(head);
  const take = (row: Row): void => {
    if (hasBulletins && !isDollarClose(row, source.name)) return;
    const stamp = row.text(STAMP);
    const date =
      parseDate(stamp.split(/[ T]/)[0] ?? '') ??
      row.fail(`${quoted(stamp)} has no date; download it again`, STAMP);
    add({ name: 'PTAX', date, key: '', value: row.decimal(RATE) }, row.place);
  };
  const [required, optional] = [
    [RATE, STAMP],
    [BULLETIN, ...PARITIES],
  ];
  if (isJson(head))
    return eachItem(await readReply(source), [...required, ...optional], 'en', reading.findings, take);
  const layout = {
    name: 'a PTAX reply',
    required,
    optional,
    numbers: [RATE],
    isSmall: () => true,
    isRectangular: true,
  };
  await readTable(source, layout, reading, take);
}

export const OLINDA_PTAX: IndicatorsFormat = {
  holds: 'indicators',
  matches: (start) =>
    (start.includes(RATE) && start.includes(STAMP)) ||
    /^\s*\{\s*"@odata\.context"[^,]*#_?Cotacao(Dolar|Moeda)/.test(start),
  read: readOlindaPtax,
};

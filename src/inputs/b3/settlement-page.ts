import type { Parser } from 'htmlparser2';
import { Decimal } from '../../base/decimal.js';
import { refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import type { Source } from '../files/source.js';
import { wholeText } from '../files/text.js';
import type { SettlementsFormat } from '../format.js';
import { parseDate } from '../table/moments.js';
import { plainNumber } from '../table/numbers.js';

interface Table {
  readonly rows: { line: number; cells: string[] }[];
  isClosed: boolean;
}

async function settlementTable(html: string): Promise<Table> {
  const table: Table = { rows: [], isClosed: false };
  let [inTable, line, counted] = [false, 1, 0];
  const parser: Parser = new (await import('htmlparser2')).Parser({
    onopentag(name, { id }) {
      inTable ||= name === 'table' && id === 'tblDadosAjustes';
      if (!inTable) return;
      for (; counted < parser.startIndex; counted++) if (html[counted] === '\n') line++;
      if (name === 'tr') table.rows.push({ line, cells: [] });
      if (name === 'td') table.rows.at(-1)?.cells.push('');
    },
    ontext(text) {
      const cells = inTable ? table.rows.at(-1)?.cells : undefined;
      if (cells?.length) cells[cells.length - 1] += text;
    },
    onclosetag(name, isImplied) {
      if (inTable && name === 'table') [inTable, table.isClosed] = [false, !isImplied];
    },
  });
  parser.end(html);
  return table;
}

/** The retired "Ajustes do pregão" page. It gives the PU of a rate contract, and names a contract on its first row only. */
async function readSettlementPage(source: Source): Promise<SettlementRecord[]> {
  const file = source.name;
  const html = await wholeText(source);
  const { rows, isClosed } = await settlementTable(html);
  if (!isClosed)
    refuse('the page ends inside its table, so it is truncated; save it again', { file, code: 'truncated' });
  const body = rows.filter(({ cells }) => cells.length === 6 && /^[A-Z]\d\d$/.test(cells[1]?.trim() ?? ''));
  if (body.length === 0) return [];
  const date =
    parseDate(/ATUALIZADO EM:\s*([\d/]+)/i.exec(html)?.[1] ?? '') ??
    refuse('the page has no "ATUALIZADO EM" date; save it again, whole', { file });
  let contract = '';
  return body.map(({ line, cells }) => {
    const [name = '', maturity = '', previous = '', price = '', , adjustment = ''] = cells.map((cell) =>
      cell.trim(),
    );
    const number = (text: string): Decimal =>
      new Decimal(
        plainNumber(text, 'br') ?? refuse(`${quoted(text)} is not a number; save the page again`, { file, line }),
      );
    contract = name.split(/[\s-]/)[0] || contract;
    const before = number(previous);
    return {
      date,
      ticker: contract + maturity,
      priceOrPu: number(price),
      previous: before.isZero() ? undefined : before,
      adjustment: number(adjustment),
      place: { file, line },
    };
  });
}

export const SETTLEMENT_PAGE: SettlementsFormat = {
  holds: 'settlements',
  matches: (_, head) => head.includes('tblDadosAjustes'),
  read: readSettlementPage,
};

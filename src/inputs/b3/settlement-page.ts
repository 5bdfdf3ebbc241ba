// B3's retired "Ajustes do pregão" page, saved as HTML. Its table gives the PU of a rate contract, and names a contract
// on its first row only. The cells are the name, maturity, previous price, price, change and adjustment:
//
//   <tr><td>DI1 - DI de 1 dia</td><td>H25</td><td>99.023,11</td><td>99.023,59</td><td>0,48</td><td>0,48</td></tr>
import { Decimal } from '../../base/decimal.js';
import { refuse } from '../../base/problems.js';
import { quoted } from '../../base/wording.js';
import type { IsoDate } from '../../calendar/date.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { visitPage } from '../files/html.js';
import type { Source } from '../files/source.js';
import type { SettlementsFormat } from '../format.js';
import { parseDate } from '../table/moments.js';
import { plainNumber } from '../table/numbers.js';

const TABLE_ID = 'tblDadosAjustes';
const TABLE_TAG = new RegExp(`<table\\b[^<>]*${TABLE_ID}`, 'i');

interface PageRow {
  readonly line: number;
  readonly cells: string[];
}

/** The date that the page states above its table. */
export function updatedOn(text: string): IsoDate | undefined {
  return parseDate(/ATUALIZADO EM:\s*([\d/]+)/i.exec(text)?.[1] ?? '');
}

/** `DI1   - DI de 1 dia` is DI1. */
export function contractIn(name: string): string {
  return name.split(/[\s-]/)[0] ?? '';
}

async function readTable(source: Source): Promise<{ rows: PageRow[]; date?: IsoDate }> {
  const rows: PageRow[] = [];
  const table = { isOpen: false, isWhole: false };
  const html = await visitPage(source, {
    onopentag(name, { id }, line) {
      table.isOpen ||= name === 'table' && id === TABLE_ID;
      if (table.isOpen && name === 'tr') rows.push({ line, cells: [] });
      if (table.isOpen && name === 'td') rows.at(-1)?.cells.push('');
    },
    ontext(text) {
      const cells = table.isOpen ? rows.at(-1)?.cells : undefined;
      if (cells?.length) cells[cells.length - 1] += text;
    },
    onclosetag(name, isImplied) {
      if (!table.isOpen || name !== 'table') return;
      table.isOpen = false;
      table.isWhole = !isImplied;
    },
  });
  if (!table.isWhole)
    refuse('the page ends inside its table, so it is truncated; save it again', {
      file: source.name,
      code: 'truncated',
    });
  return { rows, date: updatedOn(html) };
}

async function readSettlementPage(source: Source): Promise<SettlementRecord[]> {
  const file = source.name;
  const { rows, date } = await readTable(source);
  const body = rows.filter(({ cells }) => cells.length === 6 && /^[A-Z]\d\d$/.test(cells[1]?.trim() ?? ''));
  if (body.length > 0 && !date) refuse('the page has no "ATUALIZADO EM" date; save it again, whole', { file });
  let contract = '';
  return body.map(({ line, cells }) => {
    const [name = '', maturity = '', previous = '', price = '', , adjustment = ''] = cells.map((cell) =>
      cell.trim(),
    );
    const number = (text: string): Decimal =>
      new Decimal(
        plainNumber(text, 'br') ?? refuse(`${quoted(text)} is not a number; save the page again`, { file, line }),
      );
    contract = contractIn(name) || contract;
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
  matches: (_start, head) => TABLE_TAG.test(head),
  read: readSettlementPage,
};

// One page of any table of B3's daily bulletin, as its site serves it in JSON. `columns` names the cells of `values`:
//
//   { "table": { "name": "HistoricalExchange", "values": [["2026-08-07T00:00:00", "RTDOLD1", 5.0808]], "pageCount": 1,
//                "columns": [{ "name": "RptDt" }, { "name": "Symb " }, { "name": "PricVal " }] } }
import { type Findings, refuse } from '../../base/problems.js';
import type { Source } from '../files/source.js';
import { isItem, type Item, itemsIn, readJson, textIn } from '../open-data/reply.js';
import { Row, RowProblem } from '../table/row.js';

export interface JsonTable {
  readonly file: string;
  readonly name: string;
  /** How many pages the whole table has. A page does not say which of them it is. */
  readonly pageCount: number;
  readonly columns: readonly string[];
  readonly rows: readonly Item[];
}

/** `name` is a pattern for the name of the table or, as a script may have kept only the columns, of one of those. */
export function isJsonTable(start: string, head: string, name: string): boolean {
  return (
    /^\s*\{/.test(start) && /"table"\s*:\s*\{/.test(head) && new RegExp(`"name"\\s*:\\s*"(${name}) *"`).test(head)
  );
}

export async function readJsonTable(source: Source): Promise<JsonTable> {
  const file = source.name;
  const { value } = await readJson(source);
  const table = isItem(value) && isItem(value.table) ? value.table : {};
  const columns = itemsIn(table, 'columns').map((column) => textIn(column, 'name'));
  const values: unknown = table.values ?? [];
  if (columns.length === 0 || !Array.isArray(values))
    refuse("the bulletin's table lacks its columns or its values; download it again", { file });
  const rows = values.map((cells: unknown, index): Item => {
    if (!Array.isArray(cells) || cells.length !== columns.length)
      refuse(`row ${index + 1} of the bulletin's table does not fit its columns; download it again`, { file });
    return Object.fromEntries(columns.map((column, i) => [column, cells[i]]));
  });
  return { file, name: textIn(table, 'name'), pageCount: Number(textIn(table, 'pageCount')) || 1, columns, rows };
}

/** Visits each row, reporting every bad one. The reply is one long line, so a problem names the row instead. */
export function eachJsonRow(
  { file, columns, rows }: JsonTable,
  required: readonly string[],
  findings: Findings,
  visit: (row: Row) => void,
): void {
  const absent = required.filter((column) => !columns.includes(column));
  if (absent.length > 0) refuse(`the bulletin's table lacks ${absent.join(', ')}; download it again`, { file });
  const positions = new Map(columns.map((column, i) => [column, i]));
  const sheet = { file, columns: positions, style: 'en', styleReason: 'JSON has decimal points' } as const;
  rows.forEach((item, index) => {
    try {
      visit(new Row(sheet, { line: 1, cells: columns.map((column) => textIn(item, column)) }));
    } catch (error) {
      if (!(error instanceof RowProblem)) throw error;
      findings.problem({ file, column: error.column }, `row ${index + 1} of the table: ${error.message}`);
    }
  });
}

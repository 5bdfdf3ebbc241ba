// B3's trade-by-trade file, as it is published or as a spreadsheet or a script saved it again. The time is HHMMSSmmm, and
// action 2 cancels the trade with that number.
//
//   DataReferencia;CodigoInstrumento;AcaoAtualizacao;PrecoNegocio;QuantidadeNegociada;HoraFechamento;CodigoIdentificadorNegocio;TipoSessaoPregao;DataNegocio
//   2025-05-28;DOLM25;0;5690,500;10;155200250;1040;1;2025-05-28
import { InputError, refuse } from '../../../base/problems.js';
import type { Tape } from '../../../day/tape.js';
import type { Watchlist } from '../../../day/watchlist.js';
import type { Source } from '../../files/source.js';
import { headBytes, scanRows } from '../../market/scan.js';
import type { Reading } from '../../reading.js';
import { type Cell, isStored, textOf } from '../../table/grid.js';
import { momentOfSerial } from '../../table/moments.js';
import { gridsOf } from '../../table/table.js';
import { ACTION_HEADING, cellsIn, decimalMarkIn, delimiterIn, type FieldName, namesIn } from './layout.js';
import { type TickQuery, TickRows } from './rows.js';

async function readText(source: Source, query: TickQuery, reading: Reading): Promise<TickRows> {
  const lines = headBytes(source).split('\n');
  const index = Math.max(
    lines.findIndex((line) => ACTION_HEADING.test(line)),
    0,
  );
  const [header = '', ...first] = lines.slice(index).map((line) => line.replace(/^\xef\xbb\xbf|\r$/g, ''));
  const delimiter = delimiterIn(header);
  const headings = cellsIn(header, delimiter);
  const names = namesIn(headings, source.name, index + 1);
  const prices = first.slice(0, -1).map((line) => cellsIn(line, delimiter)[names.indexOf('price')] ?? '');
  const rows = new TickRows(
    { headings, names, delimiter, decimalMark: decimalMarkIn(prices, delimiter) },
    query,
    true,
  );
  const headerBytes = lines.slice(0, index + 1).reduce((total, line) => total + line.length + 1, 0);
  await scanRows(source, { headerLines: index + 1, headerBytes }, rows.scanner, rows, reading);
  return rows;
}

/** A workbook's cell, as B3 would have written it. */
function asPublished(cell: Cell | undefined, name: FieldName | undefined): string {
  if (!isStored(cell)) return textOf(cell);
  if (name === 'date') return momentOfSerial(cell)?.date ?? cell.number;
  return name === 'price' ? Number(cell.number).toFixed(6).replace('.', ',') : cell.number;
}

/** For a workbook, or a text whose lines end in a carriage return alone. */
async function readSheets(source: Source, query: TickQuery): Promise<TickRows> {
  let found: TickRows | undefined;
  for (const grid of await gridsOf(source, (cells) => cells.length)) {
    let rows: TickRows | undefined;
    for await (const batch of grid?.rows() ?? []) {
      for (const { cells, line } of batch) {
        const written = rows?.layout.names.map((name, i) => asPublished(cells[i], name));
        if (written && rows?.readCells(written, line) === 'stop') return rows;
        if (rows || !cells.some((cell) => ACTION_HEADING.test(textOf(cell)))) continue;
        if (found) refuse("more than one sheet holds B3's trades; keep one", { file: source.name });
        const headings = Array.from(cells, textOf);
        const names = namesIn(headings, source.name, line);
        found = rows = new TickRows({ headings, names, delimiter: ';', decimalMark: ',' }, query, false);
      }
    }
  }
  return (
    found ??
    refuse("no sheet has the header of B3's trades; use the file as B3 publishes it", { file: source.name })
  );
}

/** A file with a header alone leaves `tape` empty. */
export async function readTicks(
  source: Source,
  watchlist: Watchlist,
  reading: Reading,
  tape: Tape,
): Promise<void> {
  const file = source.name;
  const { asOf } = reading;
  const isScannable = !source.isWorkbook && !/^[^\n]*\r[^\r\n]/.test(headBytes(source));
  const read = (query: TickQuery): Promise<TickRows> =>
    isScannable ? readText(source, query, reading) : readSheets(source, query);

  const { faults, byTicker, otherDate, latest } = await read({ watchlist, asOf });
  if (faults.length > 0) throw new InputError(faults.map((fault) => ({ file, ...fault })));
  if (byTicker.size === 0 && otherDate)
    refuse(`its trades are of ${otherDate}; download the file of ${watchlist.date}, or pass --date`, { file });
  for (const [ticker, { list, cancelled }] of byTicker) tape.byTicker.set(ticker, { list, cancelled });
  // Before a run says that the file ends early, the rows that were passed over are read too.
  const isInDoubt = latest < watchlist.lastClose;
  tape.latest = isInDoubt
    ? (await read({ watchlist: { ...watchlist, periods: new Map() }, readsAll: true })).latest
    : latest;
}

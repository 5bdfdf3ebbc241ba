import { refuse } from '../../../base/problems.js';
import { evidenceOf } from '../../table/numbers.js';
import { splitLine, unescaped } from '../../table/split.js';

/** What a column of the trade-by-trade file holds. */
export type FieldName =
  'ticker' | 'action' | 'price' | 'quantity' | 'time' | 'id' | 'session' | 'date' | 'buyer' | 'seller';

const HEADINGS: Readonly<Partial<Record<string, FieldName>>> = {
  codigoinstrumento: 'ticker',
  tckrsymb: 'ticker',
  acaoatualizacao: 'action',
  updactn: 'action',
  preconegocio: 'price',
  grsstradamt: 'price',
  quantidadenegociada: 'quantity',
  tradqty: 'quantity',
  horafechamento: 'time',
  ntrytm: 'time',
  codigoidentificadornegocio: 'id',
  tradid: 'id',
  tiposessaopregao: 'session',
  tradgssnid: 'session',
  datanegocio: 'date',
  traddt: 'date',
  codigoparticipantecomprador: 'buyer',
  codigoparticipantevendedor: 'seller',
};

const REQUIRED: readonly FieldName[] = ['ticker', 'action', 'price', 'quantity', 'time', 'id', 'session', 'date'];

/** The heading that no other file has. */
export const ACTION_HEADING = /AcaoAtualizacao|UpdActn/i;

export interface TickLayout {
  readonly headings: readonly string[];
  readonly names: readonly (FieldName | undefined)[];
  readonly delimiter: string;
  readonly decimalMark: ',' | '.';
}

/** B3 writes semicolons. A file that was saved again may have another. */
export function delimiterIn(header: string): string {
  return /[;,\t|]/.exec(header)?.[0] ?? ';';
}

/** A line whose quotes are damaged is split as it stands, and its cells then fail their checks. */
export function cellsIn(line: string, delimiter: string): string[] {
  return (line.includes('"') ? splitLine(line, delimiter)?.map(unescaped) : undefined) ?? line.split(delimiter);
}

/** Columns are mapped by name: B3 has published 9, 11 and 12 of them. */
export function namesIn(headings: readonly string[], file: string, line: number): TickLayout['names'] {
  const names = headings.map((heading) => HEADINGS[heading.trim().toLowerCase()]);
  const absent = REQUIRED.filter((name) => !names.includes(name));
  if (absent.length > 0)
    refuse(`the header has no ${absent.join(', ')} column; use the file as B3 publishes it`, { file, line });
  return names;
}

/**
 * B3's is the comma. A point is taken only where no price has a comma, and, between semicolons, only where some price
 * cannot be one with its thousands marked.
 */
export function decimalMarkIn(prices: readonly string[], delimiter: string): TickLayout['decimalMark'] {
  if (prices.some((price) => price.includes(','))) return ',';
  return delimiter !== ';' || prices.some((price) => evidenceOf(price) === 'en') ? '.' : ',';
}

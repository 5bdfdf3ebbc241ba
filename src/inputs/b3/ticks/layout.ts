import { refuse } from '../../../base/problems.js';
import type { Body } from '../../market/scan.js';

/** What a column of the trade-by-trade file holds. */
export type FieldName =
  'ticker' | 'action' | 'price' | 'quantity' | 'time' | 'id' | 'session' | 'date' | 'buyer' | 'seller';

const HEADINGS: Readonly<Record<string, FieldName>> = {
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

export interface TickLayout extends Body {
  readonly headings: readonly string[];
  readonly names: readonly (FieldName | undefined)[];
}

/** Columns are mapped by name: B3 has published 9, 11 and 12 of them. */
export function tickLayoutOf(head: Buffer, file: string): TickLayout {
  const lines = head.toString('latin1', 0, 8192).split('\n');
  const index = lines.findIndex((line) => /AcaoAtualizacao|UpdActn/i.test(line));
  const headings = (lines[index] ?? '').replace(/^\xef\xbb\xbf|\r$/g, '').split(';');
  const names = headings.map((heading) => HEADINGS[heading.trim().toLowerCase()]);
  const absent = REQUIRED.filter((name) => !names.includes(name));
  if (absent.length > 0) {
    refuse(`the header has no ${absent.join(', ')} column between semicolons; use the file as B3 publishes it`, {
      file,
      line: Math.max(index, 0) + 1,
    });
  }
  const headerBytes = lines.slice(0, index + 1).reduce((total, line) => total + line.length + 1, 0);
  return { headings, names, headerLines: index + 1, headerBytes };
}

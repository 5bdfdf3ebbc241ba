import type { Source } from './files/source.js';
import { headText } from './files/text.js';

/** The formats that others publish, which are told by their content. */
const SIGNATURES = {
  ticks: /^(?=.*\b(AcaoAtualizacao|UpdActn)\b).*\b(CodigoInstrumento|TckrSymb)\b/im,
  'price-report': /^\s*<[^]*?(BVBG\.(086|187)|<PricRpt>)/,
  consolidated: /^(?=.*\bTckrSymb\b).*;AdjstdQt\b/m,
  'settlement-page': /tblDadosAjustes/,
  'daily-bulletin': /^\d{19}PR/,
  indic: /^\d{19}[A-Z]{2}.{25}[+-]\d{26}/,
  'central-bank': /^("?data"?[;,\t]"?(valor"?[;,\s]*$|\d+ - )|\s*\[\s*\{\s*"(data|valor)"\s*:)/im,
} as const;

export type Format = keyof typeof SIGNATURES;

export const SETTLEMENT_FORMATS: readonly Format[] = [
  'price-report',
  'consolidated',
  'settlement-page',
  'daily-bulletin',
];

export function formatOf(source: Source): Format | undefined {
  if (source.isWorkbook) return undefined;
  const head = headText(source);
  const start = head.slice(0, 4096);
  return (Object.keys(SIGNATURES) as Format[]).find((format) =>
    SIGNATURES[format].test(format === 'settlement-page' ? head : start),
  );
}

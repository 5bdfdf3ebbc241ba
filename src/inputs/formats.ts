import { basename } from 'node:path';
import { BD_FINAL } from './b3/bd-final.js';
import { BULLETIN_JSON } from './b3/bulletin-json.js';
import { BULLETIN } from './b3/bulletin.js';
import { CONSOLIDATED } from './b3/consolidated.js';
import { INDEX_REPORT } from './b3/index-report.js';
import { INDIC } from './b3/indic.js';
import { INDICATOR_FILE, INDICATORS_JSON } from './b3/indicator-file.js';
import { BULLETIN_INSTRUMENTS, INSTRUMENTS_FILE } from './b3/instruments-file.js';
import { OPEN_POSITIONS } from './b3/open-positions.js';
import { PRICE_REPORT } from './b3/price-report.js';
import { SETTLEMENT_PAGE } from './b3/settlement-page.js';
import { RB3, SETTLEMENT_TABLE } from './b3/settlement-table.js';
import { TICKS } from './b3/ticks/format.js';
import { inputNamedBy } from './day/input-named.js';
import type { Source } from './files/source.js';
import { headText } from './files/text.js';
import type { Format } from './format.js';
import { ANBIMA_BONDS } from './open-data/anbima-bonds.js';
import { ANBIMA_INDICATORS } from './open-data/anbima-indicators.js';
import { IBGE_AGGREGATES } from './open-data/ibge-aggregates.js';
import { OLINDA_PTAX } from './open-data/olinda-ptax.js';
import { OLDER_PYIELD, PYIELD } from './open-data/pyield.js';
import { PTAX_EXPORT } from './open-data/ptax-export.js';
import { SERVICE_ERROR } from './open-data/service-error.js';
import { SGS } from './open-data/sgs.js';
import { SIDRA_IPCA } from './open-data/sidra-ipca.js';
import { headersOf } from './table/headings.js';

/** The first that matches is taken. */
const FORMATS: readonly Format[] = [
  TICKS,
  PRICE_REPORT,
  INDEX_REPORT,
  BULLETIN_JSON,
  INDICATORS_JSON,
  CONSOLIDATED,
  BULLETIN,
  INSTRUMENTS_FILE,
  BULLETIN_INSTRUMENTS,
  INDICATOR_FILE,
  OPEN_POSITIONS,
  SETTLEMENT_PAGE,
  SETTLEMENT_TABLE,
  BD_FINAL,
  INDIC,
  SGS,
  OLINDA_PTAX,
  SIDRA_IPCA,
  IBGE_AGGREGATES,
  SERVICE_ERROR,
  ANBIMA_BONDS,
  ANBIMA_INDICATORS,
  PYIELD,
  OLDER_PYIELD,
  RB3,
  PTAX_EXPORT,
];

/**
 * Whether the file's name says that it is another of our inputs than its content seems to be. Taken for a download,
 * it would be passed over as another day's. Read as ours, it either serves or is refused by name.
 */
function isNamedAsOurs(source: Source, { holds, hasCommonHeadings }: Format): boolean {
  const input = inputNamedBy(source.base);
  const outer = input ?? inputNamedBy(basename(source.path));
  // No download holds a desk's own prices.
  if (outer === 'given' || outer === 'overrides') return true;
  const fits = holds === 'settlements' ? input === 'prior' || input === 'finals' : input === holds;
  if (input === undefined || fits) return false;
  // B3's own files keep their meaning under a name such as positions_2025-02-03.csv. A desk's workbook, though, may
  // have one pasted into a sheet beside its own.
  return hasCommonHeadings === true || source.isWorkbook === true;
}

function recognise(source: Source): Format | undefined {
  const head = headText(source);
  const start = head.slice(0, 4096);
  const headers = headersOf(source);
  const format = FORMATS.find(({ matches }) => matches(start, head, headers));
  return format && !isNamedAsOurs(source, format) ? format : undefined;
}

const recognised = new WeakMap<Source, Format | undefined>();

/** Nothing for our own layouts, which are told by their names, or for a layout that the desk has described. */
export function formatOf(source: Source): Format | undefined {
  if (source.mapping) return undefined;
  if (!recognised.has(source)) recognised.set(source, recognise(source));
  return recognised.get(source);
}

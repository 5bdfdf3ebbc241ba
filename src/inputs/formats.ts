import { BD_FINAL } from './b3/bd-final.js';
import { BULLETIN } from './b3/bulletin.js';
import { CONSOLIDATED } from './b3/consolidated.js';
import { INDEX_REPORT } from './b3/index-report.js';
import { INDIC } from './b3/indic.js';
import { INSTRUMENTS_FILE } from './b3/instruments-file.js';
import { OPEN_POSITIONS } from './b3/open-positions.js';
import { PRICE_REPORT } from './b3/price-report.js';
import { SETTLEMENT_PAGE } from './b3/settlement-page.js';
import { TICKS } from './b3/ticks/format.js';
import type { Source } from './files/source.js';
import { headText } from './files/text.js';
import type { Format } from './format.js';
import { ANBIMA_BONDS } from './open-data/anbima-bonds.js';
import { ANBIMA_INDICATORS } from './open-data/anbima-indicators.js';
import { IBGE_AGGREGATES } from './open-data/ibge-aggregates.js';
import { OLINDA_PTAX } from './open-data/olinda-ptax.js';
import { OLDER_PYIELD, PYIELD } from './open-data/pyield.js';
import { RB3 } from './open-data/rb3.js';
import { SERVICE_ERROR } from './open-data/service-error.js';
import { SGS } from './open-data/sgs.js';
import { SIDRA_IPCA } from './open-data/sidra-ipca.js';

/** The first that matches is taken. */
const FORMATS: readonly Format[] = [
  TICKS,
  PRICE_REPORT,
  INDEX_REPORT,
  CONSOLIDATED,
  BULLETIN,
  INSTRUMENTS_FILE,
  OPEN_POSITIONS,
  SETTLEMENT_PAGE,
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
];

/** Nothing for our own layouts, which are told by their names. */
export function formatOf(source: Source): Format | undefined {
  if (source.isWorkbook) return undefined;
  const head = headText(source);
  const start = head.slice(0, 4096);
  return FORMATS.find(({ matches }) => matches(start, head));
}

import { BD_FINAL } from './b3/bd-final.js';
import { CONSOLIDATED } from './b3/consolidated.js';
import { INDIC } from './b3/indic.js';
import { PRICE_REPORT } from './b3/price-report.js';
import { SETTLEMENT_PAGE } from './b3/settlement-page.js';
import { TICKS } from './b3/ticks/format.js';
import type { Source } from './files/source.js';
import { headText } from './files/text.js';
import type { Format } from './format.js';
import { SGS } from './open-data/sgs.js';

/** The first that matches is taken. */
const FORMATS: readonly Format[] = [TICKS, PRICE_REPORT, CONSOLIDATED, SETTLEMENT_PAGE, BD_FINAL, INDIC, SGS];

/** Nothing for our own layouts, which are told by their names. */
export function formatOf(source: Source): Format | undefined {
  if (source.isWorkbook) return undefined;
  const head = headText(source);
  const start = head.slice(0, 4096);
  return FORMATS.find(({ matches }) => matches(start, head));
}

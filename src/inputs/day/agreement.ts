import type { Decimal } from '../../base/decimal.js';
import { type Indicator, weightOf } from '../../day/indicators.js';
import type { SettlementRecord } from '../../day/settlement-record.js';
import { CONTRACTS } from '../../instruments/table.js';
import { codeOf } from '../../instruments/ticker.js';

const HAVE_PU = new Set(CONTRACTS.filter(({ unitPrice }) => unitPrice).map(({ code }) => code));

/** The figures that both records have. Without a PU, either column may hold the settlement. */
function comparable(a: SettlementRecord, b: SettlementRecord): [Decimal, Decimal][] {
  const figures = ({ ticker, settlement, priceOrPu }: SettlementRecord): (Decimal | undefined)[] =>
    HAVE_PU.has(codeOf(ticker)) ? [settlement, priceOrPu] : [settlement ?? priceOrPu];
  const theirs = figures(b);
  return figures(a).flatMap((ours, i) => (ours && theirs[i] ? [[ours, theirs[i]] as [Decimal, Decimal]] : []));
}

function isPriced({ settlement, priceOrPu }: SettlementRecord): boolean {
  return (settlement ?? priceOrPu) !== undefined;
}

/** Whether two records of one ticker and day can stand together. A final price corrects a provisional one. */
export function recordsAgree(a: SettlementRecord, b: SettlementRecord): boolean {
  return !a.isProvisional !== !b.isProvisional || comparable(a, b).every(([x, y]) => x.eq(y));
}

/** What two agreeing records say between them. */
export function mergedRecord(a: SettlementRecord, b: SettlementRecord): SettlementRecord {
  if (isPriced(a) !== isPriced(b)) return isPriced(a) ? a : b;
  if (!a.isProvisional !== !b.isProvisional) return a.isProvisional ? b : a;
  // A rate from one file and a PU from another were never checked against each other, so the rate stands alone.
  const first = a.settlement || !b.settlement ? a : b;
  const second = first === a ? b : a;
  const stated = Object.fromEntries(Object.entries(first).filter(([, value]) => value !== undefined));
  return {
    ...second,
    priceOrPu: comparable(a, b).length > 0 ? second.priceOrPu : undefined,
    ...stated,
    memory: { ...second.memory, ...first.memory },
  };
}

/** One record for two of one ticker and day. Nothing if they disagree. */
export function joinRecords(a: SettlementRecord, b: SettlementRecord): SettlementRecord | undefined {
  return recordsAgree(a, b) ? mergedRecord(a, b) : undefined;
}

/** Indic.txt drops the decimals of these closes, which the index report prints. */
const IN_WHOLE_POINTS = ['IBOV', 'IBRX50'];

function differInRounding(a: Indicator, b: Indicator): boolean {
  const isRounded = a.name === 'CLOSE' && IN_WHOLE_POINTS.includes(a.key);
  return isRounded && a.value.isInteger() !== b.value.isInteger() && a.value.minus(b.value).abs().lt(1);
}

/** The one to keep of two figures of one name, key and date. Nothing if they disagree. */
export function joinFigures(a: Indicator, b: Indicator): Indicator | undefined {
  if (weightOf(a) !== weightOf(b)) return weightOf(a) > weightOf(b) ? a : b;
  if (differInRounding(a, b)) return a.value.isInteger() ? b : a;
  return a.value.eq(b.value) ? a : undefined;
}

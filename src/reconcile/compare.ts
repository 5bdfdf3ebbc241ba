import { type Decimal, fixed, ZERO } from '../base/decimal.js';
import type { Day } from '../day/day.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import type { Maturity } from '../instruments/contract.js';
import { familyOf } from '../instruments/families.js';
import { codeOf } from '../instruments/ticker.js';
import { Ledger } from '../pricing/engine/ledger.js';
import { GIVEN } from '../pricing/engine/settlement.js';
import { type Cause, causeHeading, describeCause } from './cause.js';
import { causeWithoutEvidence } from './causes.js';
import { type Doubt, doubtsAboutGiven, unitDoubts } from './doubts.js';
import { Evidence } from './evidence/evidence.js';
import type { OurPrice } from './our-price.js';
import { type Figure, figureOf, hasVolumes, type PublishedByTicker, publishedPrices } from './published-price.js';
import { reaisAtStake } from './reais.js';
import { isFault, type ReconciliationRow } from './row.js';

export type { ReconciliationRow } from './row.js';

export interface Comparison {
  readonly day: Day;
  readonly ours: readonly OurPrice[];
  readonly records: readonly SettlementRecord[];
  readonly tolerance: Decimal;
  /** If `ours` were computed from B3's prices alone: those prices, and the ledger. */
  readonly fromB3?: { readonly published: PublishedByTicker; readonly ledger: Ledger };
  /** The contracts that the run was asked for, if not all. */
  readonly askedFor?: readonly string[];
  /** The contracts to compare, if not all. */
  readonly only?: readonly string[];
  /** The cause to give for a maturity that `ours` lacks. */
  readonly whyAbsent?: 'not-in-run' | 'bad-input';
}

/** A price that is missing, or that differs with no evidence why. */
export interface Fault {
  readonly row: ReconciliationRow;
  /** The heading of its cause. */
  readonly heading: string;
  /** In one contract. It ranks and is shown; no price is made of it. */
  readonly reais?: number;
}

export interface ComparedDay {
  readonly date: string;
  readonly rows: readonly ReconciliationRow[];
  /** By ticker, for the rows that have one. */
  readonly causes: ReadonlyMap<string, Cause>;
  readonly faults: readonly Fault[];
  readonly doubts: readonly Doubt[];
  /** The annex entries behind these prices that were inferred from history. */
  readonly inferred: readonly string[];
}

type Finding = readonly [ReconciliationRow['status'], cause?: Cause, explained?: 'yes' | 'no'];

function hasRule(maturity: Maturity | undefined): boolean {
  return maturity !== undefined && !familyOf(maturity.contract).isUnruled;
}

/** One row for each maturity computed or published on a day. */
export function compareDay(comparison: Comparison): ComparedDay {
  const { day, ours, records, tolerance, fromB3, askedFor, only, whyAbsent = 'not-in-run' } = comparison;
  const { catalogue } = day;
  const { date } = catalogue;
  const computed = new Map(ours.map((price) => [price.ticker, price]));
  const priced = records.filter(({ settlement, priceOrPu }) => settlement ?? priceOrPu);
  const recorded = new Map(priced.map((record) => [record.ticker, record]));
  const published = fromB3?.published ?? publishedPrices(records, catalogue);
  const volumes = hasVolumes(records);
  const owed = askedFor && new Set([...askedFor, ...(only ?? []), ...[...computed.keys()].map(codeOf)]);
  const evidence = new Evidence(day, published, fromB3?.ledger);

  const causes = new Map<string, Cause>();

  const judge = (ticker: string, figure: Figure | undefined): Finding => {
    const price = computed.get(ticker);
    const b3 = published.get(ticker);
    if (!price && !hasRule(catalogue.find(ticker))) return ['unpriced', { code: 'no-rule' }];
    if (!price && owed?.has(codeOf(ticker)) === false) return ['unpriced', { code: 'left-out' }];
    if (!price) return ['unpriced', { code: b3 ? whyAbsent : 'wrong-unit' }];
    if (!figure) return ['unpublished'];
    const lacking = price.absent;
    if (!figure.computed) return ['unpriced', lacking ?? { code: 'no-step' }];
    if (!figure.differs) return price.procedure === GIVEN.procedure ? ['given', lacking] : ['match'];
    if (!b3) return ['differs', { code: 'wrong-unit' }, 'no'];
    const cause = evidence.for(price.audit(), b3);
    return cause ? ['differs', cause, 'yes'] : ['differs', causeWithoutEvidence(price.audit(), b3), 'no'];
  };

  const rowOf = (ticker: string): ReconciliationRow => {
    const price = computed.get(ticker);
    const record = recorded.get(ticker);
    const figure =
      record && figureOf(published.get(ticker)?.record ?? record, catalogue.find(ticker), price, tolerance);
    const [status, cause, explained] = judge(ticker, figure);
    if (cause) causes.set(ticker, cause);
    const text = (value?: Decimal): string => (value && figure ? fixed(value, figure.decimals) : '');
    const theirs = text(figure?.published);
    const isEqual = figure?.isEqual;
    return {
      date,
      ticker,
      procedure: price?.procedure ?? '',
      computed: isEqual ? theirs : figure ? text(figure.computed) : (price?.audit().settlement ?? ''),
      published: theirs,
      difference: text(isEqual ? ZERO : figure?.computed?.minus(figure.published)),
      status,
      cause: cause ? describeCause(cause) : '',
      causeCode: cause?.code,
      contract: codeOf(ticker),
      field: figure?.field ?? 'settlement',
      traded: volumes && figure ? (record.traded ? 'yes' : 'no') : '',
      explained: explained ?? '',
    };
  };

  const rows = [...computed.keys(), ...[...recorded.keys()].filter((ticker) => !computed.has(ticker)).sort()]
    .filter((ticker) => only?.includes(codeOf(ticker)) ?? true)
    .map(rowOf);
  let ledger = fromB3?.ledger;
  const faultOf = (row: ReconciliationRow): Fault => {
    const b3 = published.get(row.ticker);
    const reais = b3 && reaisAtStake((ledger ??= new Ledger(day)), published, b3, computed.get(row.ticker));
    const heading = causeHeading(causes.get(row.ticker) ?? { code: 'unexplained' });
    return { row, heading, reais: reais?.toNumber() };
  };
  const doubtsOf = ({ ticker, status, causeCode }: ReconciliationRow): Doubt[] => {
    const record = recorded.get(ticker);
    const b3 = published.get(ticker);
    if (record && causeCode === 'wrong-unit') return unitDoubts(record, catalogue);
    return b3 && status === 'given' ? doubtsAboutGiven(b3, catalogue) : [];
  };
  const inferred = new Set<string>();
  for (const { ticker } of rows) for (const code of computed.get(ticker)?.inferred ?? []) inferred.add(code);
  return {
    date,
    rows,
    causes,
    faults: rows.filter(isFault).map(faultOf),
    doubts: rows.flatMap(doubtsOf),
    inferred: [...inferred],
  };
}

import { Decimal, fixed } from '../base/decimal.js';
import { listed } from '../base/wording.js';
import { rateOfUnitPrice } from '../curves/unit-price.js';
import type { Catalogue } from '../day/catalogue.js';
import type { SettlementRecord } from '../day/settlement-record.js';
import { type Maturity, puDecimalsOf } from '../instruments/contract.js';
import { codeOf } from '../instruments/ticker.js';
import type { AuditEntry } from '../pricing/audit.js';
import { causeOf } from './causes.js';
import { LEFT_OUT, NO_RULE, NOT_IN_RUN, type ReconciliationRow, type Status } from './row.js';

export type { ReconciliationRow } from './row.js';

/** Some files give every volume as zero on a day that had trades. */
export function hasVolumes(records: readonly SettlementRecord[]): boolean {
  return records.some(({ traded }) => (traded ?? 0) > 0);
}

interface Figure {
  readonly field: ReconciliationRow['field'];
  readonly computed?: Decimal;
  readonly published: Decimal;
  readonly decimals: number;
}

/** The published figures, the quote first. A rate is never implied from a PU here: the PU itself is compared. */
function figuresOf(
  record: SettlementRecord,
  maturity: Maturity | undefined,
  entry: AuditEntry | undefined,
): Figure[] {
  const hasPu = maturity?.contract.unitPrice !== undefined;
  const [settlement, pu] = hasPu ? [record.settlement, record.priceOrPu] : [record.settlement ?? record.priceOrPu];
  const figure = (field: Figure['field'], published: Decimal | undefined, decimals: number): Figure[] => {
    const computed = entry?.[field];
    return published
      ? [
          {
            field,
            published,
            decimals: Math.max(decimals, published.decimalPlaces()),
            computed: computed ? new Decimal(computed) : undefined,
          },
        ]
      : [];
  };
  return [
    ...figure('settlement', settlement, maturity?.contract.decimals ?? 0),
    ...figure('pu', pu, maturity ? puDecimalsOf(maturity.contract) : 2),
  ];
}

export interface Comparison {
  readonly catalogue: Catalogue;
  readonly audit: readonly AuditEntry[];
  readonly records: readonly SettlementRecord[];
  readonly tolerance: Decimal;
  /** Each price was computed from B3's prices, so no difference can be inherited. */
  readonly isFromPublished: boolean;
  /** The contracts that the run was asked for, if not all. */
  readonly askedFor?: readonly string[];
}

/** One row for each maturity computed or published on a day. */
export function compareDay({
  catalogue,
  audit,
  records,
  tolerance,
  isFromPublished,
  askedFor,
}: Comparison): ReconciliationRow[] {
  const entries = new Map(audit.map((entry) => [entry.ticker, entry]));
  const published = new Map(records.map((record) => [record.ticker, record]));
  const volumes = hasVolumes(records);
  const owed = askedFor && new Set([...askedFor, ...audit.map(({ contract }) => contract)]);

  /** The figure to show: the first that is out of tolerance, or else the first. A PU is not held to a tolerance that its rate meets. */
  const judged = (ticker: string): { figure?: Figure; differs: boolean } => {
    const [record, entry] = [published.get(ticker), entries.get(ticker)];
    const [first, second] = record ? figuresOf(record, catalogue.find(ticker), entry) : [];
    const isOut = (figure?: Figure): boolean =>
      figure?.computed?.minus(figure.published).abs().gt(tolerance) ?? false;
    if (first?.computed?.eq(first.published) && isOut(second)) return { figure: second, differs: true };
    return { figure: first, differs: isOut(first) };
  };

  const causeOfDifference = (entry: AuditEntry, { field, published: value }: Figure): string => {
    const maturity = catalogue.find(entry.ticker);
    const record = field === 'pu' && maturity ? rateOfUnitPrice(maturity, value) : value;
    const unit = new Decimal(maturity?.contract.tick ?? `1e-${maturity?.contract.decimals ?? 0}`);
    return causeOf({
      entry,
      unit,
      gap: record.minus(entry.settlement ?? 0).abs(),
      readsDifference: !isFromPublished && Object.keys(entry.depends_on).some((ticker) => judged(ticker).differs),
    });
  };

  const verdict = (
    ticker: string,
    entry: AuditEntry | undefined,
    figure: Figure | undefined,
    differs: boolean,
  ): [Status, string] => {
    const lacking = entry?.missing ? `input absent: ${listed(entry.missing, 3)}` : '';
    if (!entry && !catalogue.find(ticker)) return ['unpriced', NO_RULE];
    if (!entry) return ['unpriced', owed?.has(codeOf(ticker)) === false ? LEFT_OUT : NOT_IN_RUN];
    if (!figure) return ['unpublished', ''];
    if (!figure.computed) return ['unpriced', lacking || 'no step applies'];
    if (differs) return ['differs', causeOfDifference(entry, figure)];
    return entry.procedure === 'GIVEN' ? ['given', lacking] : ['match', ''];
  };

  return [...entries.keys(), ...[...published.keys()].filter((ticker) => !entries.has(ticker)).sort()].map(
    (ticker) => {
      const entry = entries.get(ticker);
      const { figure, differs } = judged(ticker);
      const [status, cause] = verdict(ticker, entry, figure, differs);
      const text = (value?: Decimal): string => (value && figure ? fixed(value, figure.decimals) : '');
      return {
        date: catalogue.date,
        ticker,
        procedure: entry?.procedure ?? '',
        computed: figure ? text(figure.computed) : (entry?.settlement ?? ''),
        published: text(figure?.published),
        difference: text(figure?.computed?.minus(figure.published)),
        status,
        cause,
        contract: codeOf(ticker),
        field: figure?.field ?? 'settlement',
        traded: volumes && figure ? (published.get(ticker)?.traded ? 'yes' : 'no') : '',
        explained: status === 'differs' ? 'no' : '',
      };
    },
  );
}

import type { CauseCode } from './cause.js';

export type Status = 'match' | 'differs' | 'given' | 'unpriced' | 'unpublished';

/** A row of reconciliation.csv. An empty cell is an empty string. */
export interface ReconciliationRow {
  readonly date: string;
  readonly ticker: string;
  readonly procedure: string;
  readonly computed: string;
  readonly published: string;
  /** Computed minus published. */
  readonly difference: string;
  readonly status: Status;
  readonly cause: string;
  /** The cause as a code, for programs. It is not a column of the file. */
  readonly causeCode?: CauseCode;
  readonly contract: string;
  /** What the three figures are. */
  readonly field: 'settlement' | 'pu';
  /** Whether the published file shows trades: `yes`, `no`, or empty if it has no volumes. */
  readonly traded: string;
  /** For a row that differs, whether evidence reproduces or pins B3's price. */
  readonly explained: 'yes' | 'no' | '';
}

/** No price was owed for it. */
export function isOutOfScope({ causeCode }: ReconciliationRow): boolean {
  return causeCode === 'no-rule' || causeCode === 'left-out';
}

/** B3 published a price, and we have none. */
export function isMissing(row: ReconciliationRow): boolean {
  return row.status === 'unpriced' && row.published !== '' && !isOutOfScope(row);
}

/** What a report leads with. */
export function isFault(row: ReconciliationRow): boolean {
  return row.explained === 'no' || isMissing(row);
}

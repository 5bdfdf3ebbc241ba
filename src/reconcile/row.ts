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
  readonly contract: string;
  /** What the three figures are. */
  readonly field: 'settlement' | 'pu';
  /** Whether the published file shows trades: `yes`, `no`, or empty if it has no volumes. */
  readonly traded: string;
  /** For a row that differs, whether evidence reproduces or pins B3's price. */
  readonly explained: 'yes' | 'no' | '';
}

export const NO_RULE = 'no rule for this contract';
export const NOT_IN_RUN = 'not among the maturities of the run';
export const WRONG_UNIT = 'the published figure looks like another unit';
export const LEFT_OUT = 'left out of the run by --only';

/** No price was owed for it. */
export function isOutOfScope({ cause }: ReconciliationRow): boolean {
  return cause === NO_RULE || cause === LEFT_OUT;
}

/** B3 published a price, and we have none. */
export function isMissing(row: ReconciliationRow): boolean {
  return row.status === 'unpriced' && row.published !== '' && !isOutOfScope(row);
}

/** What a report leads with. */
export function isFault(row: ReconciliationRow): boolean {
  return row.explained === 'no' || isMissing(row);
}

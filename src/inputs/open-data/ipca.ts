// What IBGE's two services have in common.
import { unique } from '../../base/collections.js';
import { refuse } from '../../base/problems.js';
import { listed, quoted } from '../../base/wording.js';
import type { IndicatorSink } from '../format.js';
import type { Row } from '../table/row.js';

/** The index number. The month's percentage and the IPCA-15 are other variables, and the latter would look plausible. */
export const IPCA_INDEX = { table: '1737', variable: '2266' };
export const ASK_FOR_THE_INDEX = `ask for table ${IPCA_INDEX.table}, variable ${IPCA_INDEX.variable}`;

export const MONTH = /^((?:19|20)\d\d)(0[1-9]|1[0-2])$/;
const NO_FIGURE = /^(\.{2,3}|-|X)$/;

export function checkVariables(variables: readonly string[], file: string): void {
  if (variables.length > 0 && !variables.includes(IPCA_INDEX.variable))
    refuse(`it holds IBGE's variable ${listed(unique(variables))}, not the IPCA index; ${ASK_FOR_THE_INDEX}`, {
      file,
    });
}

/** A month that is not out yet has a mark in place of its figure. */
export function addIndexNumber(row: Row, monthColumn: string, valueColumn: string, add: IndicatorSink): void {
  if (!row.has(valueColumn) || NO_FIGURE.test(row.text(valueColumn))) return;
  const month = row.text(monthColumn);
  if (!MONTH.test(month)) row.fail(`${quoted(month)} is not a month; download it again`, monthColumn);
  add(
    { name: 'IPCA', date: month.replace(MONTH, '$1-$2-01'), key: '', value: row.decimal(valueColumn) },
    row.place,
  );
}

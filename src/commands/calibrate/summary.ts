import { groupBy } from '../../base/collections.js';
import { count } from '../../base/wording.js';
import { type Fit, totalOf } from '../../calibrate/fit.js';
import { type Inference, textOf } from '../../calibrate/inference.js';
import { aligned, section } from '../../outputs/text.js';
import type { AnnexFit, CalibratedMonth } from './result.js';

const HEADINGS = {
  untraded: "Untraded prices reproduced from B3's prices alone",
  market: 'Prices reproduced from the market data',
};
const COLUMNS = ['Contract', 'Annex', 'On the days fitted', '(starting)', 'On the month after', '(starting)'];

function shareOf(fits: readonly Fit[]): string {
  const { matched, prices } = totalOf(fits);
  return prices === 0 ? '' : `${matched}/${prices} ${((100 * matched) / prices).toFixed(1).padStart(5)}%`;
}

function fitRow(contract: string, label: string, fits: readonly AnnexFit[]): string[] {
  const shares = [fits.map((fit) => fit.sameMonth), fits.flatMap((fit) => fit.monthAfter ?? [])].flatMap(
    (pairs) => [shareOf(pairs.map(({ inferred }) => inferred)), shareOf(pairs.map(({ starting }) => starting))],
  );
  return [contract, label, ...shares];
}

function fitTable(months: readonly CalibratedMonth[], basis: AnnexFit['basis']): string[] {
  const all = months.flatMap(({ month, fits }) => fits.map((fit) => ({ month, ...fit })));
  const byContract = groupBy(
    all.filter((fit) => fit.basis === basis),
    ({ contract }) => contract,
  );
  const rows = [...byContract].flatMap(([contract, fits]) => [
    ...fits.map((fit) => fitRow(contract, fit.month, [fit])),
    ...(fits.length > 1 ? [fitRow(contract, 'all', fits)] : []),
  ]);
  return section(HEADINGS[basis], rows.length > 0 ? aligned([COLUMNS, ...rows], [2, 3, 4, 5]) : []);
}

function inferredRow(month: string, { contract, path, value, range }: Inference): string[][] {
  const name = path[0] === 'groups' ? `group ${Number(path[1]) + 1} ${path[2]}` : path.join(' ');
  return value
    ? [[month, contract, name, `${textOf(value)}${range ? ` (the evidence allows ${range})` : ''}`]]
    : [];
}

/** What the command prints: a headline, the values that changed, and the fits. */
export function summaryOf(months: readonly CalibratedMonth[]): { headline: string; lines: string[] } {
  const rows = months.flatMap(({ month, inferences }) => inferences.flatMap((each) => inferredRow(month, each)));
  const kept = months.flatMap(({ inferences }) => inferences).length - rows.length;
  return {
    headline: `${count(rows.length, 'value')} inferred and ${kept} kept, in ${count(months.length, 'annex', 'annexes')}`,
    lines: [...section('Inferred', aligned(rows)), ...fitTable(months, 'untraded'), ...fitTable(months, 'market')],
  };
}

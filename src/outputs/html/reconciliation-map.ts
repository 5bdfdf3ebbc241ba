import { groupBy } from '../../base/collections.js';
import { isOutOfScope, type ReconciliationRow } from '../../reconcile/row.js';
import { groupOf, type Summary } from '../../reconcile/summary.js';
import { type Totals, totalsOf } from '../../reconcile/totals.js';
import { type Html, html } from './markup.js';

/** Beyond either, a column is a month; and then, a year. */
const MOST_COLUMNS = 260;
const MOST_CELLS = 4000;
const PERIODS = [
  { name: 'day', length: 10 },
  { name: 'month', length: 7 },
];
const YEAR = { name: 'year', length: 4 };

function shadeOf({ match, explained, unexplained, missing }: Totals): string {
  if (missing > 0) return 'gap';
  if (match + explained + unexplained === 0) return 'none';
  return unexplained === 0 ? 'all' : match + explained >= unexplained ? 'most' : 'few';
}

function cell(period: string, label: string, rows: readonly ReconciliationRow[] = []): Html {
  const [first] = rows;
  if (!first) return html`<td></td>`;
  const totals = totalsOf(rows);
  const counts = (['match', 'explained', 'unexplained', 'missing', 'given'] as const)
    .filter((name) => totals[name] > 0)
    .map((name) => `${totals[name]} ${name}`);
  const title = `${period} ${label}: ${counts.join(', ')}`;
  return html`<td>
    <a class="${shadeOf(totals)}" href="#${first.date}/${first.contract}" title="${title}"></a>
  </td>`;
}

export function matchMap({ days, rows, contracts }: Summary): Html {
  const periodsOf = (length: number): string[] => [...groupBy(days, (date) => date.slice(0, length)).keys()];
  const mostColumns = Math.min(MOST_COLUMNS, MOST_CELLS / contracts.length);
  const { name, length } = PERIODS.find((each) => periodsOf(each.length).length <= mostColumns) ?? YEAR;
  const periods = periodsOf(length);
  const lines = [
    ...groupBy(
      rows.filter((row) => !isOutOfScope(row)),
      groupOf,
    ),
  ].map(([label, own]) => {
    const byPeriod = groupBy(own, ({ date }) => date.slice(0, length));
    return html`<tr>
      <th>${label}</th>
      ${periods.map((period) => cell(period, label, byPeriod.get(period)))}
    </tr>`;
  });
  const keys = [
    ['all', 'all match or are explained'],
    ['most', 'half or more'],
    ['few', 'under half'],
    ['gap', 'a price is missing'],
    ['none', 'nothing computed'],
  ];
  return html`<h2>By ${name} and contract</h2>
    <div class="map">
      <table>
        <thead>
          <tr>
            <th></th>
            ${periods.map((period, i) => html`<th>${i % 12 === 0 && period}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${lines}
        </tbody>
      </table>
    </div>
    <p class="keys">
      ${keys.map(([shade, meaning]) => html`<span><i class="${shade}"></i>${meaning}</span> `)} Click a cell for
      its prices.
    </p>`;
}

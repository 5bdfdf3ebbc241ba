import { groupBy } from '../../base/collections.js';
import type { Warning } from '../../base/problems.js';
import { count } from '../../base/wording.js';
import type { AuditEntry } from '../../pricing/audit.js';
import { explanationOf } from '../explanation.js';
import { unpricedReasons } from '../summary.js';
import { tally } from '../text.js';
import { curveChart, procedureLabel } from './chart.js';
import { type Html, html } from './markup.js';
import { page, warningList } from './page.js';

/** What a table shows of each maturity besides its ticker and procedure. */
export interface Columns {
  readonly headings: readonly [string, string, string, string];
  readonly of: (entry: AuditEntry) => {
    readonly cells: readonly (string | undefined)[];
    readonly last?: string;
    readonly note?: string;
  };
}

/** Each contract's curve, beside rows that open onto their audit trails. */
export function contractSections(audit: readonly AuditEntry[], { headings, of }: Columns): Html {
  const contracts = [...groupBy(audit, ({ contract }) => contract)];
  const row = (entry: AuditEntry): Html => {
    const { cells, last, note = '' } = of(entry);
    return html`<details>
      <summary class="row">
        <span>${entry.ticker}</span
        >${cells.map((cell) => html`<span>${cell}</span>`)}${procedureLabel(entry.procedure)}<span class="${last}"
          >${last}</span
        >
      </summary>
      <pre>${note}${explanationOf(entry)}</pre>
    </details>`;
  };
  const head = html`<div class="row head">
    ${['Ticker', ...headings.slice(0, 3), 'Procedure', headings[3]].map((heading) => html`<span>${heading}</span>`)}
  </div>`;
  return html`${contracts.map(
    ([code, entries]) =>
      html`<section id="${code}">
        <h3>${code} <small>${tally(entries, ({ procedure }) => procedure)}</small></h3>
        <div class="contract">
          ${curveChart(entries)}
          <div class="rows">${head}${entries.map(row)}</div>
        </div>
      </section> `,
  )}`;
}

export function runReport(date: string, audit: readonly AuditEntry[], warnings: readonly Warning[]): string {
  const unpriced = unpricedReasons(audit);
  const codes = [...new Set(audit.map(({ contract }) => contract))];
  const priced = audit.filter(({ settlement }) => settlement !== undefined).length;
  const body = html`<p class="quiet">
      ${priced} of ${count(audit.length, 'maturity', 'maturities')} priced. Open a row for its audit trail.
    </p>
    <nav>${codes.map((code) => html`<a href="#${code}">${code}</a>`)}</nav>
    ${
      unpriced.length > 0 &&
      html`<h2>Unpriced</h2>
        <ul>
          ${unpriced.map((line) => html`<li>${line}</li>`)}
        </ul>`
    }${warningList(warnings)}
    ${contractSections(audit, {
      headings: ['Settlement', 'Previous', 'PU', 'Bound'],
      of: ({ settlement, previous, pu, bound }) => ({ cells: [settlement, previous, pu], last: bound }),
    })}`;
  return page(`Settlement prices of ${date}`, body);
}

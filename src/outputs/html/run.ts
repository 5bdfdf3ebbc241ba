import { groupBy, unique } from '../../base/collections.js';
import type { Warning } from '../../base/problems.js';
import { count } from '../../base/wording.js';
import type { Catalogue } from '../../day/catalogue.js';
import type { AuditEntry } from '../../pricing/audit.js';
import { attentionOf, type Attention, type Point } from '../attention.js';
import { changeOf } from '../change.js';
import { explanationOf } from '../explanation.js';
import { tally } from '../text.js';
import { curveCharts, procedureLabel } from './chart.js';
import { html, type Html } from './markup.js';
import { page } from './page.js';
import { RUN_SCRIPT, RUN_STYLE } from './run-assets.js';

const MOST_LINKS = 12;

function pointItem({ tickers, text, isAssumed }: Point): Html {
  const links = tickers.slice(0, MOST_LINKS).map((ticker) => html`<a href="#${ticker}">${ticker}</a> `);
  const more = tickers.length > MOST_LINKS && `and ${tickers.length - MOST_LINKS} more: `;
  return html`<li>${links}${more}${text} ${isAssumed && html`<span class="assumed">assumed limit</span>`}</li>`;
}

function attentionBox(kinds: readonly Attention[]): Html {
  const found = kinds.filter(({ points }) => points.length > 0);
  const clear = kinds.filter((kind) => !found.includes(kind)).map(({ title }) => title.toLowerCase());
  const total = found.flatMap(({ points }) => points).length;
  return html`<div class="attention${total === 0 && ' clear'}">
    <h2>${total === 0 ? 'Nothing needs attention' : `${count(total, 'thing')} to look at`}</h2>
    ${found.map(
      ({ title, points }) =>
        html`<h3>${title}</h3>
          <ul>
            ${points.map(pointItem)}
          </ul>`,
    )}
    ${clear.length > 0 && html`<p class="quiet">None found: ${clear.join(', ')}.</p>`}
  </div>`;
}

function acceptedList(warnings: readonly Warning[]): Html | false {
  const items = warnings.filter(({ accepted }) => accepted).map(({ message }) => html`<li>${message}</li>`);
  return (
    items.length > 0 &&
    html`<details class="accepted quiet">
      <summary>${count(items.length, 'standing condition')}, accepted beforehand</summary>
      <ul>
        ${items}
      </ul>
    </details>`
  );
}

/** A contract's charts, beside rows that open onto their audit trails. */
function contractSection(
  code: string,
  entries: readonly AuditEntry[],
  isRate: boolean,
  flagged: ReadonlySet<string>,
): Html {
  const cells = (texts: readonly (string | undefined)[]): Html[] =>
    texts.map((text) => html`<span>${text}</span>`);
  const row = (entry: AuditEntry): Html => {
    const { ticker, settlement, previous, pu, procedure } = entry;
    return html`<details id="${ticker}" data-procedure="${procedure}" class="${flagged.has(ticker) && 'look'}">
      <summary class="row">
        ${cells([ticker, settlement, changeOf(entry, isRate)?.text, previous, pu])}${procedureLabel(procedure)}
      </summary>
      <pre>${explanationOf(entry)}</pre>
    </details>`;
  };
  const puHeading = entries.some(({ pu }) => pu) ? 'PU' : '';
  return html`<section id="${code}">
    <h3>${code} <small>${tally(entries, ({ procedure }) => procedure)}</small></h3>
    <div class="contract">
      ${curveCharts(entries, isRate)}
      <div class="rows">
        <div class="row head">
          ${cells(['Ticker', 'Settlement', 'Change', 'Previous', puHeading, 'Procedure'])}
        </div>
        ${entries.map(row)}
      </div>
    </div>
  </section>`;
}

/** report.html: what a person must look at, and then every price. */
export function runReport(
  catalogue: Catalogue,
  audit: readonly AuditEntry[],
  warnings: readonly Warning[],
): string {
  const attention = attentionOf(audit, warnings);
  const points = attention.flatMap((kind) => kind.points);
  const flagged = new Set(points.flatMap(({ tickers, named = [] }) => [...tickers, ...named]));
  const contracts = [...groupBy(audit, ({ contract }) => contract)];
  const priced = audit.filter(({ settlement }) => settlement !== undefined).length;
  const priors = unique(audit.flatMap(({ prior }) => prior ?? []));
  const body = html`<p class="quiet">
      ${priced} of ${count(audit.length, 'maturity', 'maturities')} priced.
      ${priors.length > 0 && `Prior: ${priors.join('; ')}.`}
    </p>
    ${attentionBox(attention)}${acceptedList(warnings)}
    <p class="signature">Checked by ______________________________ on ______________</p>
    <h2>Prices</h2>
    <nav>${contracts.map(([code]) => html`<a href="#${code}">${code}</a>`)}</nav>
    <div class="filter" id="filter" hidden>
      <input id="words" type="search" aria-label="Filter" placeholder="Tickers or procedures: DI1 F27 P3" />
      <label><input id="flagged" type="checkbox" /> Only those named above</label>
      <span class="quiet">Open a row for its audit trail.</span>
    </div>
    <p id="no-rows" hidden>No maturity matches.</p>
    ${contracts.map(([code, entries]) => contractSection(code, entries, catalogue.contract(code)?.quotedAs === 'rate', flagged))}`;
  return page(`Settlement prices of ${catalogue.date}`, body, { style: RUN_STYLE, script: RUN_SCRIPT });
}

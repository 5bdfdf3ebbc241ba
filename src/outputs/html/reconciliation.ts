import { unique } from '../../base/collections.js';
import type { Warning } from '../../base/problems.js';
import { listed } from '../../base/wording.js';
import { codeOf } from '../../instruments/ticker.js';
import { headlineOf } from '../../reconcile/headline.js';
import type { Summary } from '../../reconcile/summary.js';
import {
  missingSection,
  monthSection,
  type Section,
  tallySections,
  unexplainedSection,
} from '../reconciliation-sections.js';
import { Html, html } from './markup.js';
import { page } from './page.js';
import { DAY_SCRIPT, DAYS_WITH_EVERY_TRAIL, daysWithin, type PackedDays } from './reconciliation-days.js';
import { matchMap } from './reconciliation-map.js';

/** A page of any length stays under 3 MB: the days' prices get what its tables leave. */
const MOST_BYTES = 2_900_000;
const MOST_FAULTS = 200;
const MOST_MONTHS = 2500;
const MOST_WARNINGS = 100;

const STYLE = `
.reconciliation { font-variant-numeric: tabular-nums }
.reconciliation .lead { font-size: 15px } .reconciliation .aside, .reconciliation .keys { color: #5b6675; margin: 4px 0 }
.reconciliation table { border-collapse: collapse; width: auto } .tally { max-height: 400px; overflow: auto; width: fit-content; max-width: 100% }
.tally td, .tally th { padding: 2px 18px 2px 0; text-align: left; border-bottom: 1px solid #eef1f4 } .tally th { position: sticky; top: 0; background: #fff }
.tally .n { text-align: right; white-space: nowrap } .reconciliation summary { cursor: pointer }
.map { overflow-x: auto; padding: 0 60px 8px 0 } .map th { font-size: 11px; line-height: 1; text-align: left; white-space: nowrap; padding: 0; border: 0 }
.map tbody th { position: sticky; left: 0; background: #fff; padding-right: 6px } .map thead th { max-width: 8px; font-weight: normal; padding-bottom: 3px }
.map td { padding: 0 1px 1px 0; border: 0 } .map a, .keys i { display: block; width: 8px; height: 15px } .map a:hover { outline: 2px solid #1c2430 }
.keys i { display: inline-block; margin: 0 4px -3px 0 } .keys span { margin-right: 10px; white-space: nowrap }
:is(.map, .keys) .all { background: #1f8a5b } :is(.map, .keys) .most { background: #f0b429 } :is(.map, .keys) .few { background: #b3261e }
:is(.map, .keys) .gap { background: #1c2430 } :is(.map, .keys) .none { background: #cfd6df }
.days a { margin-right: 8px } .curve { display: grid; grid-template-columns: 350px minmax(0, 1fr); gap: 20px; align-items: start; border-top: 1px solid #d8dde4; padding-top: 8px }
@media (max-width: 900px) { .curve { grid-template-columns: minmax(0, 1fr) } }
.curve svg { position: sticky; top: 8px; max-width: 350px } .curve text { font-size: 11px; fill: #5b6675 } .curve polyline { fill: none; stroke: #cfd6df }
.curve circle { fill: currentColor } .curve .given, .curve .unpublished { color: #6b7788 } .curve .match { color: #1f8a5b } .curve .explained { color: #0b5cad }
.curve .differs, .curve .unpriced { color: #b3261e; font-weight: 600 }
.curve .line { display: grid; grid-template-columns: 96px repeat(3, 1fr) 110px 84px; gap: 14px; padding: 2px 4px; text-align: right; border-top: 1px solid #eef1f4 }
.curve .line > :first-child, .curve .line > :nth-child(n + 5) { text-align: left } .curve .heading { font-weight: 600; border: 0 }
.curve .line > :first-child::before { content: ''; display: inline-block; width: 12px; color: #8793a3 } .curve summary.line > :first-child::before { content: '\\25b8' }
.curve summary:hover, .curve [open] > summary { background: #eef4fb }
.curve pre { white-space: pre-wrap; overflow-wrap: anywhere; font-size: 12px; background: #f6f8fa; margin: 0 0 6px; padding: 8px }
`;

type Linker = (cells: readonly string[], column: number) => string | undefined;

function table({ head, body, figures, notes = [] }: Section, linkOf?: Linker): Html {
  const align = (column: number): Html => new Html(figures.includes(column) ? ' class="n"' : '');
  const cell = (cells: readonly string[], column: number): Html => {
    const text = cells[column];
    const link = linkOf?.(cells, column);
    return html`<td${align(column)}>${link ? html`<a href="${link}">${text}</a>` : text}</td>`;
  };
  const row = (cells: readonly string[]): Html =>
    html`<tr>
      ${cells.map((_, column) => cell(cells, column))}
    </tr>`;
  return html`<div class="tally">
      <table>
        <tr>
          ${head.map((heading, column) => html`<th${align(column)}>${heading}</th>`)}
        </tr>
        ${body.map(row)}
      </table>
    </div>
    ${notes.map((note) => html`<p class="aside">${note}</p>`)}`;
}

function titled(section: Section, linkOf?: Linker): Html | false {
  return (
    section.body.length > 0 &&
    html`<h2>${section.title}</h2>
      ${table(section, linkOf)}`
  );
}

const toTheRow: Linker = ([date, ticker = ''], column) =>
  column === 1 ? `#${date}/${codeOf(ticker)}/${ticker}` : undefined;

function warningList(warnings: readonly Warning[]): Html | false {
  const items = warnings.slice(0, MOST_WARNINGS).map(({ message }) => html`<li>${message}</li>`);
  if (warnings.length > items.length)
    items.push(html`<li>And ${warnings.length - items.length} more, in the log.</li>`);
  return (
    items.length > 0 &&
    html`<h2>Warnings</h2>
      <ul>
        ${items}
      </ul>`
  );
}

function months({ days, contracts }: Summary): Html | false {
  let room = MOST_MONTHS;
  const shown = contracts.filter((contract) => (room -= contract.months.length) >= 0);
  const others = contracts.slice(shown.length).map(({ label }) => label);
  const tables = shown.map(
    (contract) =>
      html`<details${shown.length === 1 && new Html(' open')}><summary>${contract.label}</summary>${table(monthSection([contract]))}</details>`,
  );
  const rest = others.length > 0 && html`<p class="aside">For ${listed(others)}, see months.csv.</p>`;
  return (
    days.length > 1 &&
    html`<h2>By contract and month</h2>
      ${tables}${rest}`
  );
}

export function reconciliationReport(
  summary: Summary,
  warnings: readonly Warning[],
  packs: readonly PackedDays[],
): string {
  const { days } = summary;
  const tables = html`<p class="lead">${headlineOf(summary)}.</p>
    ${titled(missingSection(summary, MOST_FAULTS))}${titled(unexplainedSection(summary, MOST_FAULTS), toTheRow)}
    ${warningList(warnings)}${days.length > 1 && matchMap(summary)}
    ${tallySections(summary).map((section) => titled(section))}${months(summary)}`;
  const { templates, from } = daysWithin(packs, MOST_BYTES - Buffer.byteLength(tables.text));
  const limits = [
    from !== days[0] &&
      `To stay small, this page has ${from ? `each price only from ${from}` : "no day's prices"}; reconciliation.csv has them all.`,
    days.length > DAYS_WITH_EVERY_TRAIL &&
      `For the audit trail of a price that does not differ, replay ${DAYS_WITH_EVERY_TRAIL} days or fewer.`,
  ];
  const body = html`<div class="reconciliation">
      ${tables}
      <div id="day"><noscript>The day's curves and audit trails need JavaScript.</noscript></div>
      <p class="aside">${limits.filter(Boolean).join(' ')}</p>
    </div>
    ${templates}`;
  return page(`Reconciliation, ${unique([days[0], days.at(-1)]).join(' to ')}`, body, {
    style: STYLE,
    script: DAY_SCRIPT,
  });
}

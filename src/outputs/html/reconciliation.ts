import { gzipSync } from 'node:zlib';
import { groupBy, unique } from '../../base/collections.js';
import type { Warning } from '../../base/problems.js';
import type { AuditEntry } from '../../pricing/audit.js';
import type { ReconciliationRow } from '../../reconcile/compare.js';
import { matchRate, summaryTables, totalsOf } from '../../reconcile/totals.js';
import { contractSections } from './day.js';
import { html, type Html } from './markup.js';
import { page, warningList } from './page.js';

export interface ReconciledDay {
  readonly date: string;
  readonly rows: readonly ReconciliationRow[];
  readonly packed: string;
  readonly inferred?: readonly string[];
}

/** A year of audit trails is tens of megabytes, so each day is embedded compressed and opened on demand. */
export function packedDay(date: string, audit: readonly AuditEntry[], rows: readonly ReconciliationRow[]): string {
  const byTicker = new Map(rows.map((row) => [row.ticker, row]));
  const absent = groupBy(
    rows.filter(({ procedure }) => !procedure),
    ({ cause }) => cause,
  );
  const section = html`<h2>${date}</h2>
    ${[...absent].map(([cause, group]) => html`<p class="quiet">Not computed (${cause}): ${group.map(({ ticker }) => ticker).join(', ')}</p>`)}
    ${contractSections(audit, {
      headings: ['Computed', 'Published', 'Difference', 'Status'],
      of: ({ ticker }) => {
        const { computed, published, difference, status, cause } = byTicker.get(ticker) ?? {};
        return { cells: [computed, published, difference], last: status, note: cause && `Cause: ${cause}\n\n` };
      },
    })}`;
  return gzipSync(section.text, { level: 3 }).toString('base64');
}

const SCRIPT = `
async function show() {
  const [date, contract] = location.hash.slice(1).split('/');
  const packed = document.getElementById('packed-' + date) ?? document.querySelector('template');
  const bytes = Uint8Array.from(atob(packed.dataset.gzip), (character) => character.charCodeAt(0));
  const text = new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).text();
  document.getElementById('day').innerHTML = await text;
  if (contract) document.getElementById(contract)?.scrollIntoView();
}
addEventListener('hashchange', show);
show();
`;

function table([head = [], ...body]: readonly (readonly string[])[]): Html {
  const row = (cells: readonly string[]): Html =>
    html`<tr>
      ${cells.map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<table class="totals">
    <tr>
      ${head.map((cell) => html`<th>${cell}</th>`)}
    </tr>
    ${body.map(row)}
  </table>`;
}

function cell(date: string, contract: string, rows: readonly ReconciliationRow[] | undefined): Html {
  if (!rows) return html`<td></td>`;
  const { match, differs, given, unpriced } = totalsOf(rows);
  const shade = match + differs === 0 ? 'none' : differs === 0 ? 'all' : match >= differs ? 'most' : 'few';
  return html`<td>
    <a
      class="${shade}"
      href="#${date}/${contract}"
      title="${date} ${contract}: ${match} match, ${differs} differ, ${given} given, ${unpriced} unpriced"
    ></a>
  </td>`;
}

function matchMap(days: readonly ReconciledDay[]): Html {
  const columns = days.map(({ date, rows }) => ({ date, byContract: groupBy(rows, ({ contract }) => contract) }));
  const contracts = unique(columns.flatMap(({ byContract }) => [...byContract.keys()]));
  const heading = (date: string, i: number): Html => html`<th>${i % 10 === 0 && date}</th>`;
  return html`<div class="map">
      <table>
        <thead>
          <tr>
            <th></th>
            ${columns.map(({ date }, i) => heading(date, i))}
          </tr>
        </thead>
        <tbody>
          ${contracts.map(
            (code) =>
              html`<tr>
                <th>${code}</th>
                ${columns.map(({ date, byContract }) => cell(date, code, byContract.get(code)))}
              </tr> `,
          )}
        </tbody>
      </table>
    </div>
    <p class="legend quiet">
      <span><i class="key all"></i>all match</span><span><i class="key most"></i>half or more</span
      ><span><i class="key few"></i>under half</span><span><i class="key none"></i>nothing computed</span> Click a
      cell for that day's prices.
    </p>`;
}

export function reconciliationReport(days: readonly ReconciledDay[], warnings: readonly Warning[]): string {
  const rows = days.flatMap((day) => day.rows);
  const [totals, { contracts, procedures, causes }] = [totalsOf(rows), summaryTables(rows)];
  const body = html`<p class="quiet">
      ${totals.match} of ${totals.match + totals.differs} computed prices match B3's
      ${matchRate(totals) && `(${matchRate(totals)})`}. The ${totals.given} given prices are not counted.
    </p>
    ${warningList(warnings)}
    <h2>Matches by day and contract</h2>
    ${matchMap(days)}
    <h2>By cause</h2>
    ${table(causes)}
    <h2>By contract</h2>
    ${table(contracts)}
    <h2>By procedure</h2>
    ${table(procedures)}
    <div id="day"><noscript>The day's curves and audit trails need JavaScript.</noscript></div>
    ${days.map(({ date, packed }) => html`<template id="packed-${date}" data-gzip="${packed}"></template> `)}`;
  return page(`Reconciliation, ${unique([days[0]?.date, days.at(-1)?.date]).join(' to ')}`, body, SCRIPT);
}

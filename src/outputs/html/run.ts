import type { SettledDay } from '../../assembly/settle-day.js';
import { groupBy, unique } from '../../base/collections.js';
import type { Warning } from '../../base/problems.js';
import { count } from '../../base/wording.js';
import { formatTime, type Time } from '../../calendar/time.js';
import type { AuditEntry } from '../../pricing/audit.js';
import type { Settlement } from '../../pricing/engine/settlement.js';
import { type Attention, attentionOf, type Point } from '../attention.js';
import { changeOf } from '../change.js';
import type { CsvStyle } from '../csv.js';
import { warningText } from '../decisions.js';
import { explanationOf } from '../explanation.js';
import { type Localise, localiserFor } from '../localise.js';
import { tally } from '../text.js';
import { byProcedure, curveCharts, procedureLabel } from './chart.js';
import { html, type Html } from './markup.js';
import { page } from './page.js';
import { RUN_SCRIPT, RUN_STYLE } from './run-assets.js';
import { tradesChart } from './trades-chart.js';

const MOST_LINKS = 12;

function pointItem({ tickers, text, isAssumed }: Point): Html {
  const links = tickers.slice(0, MOST_LINKS).map((ticker) => html`<a href="#${ticker}">${ticker}</a> `);
  const more = tickers.length > MOST_LINKS && `and ${tickers.length - MOST_LINKS} more: `;
  return html`<li>
    ${links}${more}${text} ${isAssumed && html`<span class="assumed">the limit is assumed</span>`}
  </li>`;
}

function attentionBox(kinds: readonly Attention[]): Html {
  const found = kinds.filter(({ points }) => points.length > 0);
  const clear = kinds.filter((kind) => !found.includes(kind)).map(({ title }) => title.toLowerCase());
  const total = found.flatMap(({ points }) => points).length;
  return html`<div class="attention${total === 0 && ' clear'}">
    <h2>${total === 0 ? 'Nothing needs attention' : `${count(total, 'thing')} to look at`}</h2>
    ${found.map(
      ({ title, note, points }) =>
        html`<h3>${title}</h3>
          ${note && html`<p class="quiet note">${note}</p>`}
          <ul>
            ${points.map(pointItem)}
          </ul>`,
    )}
    ${clear.length > 0 && html`<p class="quiet">These were looked for and not found: ${clear.join(', ')}.</p>`}
  </div>`;
}

function acceptedList(warnings: readonly Warning[], local: Localise): Html | false {
  const items = warnings
    .filter(({ accepted }) => accepted)
    .map((warning) => html`<li>${warningText(warning, local)}</li>`);
  return (
    items.length > 0 &&
    html`<details class="accepted quiet">
      <summary>The desk accepted ${count(items.length, 'standing condition')} beforehand.</summary>
      <ul>
        ${items}
      </ul>
    </details>`
  );
}

/** What a provisional run knew. */
export interface Provisional {
  readonly asOf: Time;
  /** The maturities whose prices nothing still to come can change. */
  readonly firm: ReadonlySet<string>;
}

export interface ReportStyle {
  /** `br` writes numbers and dates as Brazil does. */
  readonly csvStyle?: CsvStyle;
  readonly provisional?: Provisional;
}

/** What every row of one report shares. */
interface RowContext {
  readonly settlements: ReadonlyMap<string, Settlement>;
  readonly flagged: ReadonlySet<string>;
  readonly firm?: ReadonlySet<string>;
  readonly local: Localise;
}

const cells = (texts: readonly string[]): Html[] => texts.map((text) => html`<span>${text}</span>`);

/** It opens onto the trades that set the price, and onto its steps. */
function priceRow(entry: AuditEntry, isRate: boolean, { settlements, flagged, firm, local }: RowContext): Html {
  const { ticker, settlement, previous, pu, procedure } = entry;
  const figures = [settlement, changeOf(entry, isRate)?.text, previous, pu].map((text = '') => local(text));
  const classes = [flagged.has(ticker) && 'look', firm && settlement && !firm.has(ticker) && 'open'].filter(
    Boolean,
  );
  const settled = settlements.get(ticker);
  return html`<details id="${ticker}" data-procedure="${procedure}" class="${classes.join(' ')}">
    <summary class="row">${cells([ticker, ...figures])}${procedureLabel(procedure)}</summary>
    ${settled && tradesChart(settled, previous, local)}
    <pre>${explanationOf(entry, local)}</pre>
  </details>`;
}

/** A contract's charts, beside its rows. */
function contractSection(
  code: string,
  entries: readonly AuditEntry[],
  isRate: boolean,
  context: RowContext,
): Html {
  const puHeading = entries.some(({ pu }) => pu) ? 'PU' : '';
  return html`<section id="${code}">
    <h3>${code} <small>${tally(byProcedure(entries), ({ procedure }) => procedure)}</small></h3>
    <div class="contract">
      ${curveCharts(entries, isRate, context.local)}
      <div class="rows">
        <div class="row head">
          ${cells(['Ticker', 'Settlement', 'Change', 'Previous', puHeading, 'Procedure'])}
        </div>
        ${entries.map((entry) => priceRow(entry, isRate, context))}
      </div>
    </div>
  </section>`;
}

function provisionalNotice({ asOf, firm }: Provisional): Html {
  return html`<p class="provisional">
    <strong>These prices are provisional, and are not the day's settlement.</strong> They use only what was stamped
    by ${formatTime(asOf)}. ${count(firm.size, 'price is', 'prices are')} firm, which means that nothing still to
    come can change ${firm.size === 1 ? 'it' : 'them'}. A price with a star may still change.
  </p>`;
}

/** report.html: what a person must look at, and then every price. */
export function runReport(
  { day: { catalogue }, priced, audit, warnings, unpriced }: SettledDay,
  { csvStyle, provisional }: ReportStyle,
): string {
  const local = localiserFor(csvStyle);
  const attention = attentionOf(audit, warnings, local);
  const points = attention.flatMap((kind) => kind.points);
  const context = {
    settlements: new Map(priced.settlements.map((settlement) => [settlement.maturity.ticker, settlement])),
    flagged: new Set(points.flatMap(({ tickers, named = [] }) => [...tickers, ...named])),
    firm: provisional?.firm,
    local,
  };
  const contracts = [...groupBy(audit, ({ contract }) => contract)];
  const priors = unique(audit.flatMap(({ prior }) => prior ?? []));
  const body = html`${provisional && provisionalNotice(provisional)}
    <p class="quiet">
      ${audit.length - unpriced} of ${count(audit.length, 'maturity', 'maturities')} priced.
      ${priors.length > 0 && `Prior: ${local(priors.join('; '))}.`}
    </p>
    ${attentionBox(attention)}${acceptedList(warnings, local)}
    ${!provisional && html`<p class="signature">Checked by ______________________________ on ______________</p>`}
    <h2>Prices</h2>
    <nav>${contracts.map(([code]) => html`<a href="#${code}">${code}</a>`)}</nav>
    <div class="filter" id="filter" hidden>
      <input id="words" type="search" aria-label="Filter" placeholder="Tickers or procedures: DI1 F27 P3" />
      <label><input id="flagged" type="checkbox" /> Only those named above</label>
      <span class="quiet">Open a row to see how its price was made.</span>
    </div>
    <p id="no-rows" hidden>No maturity matches.</p>
    ${contracts.map(([code, entries]) => contractSection(code, entries, catalogue.contract(code)?.quotedAs === 'rate', context))}`;
  const date = local(catalogue.date);
  const title = provisional
    ? `Provisional prices of ${date}, as of ${formatTime(provisional.asOf)}`
    : `Settlement prices of ${date}`;
  return page(title, body, { style: RUN_STYLE, script: RUN_SCRIPT });
}

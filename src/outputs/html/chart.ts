import { unique } from '../../base/collections.js';
import type { AuditEntry } from '../../pricing/audit.js';
import { type Html, html } from './markup.js';

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [420, 200, 66, 10, 10, 22];

/** By what a procedure's label starts with. Market prices are blue and green; theoretical ones are warm. */
const COLOURS: readonly (readonly [RegExp, string])[] = [
  [/^(P1|VWAP)/, '#0b5cad'],
  [/^(P2|ROLL)/, '#1f8a5b'],
  [/^P3/, '#e08600'],
  [/^P4/, '#8e44ad'],
  [/^(P[56]|EXTRAPOLATED)/, '#8a5a2b'],
  [/^(OVERRIDE|UNPRICED)/, '#b3261e'],
  [/^GIVEN/, '#9aa5b3'],
  [/^(CDI|FIXING|EXPIRY)/, '#1c2430'],
];

function colourOf(procedure: string): string {
  return COLOURS.find(([pattern]) => pattern.test(procedure))?.[1] ?? '#12a0b0';
}

export function procedureLabel(procedure: string): Html {
  return html`<span><i class="dot" style="background:${colourOf(procedure)}"></i>${procedure}</span>`;
}

function scale(low: number, high: number, from: number, to: number): (value: number) => string {
  return (value) =>
    (high === low ? (from + to) / 2 : from + ((value - low) / (high - low)) * (to - from)).toFixed(1);
}

/** A contract's curve against yesterday's, each point coloured by its procedure. Floats only place the points. */
export function curveChart(all: readonly AuditEntry[]): Html {
  // A rate's last point is a convention, and would flatten the rest.
  const entries = all.filter(({ pu, expiry, date }) => pu === undefined || expiry > date);
  const priced = entries.filter(({ settlement }) => settlement !== undefined);
  const prices = entries
    .flatMap(({ settlement, previous }) => [settlement ?? [], previous ?? []].flat())
    .sort((a, b) => Number(a) - Number(b));
  const [first, last, lowest, highest] = [entries[0], entries.at(-1), prices[0], prices.at(-1)];
  if (!first || !last || priced.length === 0) return html`<p class="quiet">No prices to draw.</p>`;
  const x = scale(first.calendar_days, last.calendar_days, LEFT + 6, WIDTH - RIGHT);
  const y = scale(Number(lowest), Number(highest), HEIGHT - BOTTOM - 6, TOP);
  const line = (field: 'settlement' | 'previous'): string =>
    entries
      .flatMap((entry) =>
        entry[field] === undefined ? [] : `${x(entry.calendar_days)},${y(Number(entry[field]))}`,
      )
      .join(' ');
  const labels = unique([lowest, highest]).map(
    (price) => html`<text x="${LEFT - 4}" y="${y(Number(price))}" dy="4" text-anchor="end">${price}</text>`,
  );
  const points = priced.map(
    ({ ticker, settlement, procedure, calendar_days: days }) =>
      html`<circle cx="${x(days)}" cy="${y(Number(settlement))}" r="3.2" fill="${colourOf(procedure)}"
        ><title>${ticker} ${settlement} ${procedure}</title></circle
      >`,
  );
  return html`<div>
    <svg
      viewBox="0 0 ${WIDTH} ${HEIGHT}"
      width="${WIDTH}"
      role="img"
      aria-label="${first.contract} against the day before"
    >
      <path d="M${LEFT} ${TOP - 6}V${HEIGHT - BOTTOM}H${WIDTH}" fill="none" stroke="#cfd6df" />
      ${labels}
      <text x="${LEFT}" y="${HEIGHT - 6}">${first.expiry}</text>
      <text x="${WIDTH}" y="${HEIGHT - 6}" text-anchor="end">${last !== first && last.expiry}</text>
      <polyline
        class="yesterday"
        points="${line('previous')}"
        fill="none"
        stroke="#9aa5b3"
        stroke-dasharray="4 3"
      />
      <polyline class="today" points="${line('settlement')}" fill="none" stroke="#1c2430" />
      ${points}
    </svg>
    <div class="legend quiet">
      ${unique(priced.map(({ procedure }) => procedure)).map(procedureLabel)}<span>&#9476; the day before</span>
    </div>
  </div>`;
}

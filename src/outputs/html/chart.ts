import { compareText, unique } from '../../base/collections.js';
import type { AuditEntry } from '../../pricing/audit.js';
import { changeOf } from '../change.js';
import { AS_WRITTEN, type Localise } from '../localise.js';
import { type Html, html } from './markup.js';
import { scale } from './scale.js';

const WIDTH = 400;
const LEFT = 66;
const RIGHT = 10;
const TOP = 10;
const BOTTOM = 22;
/** A rate this near its expiry annualises a day's news, and may lie far from its curve. */
const FRONT_DAYS = 92;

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

/** P1 to P6 in their order, and then the named procedures by name. */
export function byProcedure(entries: readonly AuditEntry[]): AuditEntry[] {
  const key = ({ procedure }: AuditEntry): string => (/^P\d/.test(procedure) ? ` ${procedure}` : procedure);
  return entries.toSorted((a, b) => compareText(key(a), key(b)));
}

export function procedureLabel(procedure: string): Html {
  return html`<span><i class="dot" style="background:${colourOf(procedure)}"></i>${procedure}</span>`;
}

interface Mark {
  readonly entry: AuditEntry;
  readonly value: number;
  readonly text: string;
}

const byValue = (marks: readonly Mark[]): Mark[] => marks.toSorted((a, b) => a.value - b.value);

/** The marks that set the scale, lowest first: all but a rate's front ones that would flatten the rest. */
function onScale(marks: readonly Mark[], isRate: boolean): Mark[] {
  const body = byValue(marks.filter(({ entry }) => entry.calendar_days > FRONT_DAYS));
  const low = body[0]?.value ?? 0;
  const high = body.at(-1)?.value ?? 0;
  if (!isRate || body.length < 3 || low === high) return byValue(marks);
  return byValue(marks.filter(({ value }) => value >= 2 * low - high && value <= 2 * high - low));
}

interface Frame {
  readonly x: (mark: Mark) => number;
  readonly y: (value: number) => number;
  readonly isOff: (mark: Mark) => boolean;
  readonly draw: (label: string, content: Html) => Html;
}

function frameOf(entries: readonly AuditEntry[], scaled: readonly Mark[], height: number): Frame {
  const first = entries[0];
  const last = entries.at(-1);
  const lowest = scaled[0];
  const highest = scaled.at(-1);
  const low = lowest?.value ?? 0;
  const high = highest?.value ?? 0;
  const x = scale(first?.calendar_days ?? 0, last?.calendar_days ?? 0, LEFT + 6, WIDTH - RIGHT);
  const y = scale(low, high, height - BOTTOM - 6, TOP);
  const labels = (low === high ? [lowest] : [lowest, highest]).map(
    (mark) =>
      mark && html`<text x="${LEFT - 4}" y="${y(mark.value)}" dy="4" text-anchor="end">${mark.text}</text>`,
  );
  return {
    x: ({ entry }) => x(entry.calendar_days),
    y,
    isOff: ({ value }) => value < low || value > high,
    draw: (label, content) =>
      html`<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="${first?.contract}: ${label}">
        <path d="M${LEFT} ${TOP - 6}V${height - BOTTOM}H${WIDTH}" fill="none" stroke="#cfd6df" />
        ${labels}
        <text x="${LEFT}" y="${height - 6}">${first?.ticker}</text>
        <text x="${(LEFT + WIDTH) / 2}" y="${height - 6}" text-anchor="middle">${label}</text>
        <text x="${WIDTH}" y="${height - 6}" text-anchor="end">${last !== first && last?.ticker}</text>
        ${content}
      </svg>`,
  };
}

/** A dot, coloured by its procedure, or an arrow at the edge for one that is off the scale. */
function point(mark: Mark, { x, y, isOff }: Frame): Html {
  const { ticker, procedure } = mark.entry;
  const title = html`<title>${ticker} ${mark.text} ${procedure}</title>`;
  const colour = colourOf(procedure);
  const across = x(mark);
  const up = y(mark.value);
  return isOff(mark)
    ? html`<path class="off" d="M${across - 4} ${up}h8l-4 ${up === TOP ? -7 : 7}z" fill="${colour}"
        >${title}</path
      >`
    : html`<circle cx="${across}" cy="${up}" r="3.2" fill="${colour}">${title}</circle>`;
}

function offScale(marks: readonly Mark[], { isOff }: Frame): Html | false {
  const off = marks.filter(isOff).map(({ entry, text }) => `${entry.ticker} ${text}`);
  return off.length > 0 && html`<p class="quiet">Off the scale: ${off.join(', ')}</p>`;
}

function levelChart(entries: readonly AuditEntry[], isRate: boolean, local: Localise): Html {
  const marksOf = (field: 'settlement' | 'previous'): Mark[] =>
    entries.flatMap((entry) => {
      const text = entry[field];
      return text === undefined ? [] : { entry, text: local(text), value: Number(text) };
    });
  const today = marksOf('settlement');
  const yesterday = marksOf('previous');
  const frame = frameOf(entries, onScale([...today, ...yesterday], isRate), 180);
  const line = (marks: readonly Mark[]): string =>
    marks.flatMap((mark) => (frame.isOff(mark) ? [] : `${frame.x(mark)},${frame.y(mark.value)}`)).join(' ');
  const content = html`<polyline points="${line(yesterday)}" fill="none" stroke="#9aa5b3" stroke-dasharray="4 3" />
    <polyline points="${line(today)}" fill="none" stroke="#1c2430" />${today.map((mark) => point(mark, frame))}`;
  return html`<div class="level">
    ${frame.draw('level, and the day before (dashed)', content)}${offScale(today, frame)}
  </div>`;
}

function changeChart(entries: readonly AuditEntry[], isRate: boolean, local: Localise): Html | false {
  const markOf = (entry: AuditEntry, value: number): Mark => ({
    entry,
    value,
    text: local(`${value > 0 ? '+' : ''}${isRate ? `${value} bp` : `${value.toFixed(2)}%`}`),
  });
  const marks = entries.flatMap((entry) => {
    const change = changeOf(entry, isRate);
    return change ? markOf(entry, change.size) : [];
  });
  const last = marks.at(-1);
  if (!last) return false;
  const frame = frameOf(entries, onScale([...marks, markOf(last.entry, 0)], isRate), 110);
  const stems = marks.map((mark) => `M${frame.x(mark)} ${frame.y(0)}V${frame.y(mark.value)}`).join('');
  const content = html`<path d="M${LEFT} ${frame.y(0)}H${WIDTH}${stems}" fill="none" stroke="#9aa5b3" />
    ${marks.map((mark) => point(mark, frame))}`;
  return html`<div class="change">${frame.draw("the day's change", content)}${offScale(marks, frame)}</div>`;
}

/** A contract's curve against yesterday's, and its change. */
export function curveCharts(all: readonly AuditEntry[], isRate: boolean, local: Localise = AS_WRITTEN): Html {
  // A rate on its expiry is a convention.
  const entries = all.filter(({ expiry, date }) => !isRate || expiry > date);
  const priced = entries.filter(({ settlement }) => settlement !== undefined);
  if (priced.length === 0) return html`<p class="quiet">There are no prices to draw.</p>`;
  return html`<div class="charts">
    ${levelChart(entries, isRate, local)}${changeChart(entries, isRate, local)}
    <div class="legend quiet">
      ${unique(byProcedure(priced).map(({ procedure }) => procedure)).map(procedureLabel)}
    </div>
  </div>`;
}

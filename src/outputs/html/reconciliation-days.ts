import { gzipSync } from 'node:zlib';
import type { ComparedDay } from '../../reconcile/compare.js';
import type { OurPrice } from '../../reconcile/our-price.js';
import { explanationOf } from '../explanation.js';
import { type Html, html } from './markup.js';

/** A day, with the audit trails that its page shows, by ticker. */
export interface ShownDay {
  readonly compared: ComparedDay;
  readonly trails: ReadonlyMap<string, string>;
}

/** Some days' prices, compressed together. The page opens them on demand. */
export interface PackedDays {
  readonly dates: readonly string[];
  readonly gzip: string;
}

/** Up to this many days, the page has the trail of every price. Beyond it, only of those that differ or are missing. */
export const DAYS_WITH_EVERY_TRAIL = 5;

export function withTrails(day: ComparedDay, ours: readonly OurPrice[], hasEveryTrail: boolean): ShownDay {
  const shown = day.rows.filter(({ status }) => hasEveryTrail || status === 'differs' || status === 'unpriced');
  const tickers = new Set(shown.map(({ ticker }) => ticker));
  const trails = ours
    .filter(({ ticker }) => tickers.has(ticker))
    .map(({ ticker, audit }) => [ticker, explanationOf(audit())] as const);
  return { compared: day, trails: new Map(trails) };
}

/** What repeats from day to day is kept apart from the figures, which halves the size. The page's script reads this. */
export function packDays(days: readonly ShownDay[]): PackedDays {
  const data = days.map(({ compared: { date, rows }, trails }) => ({
    date,
    labels: rows.map(({ ticker, procedure, status, explained }) => [
      ticker,
      procedure,
      explained === 'yes' ? 'explained' : status,
    ]),
    published: rows.map(({ published }) => published),
    others: rows.map(({ computed, published, difference }) =>
      computed === published ? 0 : [computed, difference],
    ),
    causes: rows.map(({ cause }) => cause),
    trails: Object.fromEntries(trails),
  }));
  return { dates: data.map(({ date }) => date), gzip: gzipSync(JSON.stringify(data)).toString('base64') };
}

/** The latest days that fit in so many bytes. */
export function daysWithin(packs: readonly PackedDays[], bytes: number): { templates: Html[]; from?: string } {
  const templates: Html[] = [];
  let from;
  for (const { dates, gzip } of packs.toReversed()) {
    const template = html`<template data-dates="${dates.join(' ')}" data-gzip="${gzip}"></template>`;
    if ((bytes -= template.text.length) < 0) break;
    templates.unshift(template);
    from = dates[0];
  }
  return { templates, from };
}

/** Shows the day that the address names, as `#2025-05-30/DDI`. Every value goes in as text, never as markup. */
export const DAY_SCRIPT = `
const make = (tag, className, ...children) => {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
};
const drawn = (tag, attributes, ...children) => {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
};
const cells = (texts) => texts.map((text) => make('span', '', text));

function curve(rows) {
  const monthOf = (ticker) => 12 * ticker.slice(-2) + 'FGHJKMNQUVXZ'.indexOf(ticker.at(-3));
  const points = rows.filter((row) => row.published).map((row) => ({ ...row, x: monthOf(row.ticker), y: +row.published }));
  if (points.length < 2) return make('div', '');
  const ends = (key) => [points.toSorted((a, b) => a[key] - b[key])].flatMap((sorted) => [sorted[0], sorted.at(-1)]);
  const [[first, last], [low, high]] = [ends('x'), ends('y')];
  const x = (point) => 70 + (270 * (point.x - first.x)) / (last.x - first.x || 1);
  const y = (point) => 150 - (140 * (point.y - low.y)) / (high.y - low.y || 1);
  const label = (x, y, anchor, text) => drawn('text', { x, y, 'text-anchor': anchor }, text);
  return drawn('svg', { viewBox: '0 0 350 176', role: 'img', 'aria-label': "B3's prices by maturity" },
    drawn('polyline', { points: points.toSorted((a, b) => a.x - b.x).map((point) => x(point) + ',' + y(point)).join(' ') }),
    ...points.map((point) => drawn('circle', { cx: x(point), cy: y(point), r: 3, class: point.status }, drawn('title', {}, point.ticker))),
    ...[low, high].map((point) => label(62, y(point) + 4, 'end', point.published)),
    label(70, 170, 'start', first.ticker), label(345, 170, 'end', last.ticker));
}

function line({ ticker, procedure, status, computed, published, difference, note }) {
  const texts = [...cells([ticker, computed, published, difference, procedure]), make('span', status, status)];
  return note ? make('details', '', make('summary', 'line', ...texts), make('pre', '', note)) : make('div', 'line', ...texts);
}

function sectionsOf({ labels, published, others, causes, trails }) {
  const contracts = new Map();
  labels.forEach(([ticker, procedure, status], i) => {
    const [computed, difference] = others[i] || [published[i], ''];
    const note = [causes[i] && 'Cause: ' + causes[i], trails[ticker]].filter(Boolean).join('\\n\\n');
    const code = ticker.slice(0, -3);
    contracts.set(code, [...(contracts.get(code) ?? []), { ticker, procedure, status, computed, difference, note, published: published[i] }]);
  });
  const head = () => make('div', 'line heading', ...cells(['Ticker', 'Computed', 'Published', 'Difference', 'Procedure', 'Status']));
  return [...contracts].map(([code, rows]) =>
    Object.assign(make('section', '', make('h3', '', code), make('div', 'curve', curve(rows), make('div', '', head(), ...rows.map(line)))), { id: code }));
}

async function show() {
  const packs = [...document.querySelectorAll('template')];
  const dates = packs.flatMap((pack) => pack.dataset.dates.split(' '));
  const [asked, contract, ticker] = location.hash.slice(1).split('/');
  const date = asked || dates.at(-1);
  const [pack, view] = [packs.find((each) => each.dataset.dates.includes(date)), document.getElementById('day')];
  if (!pack) {
    view.replaceChildren(make('h2', '', date ?? ''), make('p', '', 'This page has no room for that day. Replay it with --from and --to.'));
    return asked && view.scrollIntoView();
  }
  const bytes = Uint8Array.from(atob(pack.dataset.gzip), (character) => character.charCodeAt(0));
  const days = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
  const links = dates.filter((other) => other !== date && other.startsWith(date.slice(0, 7)))
    .map((other) => Object.assign(make('a', '', other.slice(8)), { href: '#' + other + '/' }));
  const nav = links.length > 0 ? make('p', 'days', 'Other days of the month: ', ...links) : '';
  view.replaceChildren(make('h2', '', date), nav, ...sectionsOf(days.find((day) => day.date === date)));
  const row = [...view.querySelectorAll('details')].find((each) => each.firstChild.firstChild.textContent === ticker);
  if (row) row.open = true;
  if (asked) (row ?? document.getElementById(contract) ?? view).scrollIntoView();
}
addEventListener('hashchange', show);
show();
`;

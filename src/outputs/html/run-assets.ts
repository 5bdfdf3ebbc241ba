export const RUN_STYLE = `
h3 small, .quiet { color: #5b6675; font-weight: normal } nav a { margin-right: 8px; display: inline-block } [hidden] { display: none !important }
.attention { border-left: 4px solid #e08600; background: #fff8ec; padding: 10px 14px; overflow-wrap: anywhere } .attention.clear { border-color: #1f8a5b; background: #eef8f2 }
.attention h2, .attention p { margin: 0 } .attention h3 { margin: 10px 0 2px } .attention ul { margin: 0; padding-left: 18px } .attention .quiet { margin-top: 8px } .attention .note { margin: 0 }
.assumed { border: 1px solid #b3261e; color: #b3261e; border-radius: 3px; padding: 0 4px; font-size: 12px; white-space: nowrap } .accepted { margin: 8px 0 }
.filter { display: flex; flex-wrap: wrap; gap: 6px 16px; align-items: center; margin: 8px 0 } .filter [type=search] { font: inherit; padding: 4px 8px; width: 280px; max-width: 100% }
.contract { display: grid; grid-template-columns: 400px minmax(0, 1fr); gap: 20px; align-items: start; border-top: 1px solid #d8dde4; padding-top: 8px }
.charts { position: sticky; top: 8px; max-width: 400px } .charts svg { display: block } .charts p { margin: 0 0 4px; font-size: 12px }
.dot { display: inline-block; width: 9px; height: 9px; border-radius: 50%; margin-right: 4px } .legend span { margin-right: 10px; display: inline-block }
.row { display: grid; grid-template-columns: 92px 1fr 1.7fr 1fr 1fr 124px; gap: 10px; padding: 2px 4px; text-align: right; font-variant-numeric: tabular-nums }
.row > :first-child, .row > :last-child { text-align: left; white-space: nowrap } .head { font-weight: 600; position: sticky; top: 0; background: #fff }
summary { cursor: pointer } summary.row { border-top: 1px solid #eef1f4 } .look > summary { background: #fff8ec; font-weight: 600 } summary.row:hover, details[open] > summary.row { background: #eef4fb }
summary.row > :first-child::before { content: '▸ '; color: #8793a3 } details[open] > summary > :first-child::before { content: '▾ ' }
.trades { margin: 4px 0; display: flex; flex-wrap: wrap; gap: 4px 16px; align-items: center } .trades svg { width: 400px } .trades figcaption { flex: 1 1 180px; font-size: 12px }
.trades circle { fill: #0b5cad; fill-opacity: 0.55 } .trades path { fill: none; stroke: #cfd6df } .trades .average { stroke: #1c2430 } .trades .previous { stroke: #8793a3; stroke-dasharray: 4 3 }
.provisional { border: 2px solid #b3261e; padding: 8px 14px } .open > summary > :nth-child(2) { font-style: italic; color: #b3261e } .open > summary > :nth-child(2)::after { content: '*' }
.rows details { scroll-margin-top: 30px } .signature { display: none }
@media screen and (max-width: 1000px) { .contract { grid-template-columns: minmax(0, 1fr) } .charts { position: static } }
@media screen and (max-width: 640px) {
  body { padding: 0 8px } h1 { font-size: 18px } .row { grid-template-columns: 74px 1fr 1.2fr 96px; gap: 6px; font-size: 12px }
  .row > :nth-child(4), .row > :nth-child(5) { display: none } .row > :last-child { overflow: hidden; text-overflow: ellipsis }
}
@media print {
  body { font-size: 10px; margin: 0; padding: 0; max-width: none; print-color-adjust: exact } a { color: inherit; text-decoration: none }
  nav, .filter, summary.row > :first-child::before { display: none } .charts, .head { position: static } .signature { display: block; margin: 28px 0 }
  .contract { grid-template-columns: 240px minmax(0, 1fr); gap: 10px } .row { grid-template-columns: 54px 1fr 1.8fr 1fr 1fr 90px; gap: 6px; padding: 1px 2px }
  section, details, li { break-inside: avoid } h2, h3 { break-after: avoid; font-size: 13px } .charts p, .assumed { font-size: 9px }
}
`;

/** The filter, and links that open their row. Without scripts the page is whole, and has no filter. */
export const RUN_SCRIPT = `
const [filter, words, flagged] = ['filter', 'words', 'flagged'].map((id) => document.getElementById(id));
function apply() {
  const wanted = words.value.toUpperCase().split(/[\\s,]+/).filter(Boolean);
  const isWanted = ({ id, dataset, classList }) => (!flagged.checked || classList.contains('look')) &&
    (wanted.length === 0 || wanted.some((word) => id.includes(word) || dataset.procedure.startsWith(word)));
  for (const section of document.querySelectorAll('section')) {
    const rows = [...section.querySelectorAll('details')];
    for (const row of rows) row.hidden = !isWanted(row);
    section.hidden = rows.every((row) => row.hidden);
  }
  document.getElementById('no-rows').hidden = document.querySelector('section:not([hidden])') !== null;
}
function follow() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target) return;
  [words.value, flagged.checked, target.open] = ['', false, true];
  apply();
  target.scrollIntoView();
}
filter.hidden = false;
filter.addEventListener('input', apply);
addEventListener('hashchange', follow);
follow();
`;

import { createHash } from 'node:crypto';
import type { Warning } from '../../base/problems.js';
import { Html, html } from './markup.js';

const STYLE = `
body { font: 14px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 1120px; margin: 24px auto; padding: 0 16px }
h1 { font-size: 22px; margin-bottom: 4px } h2 { font-size: 17px; margin: 28px 0 6px } h3 { font-size: 15px; margin: 22px 0 4px }
h3 small, .quiet { color: #5b6675; font-weight: normal } nav a { margin-right: 8px; display: inline-block } a { color: #0b5cad }
.contract > :first-child { position: sticky; top: 8px }
.contract { display: grid; grid-template-columns: 420px minmax(0, 1fr); gap: 20px; align-items: start; border-top: 1px solid #d8dde4; padding-top: 8px }
@media (max-width: 900px) { .contract { grid-template-columns: minmax(0, 1fr) } }
.rows { font-variant-numeric: tabular-nums }
.row { display: grid; grid-template-columns: 92px repeat(3, 1fr) 140px 64px; gap: 14px; padding: 2px 4px; text-align: right }
.row > :first-child, .row > :nth-child(n + 5) { text-align: left } .head { font-weight: 600; position: sticky; top: 0; background: #fff }
summary.row { cursor: pointer; border-top: 1px solid #eef1f4 } summary.row:hover, details[open] > summary { background: #eef4fb }
summary.row > :first-child::before { content: '▸ '; color: #8793a3 } details[open] > summary > :first-child::before { content: '▾ ' }
pre { white-space: pre-wrap; overflow-wrap: anywhere; font-size: 12px; background: #f6f8fa; margin: 0 0 6px; padding: 8px }
.differs, .unpriced { color: #b3261e; font-weight: 600 } svg { max-width: 100% } svg text { font-size: 11px; fill: #5b6675 }
.dot { display: inline-block; width: 9px; height: 9px; border-radius: 50%; margin-right: 4px } .legend span { margin-right: 10px; white-space: nowrap }
table { border-collapse: collapse; font-variant-numeric: tabular-nums } .totals td, .totals th { padding: 2px 14px 2px 0; text-align: left; border-bottom: 1px solid #eef1f4 }
.map { overflow-x: auto; padding-bottom: 8px } .map th { font-size: 11px; line-height: 1; text-align: left; white-space: nowrap; padding: 0 }
.map tbody th { position: sticky; left: 0; background: #fff; padding-right: 6px } .map thead th { max-width: 12px; overflow: visible; font-weight: normal; padding-bottom: 3px }
.map td { padding: 0 1px 1px 0 } .map a, .key { display: block; width: 12px; height: 14px } .key { display: inline-block; margin: 0 4px -2px 0 }
.all { background: #1f8a5b } .most { background: #f0b429 } .few { background: #b3261e } .none { background: #cfd6df } .map a:hover { outline: 2px solid #1c2430 }
`;

export function warningList(warnings: readonly Warning[]): Html {
  return html`${
    warnings.length > 0 &&
    html`<h2>Warnings</h2>
      <ul>
        ${warnings.map(({ message }) => html`<li>${message}</li>`)}
      </ul>`
  }`;
}

/** A page that loads nothing, and runs no script but the one given here. */
export function page(title: string, body: Html, script = ''): string {
  const scripts = script ? `; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'` : '';
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'${scripts}"
        />
        <title>${title}</title>
        <style>
          ${new Html(STYLE)}
        </style>
      </head>
      <body>
        <h1>${title}</h1>
        ${body}${script && new Html(`<script>${script}</script>`)}
      </body>
    </html> `.text;
}

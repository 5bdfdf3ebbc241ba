import { createHash } from 'node:crypto';
import { Html, html } from './markup.js';

const STYLE = `
body { font: 14px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 1160px; margin: 24px auto; padding: 0 16px }
h1 { font-size: 22px; margin-bottom: 4px } h2 { font-size: 17px; margin: 28px 0 6px } h3 { font-size: 15px; margin: 22px 0 4px }
a { color: #0b5cad } svg { max-width: 100% } svg text { font-size: 11px; fill: #5b6675 }
pre { white-space: pre-wrap; overflow-wrap: anywhere; font-size: 12px; background: #f6f8fa; margin: 0 0 6px; padding: 8px }
`;

/** A page that loads nothing, and runs no script but the one given here. */
export function page(title: string, body: Html, { style, script }: { style: string; script: string }): string {
  const scripts = `; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`;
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
          ${new Html(STYLE + style)}
        </style>
      </head>
      <body>
        <h1>${title}</h1>
        ${body}${new Html(`<script>${script}</script>`)}
      </body>
    </html> `.text;
}

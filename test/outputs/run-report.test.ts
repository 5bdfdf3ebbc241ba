import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { explanationOf } from '../../src/outputs/explanation.js';
import { localiserFor } from '../../src/outputs/localise.js';
import { scratch, settleDay } from '../support/harness.js';

const date = '2025-05-28';
const DAY = {
  annex: { DI1: { window: { start: '16:10:00', end: '16:20:00' }, groups: [{ min_quantity: 10 }] } },
  prior: 'DI1F26,14.700 | DI1N26,14.500 | DI1F27,14.000 | DI1F28,13.500',
  trades: 'DI1F26,16:10:00,14.720,10 | DI1F26,16:15:00,14.760,30 | DI1F27,16:12:00,14.050,50',
};

async function reportOf(files, options = {}) {
  const { folder } = await settleDay(date, files, { out: scratch(), ...options });
  return readFileSync(join(folder, 'report.html'), 'utf8');
}
const rowOf = (report, ticker) => new RegExp(`<details id="${ticker}"[^]*?</details>`).exec(report)[0];
const numbers = (text, pattern) => [...text.matchAll(pattern)].map(([, value]) => Number(value));

describe("the chart of a window's trades", () => {
  it('places each trade in the window, between the previous price and the highest', async () => {
    const report = await reportOf(DAY);
    const row = rowOf(report, 'DI1F26');
    // The plot runs from 84 to 388 across, and from 90 (14.700) up to 10 (14.760). The average is 14.750.
    expect(numbers(row, /cx="([\d.]+)"/g)).toEqual([84, 236]);
    expect(numbers(row, /cy="([\d.]+)"/g)).toEqual([63.3, 10]);
    expect(numbers(row, /class="(?:average|previous)" d="M\d+ ([\d.]+)/g)).toEqual([23.3, 90]);
    expect(rowOf(report, 'DI1N26')).not.toContain('<figure');
  });

  it('stays small for a busy window', async () => {
    const trades = Array.from({ length: 3000 }, (_, i) => `DI1F26,16:1${i % 10}:${10 + (i % 49)},14.7${i % 9},10`);
    const row = rowOf(await reportOf({ ...DAY, trades: trades.join(' | ') }), 'DI1F26');
    expect(row).toContain('DI1F26 had 3000 trades');
    expect(row.match(/<circle/g).length).toBeLessThanOrEqual(120);
  });
});

it('sorts the legend by procedure', async () => {
  const report = await reportOf({ ...DAY, overrides: 'DI1F26,14.7,why,who', trades: 'DI1F27,16:12:00,14.050,50' });
  const legend = /class="legend[^]*?<\/div>/.exec(report)[0];
  expect([...legend.matchAll(/<\/i>([^<]+)/g)].map(([, name]) => name)).toEqual(['P1', 'P4', 'P5.E3', 'OVERRIDE']);
});

describe('in the Brazilian style', () => {
  it.each([
    ['14.696 + (−0.05) × 1.5/100, on 2025-05-28.', '14,696 + (−0,05) × 1,5/100, on 28/05/2025.'],
    ['the annex of 2025-05 and a PU of 100,000', 'the annex of 05/2025 and a PU of 100.000'],
    ['P3.1, P5.E2, §2.1.1, eq. 4.1, 4.2 and eq. 1.7.1 at 16:10:00.250', undefined],
    ['days/2025-05-28/trades.csv, 2025-05.yaml, our run 2025-05-27/run-001 and "1.5"', undefined],
  ])('%s', (text, expected = text) => {
    expect(localiserFor('br')(text)).toBe(expected);
  });

  it("the report has no decimal point or ISO date but in a person's own words", async () => {
    const reason = 'Was 13.555 on 2025-05-27';
    const report = await reportOf({ ...DAY, overrides: `DI1F28,13.6,${reason},desk` }, { csvStyle: 'br' });
    const text = report.replace(/<(style|script)>[^]*?<\/\1>|<[^>]*>/g, ' ');
    expect(text).toMatch(/Settlement prices of 28\/05\/2025[^]*DI1F26 +14,750 +\+5,0 bp/);
    expect(text).toContain(reason);
    expect(
      text
        .replaceAll(reason, '')
        .replace(/\(§.*?\)/g, '')
        .match(/\d\.\d+|\d{4}-\d\d/g),
    ).toBeNull();
  });
});

it('lists an excluded trade among the things to look at', async () => {
  const report = await reportOf({ ...DAY, exclusions: 'ticker,id,reason,author | DI1F26,line-3,<b>Outlier,desk' });
  expect(report).toMatch(
    /<h3>Excluded trades<\/h3>[^]*?Trade line-3 of DI1F26 .*was excluded by desk: &#60;b&#62;Outlier/,
  );
});

it('says who proposed an override and who approved it, and when', async () => {
  const entry = (await settleDay(date, { ...DAY, overrides: 'DI1F28,13.6,Stale,desk' })).entry('DI1F28');
  const approval = {
    proposed_by: 'desk',
    proposed_at: '2025-05-28T21:00:00.000Z',
    approved_by: 'risk',
    approved_at: '2025-05-28T21:05:09.000Z',
  };
  expect(explanationOf({ ...entry, override: { ...entry.override, approval } })).toContain(
    'By desk: Stale. desk proposed it on 2025-05-28 at 21:00:00 UTC, and risk approved it on 2025-05-28 at 21:05:09 UTC.',
  );
});

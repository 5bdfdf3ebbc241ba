import { execSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { reconcile, replay, run } from '../../src/index.js';
import { folderWith, sampleCopy, scratch } from '../support/harness.js';

const executablePath = execSync(
  'command -v chromium || command -v chromium-browser || command -v google-chrome || true',
  { encoding: 'utf8' },
).trim();
if (!executablePath) process.stderr.write('Skipping the browser tests: Chromium is not on the PATH\n');

describe.skipIf(!executablePath)('in a browser', () => {
  const REASON = '<img src=x onerror=document.title=1></pre><script>document.title=2</script>';
  const out = scratch();
  let browser, stored;

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
    stored = await run({
      folder: folderWith({ overrides: `DI1F35,13.6,${REASON},desk` }, sampleCopy('2025-05-28')),
      out,
    });
  });
  afterAll(() => browser?.close());

  async function open(path) {
    const page = await (await browser.newContext({ offline: true })).newPage();
    const trouble = [];
    page.on('request', (request) => request.isNavigationRequest() || trouble.push(request.url()));
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on('console', (message) => trouble.push(message.text()));
    await page.goto(pathToFileURL(path).href);
    return { page, trouble };
  }

  async function trailOf(page, ticker) {
    const row = page.locator('details', { has: page.locator('summary', { hasText: ticker }) });
    expect(await row.locator('pre').isVisible()).toBe(false);
    await row.locator('summary').click();
    return row.locator('pre').innerText();
  }

  it("a run's report draws both curves, marks procedures, and opens onto audit trails with users' text as text", async () => {
    const { page, trouble } = await open(join(stored.folder, 'report.html'));
    expect(await page.locator('#DI1 polyline').count()).toBe(2);
    const colours = await page
      .locator('#DI1 .level circle')
      .evaluateAll((points) => points.map((point) => point.getAttribute('fill')));
    expect([colours.length, new Set(colours).size]).toEqual([15, 5]);
    expect(await trailOf(page, 'DI1F35')).toContain(REASON);
    expect([await page.title(), trouble]).toEqual(['Settlement prices of 2025-05-28', []]);
  });

  it('opens with what to look at, and each link opens its row', async () => {
    const { page } = await open(join(stored.folder, 'report.html'));
    const box = page.locator('.attention');
    expect(await box.locator('h3').allInnerTexts()).toEqual([
      'Overrides',
      'Prices moved by a bound',
      'Close calls',
    ]);
    expect(await box.innerText()).toContain(`by desk: ${REASON}`);
    await box.getByRole('link', { name: 'DI1F30' }).click();
    await page.locator('#DI1F30 pre').waitFor();
  });

  it('filters by ticker, by procedure and by what was named', async () => {
    const { page } = await open(join(stored.folder, 'report.html'));
    const shown = () => page.locator('section details:visible').evaluateAll((rows) => rows.map(({ id }) => id));
    await page.getByRole('searchbox').fill('di1f3');
    expect(await shown()).toEqual(['DI1F30', 'DI1F31', 'DI1F33', 'DI1F35']);
    await page.getByRole('checkbox').check();
    expect(await shown()).toEqual(['DI1F30', 'DI1F33', 'DI1F35']);
    await page.getByRole('searchbox').fill('override');
    expect(await shown()).toEqual(['DI1F35']);
  });

  it('fits a phone, and prints with a line to sign and no controls', async () => {
    const { page } = await open(join(stored.folder, 'report.html'));
    await page.setViewportSize({ width: 360, height: 700 });
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    await page.emulateMedia({ media: 'print' });
    expect([await page.locator('.signature').isVisible(), await page.locator('#filter').isVisible()]).toEqual([
      true,
      false,
    ]);
  });

  it("a replay's map leads to the day and contract that was clicked", async () => {
    const published = ['2025-05-29', '2025-05-30', '2025-06-02'].map((date) => `samples/${date}/prior.csv`);
    const { page, trouble } = await open(
      (await replay({ published, indicators: ['samples/2025-05-30/indicators.csv'], out })).report,
    );
    const cell = page.locator('.map a[href="#2025-05-30/DDI"]');
    expect(await cell.getAttribute('class')).toBe('all');
    await cell.click();
    await page.locator('#day h2', { hasText: '2025-05-30' }).waitFor();
    expect(await trailOf(page, 'DDIF26')).toMatch(/on 2025-05-30, by PARITY/);
    expect(trouble).toEqual([]);
  });

  it("a reconciliation's row gives its cause", async () => {
    const { page, trouble } = await open(
      (await reconcile({ date: '2025-05-28', published: ['samples/2025-05-29/prior.csv'], out })).report,
    );
    expect(await trailOf(page, 'DI1F35')).toMatch(/^Cause: overridden by the desk[^]*<script>/);
    expect(trouble).toEqual([]);
  });
});

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { seriesFiles } from '../../scripts/samples/downloads.js';
import { syntheticDays } from '../../scripts/samples/inbox.js';
import { exportRun, reconcile, replay, run } from '../../src/index.js';
import { cli, dayFolder, problemsOf, scratch } from '../support/harness.js';
import { desk } from '../support/inbox.js';

const date = '2025-05-28';
const DAY = {
  prior: 'DI1F27,14.000 | FRCF26,5.50 | DOLM25,5650 | ISPM25,5900 | BGIN25,310 | CCMU25,65 | SCSN25,5',
  given: 'DI1F27,14.100 | FRCF26,5.40 | DOLM25,5660.5 | ISPM25,5910 | CCMU25,65.2',
  overrides: 'SCSN25,-1.25,=1+1 <b>,someone',
  indicators: '2025-05-27,CDI,14.65',
};

let out;
beforeAll(async () => {
  out = scratch();
  await run({ folder: dayFolder(date, DAY), out, csvStyle: 'br' });
});

async function exported(format, name, folder = scratch()) {
  const to = join(folder, name);
  await exportRun({ date, out, format, to });
  return to;
}

it('writes the consolidated file with PUs, rates, segments and the symbols of B3', async () => {
  const [status, ...rest] = readFileSync(await exported('consolidated', 'a.csv'), 'latin1').split('\n');
  expect(status).toMatch(
    /^Status do Arquivo: Final \(Computed by b3-settle [^;,"]* in 2025-05-28\/run-001 [^;,"]*$/,
  );
  expect(rest).toEqual([
    'RptDt;TckrSymb;ISIN;SgmtNm;MinPric;MaxPric;TradAvrgPric;LastPric;OscnPctg;AdjstdQt;AdjstdQtTax;RefPric;TradQty;FinInstrmQty;NtlFinVol',
    '2025-05-28;BGIN25;;AGRIBUSINESS;;;;;;;;;;;',
    '2025-05-28;CCMU25;;AGRIBUSINESS;;;;;;65,2;;;;;',
    '2025-05-28;DI1F27;;FINANCIAL;;;;;;81024,39;14,1;;;;',
    '2025-05-28;DOLM25;;FINANCIAL;;;;;;5660,5;;;;;',
    '2025-05-28;FRCF26;;FINANCIAL;;;;;;;5,4;;;;',
    '2025-05-28;ISPM25;;FINANCIAL;;;;;;5910;;;;;',
    '2025-05-28;SCSN501;;FINANCIAL;;;;;;;-1,25;;;;',
    '',
  ]);
});

it('writes the price report with the carried PU and its rate, alone or in a zip', async () => {
  const xml = readFileSync(await exported('price-report', 'a.xml'), 'utf8');
  const entries = [...xml.matchAll(/<TckrSymb>(\w+)[^]*?<FinInstrmAttrbts>([^]*?)<\/FinInstrmAttrbts>/g)].map(
    ([, ticker, fields]) =>
      `${ticker} ${fields
        .replace(/<\/\w+>|[<"]|Ccy=/g, '')
        .replace(/[\s>]+/g, ' ')
        .trim()}`,
  );
  // (100000 / 81139.62) ^ (252 / 402) is 1.13998.
  expect(entries).toEqual([
    'DI1F27 AdjstdQt BRL 81024.39 AdjstdQtTax BRL 14.1 AdjstdQtStin F PrvsAdjstdQt BRL 81139.62 PrvsAdjstdQtTax BRL 13.998 PrvsAdjstdQtStin U',
    'FRCF26 AdjstdQtTax BRL 5.4 AdjstdQtStin F PrvsAdjstdQtTax BRL 5.5 PrvsAdjstdQtStin F',
    'DOLM25 AdjstdQt BRL 5660.5 AdjstdQtStin F PrvsAdjstdQt BRL 5650 PrvsAdjstdQtStin F',
    'ISPM25 AdjstdQt USD 5910 AdjstdQtStin F PrvsAdjstdQt USD 5900 PrvsAdjstdQtStin F',
    'BGIN25 PrvsAdjstdQt BRL 310 PrvsAdjstdQtStin F',
    'CCMU25 AdjstdQt BRL 65.2 AdjstdQtStin F PrvsAdjstdQt BRL 65 PrvsAdjstdQtStin F',
  ]);
  expect(xml).toContain('<TtlNbOfMsg>6</TtlNbOfMsg>');
  const zipped = Object.entries(unzipSync(readFileSync(await exported('price-report', 'SPRD250528.zip'))));
  expect(zipped.map(([name, content]) => [name, strFromU8(content)])).toEqual([
    [expect.stringMatching(/^BVBG\.187\.01_\w{35}\.xml$/), xml],
  ]);
});

it('names the maturities that have no price in the file', async () => {
  const to = join(scratch(), 'a.csv');
  const { exit, log } = await cli([
    'export',
    '--date',
    date,
    '--out',
    out,
    '--format',
    'consolidated',
    '--to',
    to,
  ]);
  expect([exit, log()[0].code, log()[0].msg]).toEqual([0, 'unpriced', expect.stringMatching(/^BGIN25/)]);
});

it("replaces its own file, but never B3's, and needs a name of the right kind", async () => {
  const folder = scratch();
  await exported('consolidated', 'a.csv', folder);
  const to = await exported('consolidated', 'a.csv', folder);
  writeFileSync(to, readFileSync(to, 'utf8').replace(/ \(.*/, ''));
  const problem = async (...request) => (await problemsOf(exported(...request))).join();
  expect(await problem('consolidated', 'a.csv', folder)).toMatch(/holds B3's own prices/);
  expect(await problem('price-report', 'a.csv')).toMatch(/ends in .xml or .zip/);
  expect(await problem('pdf', 'a.pdf')).toMatch(/one of xlsx, consolidated, price-report/);
});

describe.each([
  ['consolidated', 'TradeInformationConsolidatedFile_20250528_1.csv'],
  ['price-report', 'SPRD250528.zip'],
  ['price-report', 'renamed.xml'],
])("a %s file, as %s, is never taken for B3's", (format, name) => {
  const OURS = /b3-settle's own export wrote this file/;

  it('by reconcile or replay, or as a prior', async () => {
    const published = [await exported(format, name)];
    expect((await problemsOf(reconcile({ date, out, published }))).join()).toMatch(OURS);
    expect((await problemsOf(replay({ published, out: scratch() }))).join()).toMatch(OURS);
    const folder = dayFolder('2025-05-29', {});
    await exported(format, name, folder);
    expect((await problemsOf(run({ folder, out: scratch() }))).join()).toMatch(OURS);
  });

  it("by nightly, which reconciles the day only when B3's file comes", async () => {
    const [tuesday, wednesday] = await syntheticDays('2025-05-27', date);
    const { night, command, deliver, out } = desk(tuesday.published, seriesFiles(date), wednesday.market);
    await night(date);
    const to = join(scratch(), name);
    await exportRun({ date, out, format, to });
    deliver({ [`ours/${name}`]: readFileSync(to) });
    const { stdout, stderr } = await command(date);
    expect(stdout + stderr).toMatch(OURS);
    const isReconciled = () => readdirSync(out, { recursive: true }).some((file) => /reconciliation/.test(file));
    expect(isReconciled()).toBe(false);
    deliver(wednesday.published);
    await night(date);
    expect(isReconciled()).toBe(true);
  });
});

it('is known by its sender after a tool has dropped its comments, and after Excel has saved it', async () => {
  const xml = await exported('price-report', 'a.xml');
  writeFileSync(xml, readFileSync(xml, 'utf8').replace(/<!--.*-->|\n */g, ''));
  const csv = await exported('consolidated', 'a.csv');
  writeFileSync(
    csv,
    `\ufeff${readFileSync(csv, 'utf8').replace(/.*/, '"$&";;;;').replaceAll('\n', '\r\n')}`,
    'utf16le',
  );
  for (const file of [xml, csv])
    expect((await problemsOf(reconcile({ date, out, published: [file] }))).join()).toMatch(/own export/);
});

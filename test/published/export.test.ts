// B3's own prices are stored as a run and exported. What comes out must be what B3 wrote.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { exportRun } from '../../src/index.js';
import { scratch } from '../support/harness.js';
import { publishedRun, recordsIn } from '../support/published-run.js';
import { data, describeWithRealData } from '../support/shared.js';

async function exported(file, date, format, name, options = {}) {
  const out = await publishedRun(date, await recordsIn(file), options);
  const to = join(scratch(), name);
  await exportRun({ date, out, format, to });
  return readFileSync(to);
}

/** Every element of a report as "path attributes = text": those of the header, and those of each ticker's message. */
function elementsIn(xml) {
  const parser = new SaxesParser();
  const groups = [[]];
  const open = [];
  parser.on('opentag', ({ name, attributes }) => {
    if (name === 'BizGrp') groups.push([]);
    const element = { path: [open.at(-1)?.path, name].join('/'), name, attributes: { ...attributes }, text: '' };
    open.push(element);
    groups.at(-1).push(element);
  });
  parser.on('text', (text) => open.length > 0 && (open.at(-1).text += text.trim()));
  parser.on('closetag', () => open.pop());
  parser.write(xml).close();
  const [header, ...messages] = groups;
  return {
    header,
    messages: new Map(messages.map((each) => [each.find(({ name }) => name === 'TckrSymb').text, each])),
  };
}

/** Identifiers, times, counts and the sender are the file's own. */
const OWN = /Idr$(?<!MsgDefIdr)|CreDt|NbOfMsg|\/Fr\/.*\/Othr\/Id$|OthrId\/Id$/;
/** The day's trading, which a run does not know. */
const TRADING = /TradDtls\/|FinInstrmAttrbts\/(?!(Prvs)?AdjstdQt)/;

const shown = (elements) =>
  elements
    .filter(({ path }) => !TRADING.test(path))
    .map(({ path, attributes, text }) => `${path} ${JSON.stringify(attributes)} ${OWN.test(path) ? '' : text}`);

describeWithRealData("an export of B3's own prices", () => {
  it("has the bytes of B3's consolidated file in each field that it fills", { timeout: 120_000 }, async () => {
    const file = 'TradeInformationConsolidatedFile_20250127_1.csv';
    const swaps = 'SCSG25,-11.678 | SCSH25,2.28 | SCSX25,5.302'.split(' | ');
    const ours = (await exported(file, '2025-01-27', 'consolidated', 'a.csv', { morePrices: swaps }))
      .toString('latin1')
      .split('\n');
    const theirs = readFileSync(data('b3', file), 'latin1').split('\n');
    expect(ours[0].startsWith(theirs[0])).toBe(true);
    expect([ours[1], ours.at(-1)]).toEqual([theirs[1], theirs.at(-1)]);

    const filled = [0, 1, 3, 9, 10];
    const expected = theirs
      .slice(2, -1)
      .map((line) => line.split(';'))
      .filter((cells) => (cells[9] || cells[10]) && /^\w{3,5}[A-Z]\d\d$|^SCS(G503|H505|X503)$/.test(cells[1]))
      .map((cells) => cells.map((cell, i) => (filled.includes(i) ? cell : '')).join(';'));
    expect(ours.slice(2, -1)).toEqual(expected);
    expect(expected.length).toBe(634);
  });

  it("has the elements, attributes and values of B3's price report", { timeout: 120_000 }, async () => {
    const file = 'SPRD250203.zip';
    const inside = (zip) => strFromU8(Object.values(unzipSync(zip))[0]);
    const theirXml = inside(readFileSync(data('b3', file)));
    // No file at hand has the projection of that day, which DAP's carried PUs need. It was solved from them.
    const solved = ['2025-01-31,IPCA_PROJECTION,0.16,'];
    const ourXml = inside(await exported(file, '2025-02-03', 'price-report', 'a.zip', { solved }));
    expect(ourXml.split('\n')[0]).toBe(theirXml.split('\n')[0]);

    const theirs = elementsIn(theirXml);
    const ours = elementsIn(ourXml);
    expect(shown(ours.header)).toEqual(shown(theirs.header));
    for (const [ticker, elements] of ours.messages)
      expect(shown(elements)).toEqual(shown(theirs.messages.get(ticker)));
    expect(ours.messages.size).toBe(642);
  });
});

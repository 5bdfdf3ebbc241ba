import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Findings, InputError } from '../../src/base/problems.js';
import { CONTRACTS } from '../../src/instruments/table.js';
import { loadDay } from '../../src/assembly/load-day.js';
import { folderSources } from '../../src/sources/folder.js';
import { settle } from '../../src/pricing/settle.js';
import { warningsOf } from '../../src/pricing/warnings.js';
import { BEFORE, CALL, DAY, DI1, FLAT, POINTS, quiet, WINDOW } from '../support/examples.js';
import { sampleCopy, scratch, settleDay } from '../support/harness.js';

const DAYS = readdirSync('samples').filter((name) => /^\d/.test(name));
/** These are a person's decisions. Without them the day is simply another day. */
const DECISIONS = ['given.csv', 'overrides.csv', 'accepted.csv'];
const out = scratch();

async function outcome(folder, date) {
  const findings = new Findings();
  const { day } = await loadDay(await folderSources({ folder, out, date }, { findings }), { findings });
  const { settlements } = settle(day);
  return {
    byTicker: new Map(settlements.map((each) => [each.maturity.ticker, each])),
    warnings: [...findings.warnings, ...warningsOf(day, settlements)],
  };
}

/** Prices that moved, of a contract that nothing new was said of, and not because another price did. */
function silentChanges(before, after) {
  const news = after.warnings.filter(({ message }) => !before.warnings.some((old) => old.message === message));
  const price = ({ byTicker }, ticker) => byTicker.get(ticker)?.price?.toFixed();
  const moved = (ticker) => price(before, ticker) !== price(after, ticker);
  return [...after.byTicker]
    .filter(
      ([ticker, now]) =>
        now.price &&
        moved(ticker) &&
        ![...now.dependsOn.keys(), ...(before.byTicker.get(ticker)?.dependsOn.keys() ?? [])].some(moved),
    )
    .filter(
      ([, { maturity }]) => !news.some(({ contracts }) => contracts?.includes(maturity.contract.code) ?? true),
    )
    .map(([ticker]) => ticker);
}

/** The whole file, and then the rows of each contract, roll or series in it. */
function removals(text) {
  const [label, header, ...rows] = text.trimEnd().split('\n');
  const columns = header.split(',');
  const ownerOf = (row) => {
    const cell = (name) => row.split(',')[columns.indexOf(name)];
    const code = (cell('ticker') ?? cell('key') ?? '').replace(/([FGHJKMNQUVXZ]\d\d)+$/, '');
    return `${cell('name') ?? ''} ${/^\d/.test(code) ? '' : code}`.trim();
  };
  const owners = [...new Set(rows.map(ownerOf))].filter(Boolean);
  return [
    ['all', undefined],
    ...owners.map((owner) => [owner, [label, header, ...rows.filter((row) => ownerOf(row) !== owner)].join('\n')]),
  ];
}

describe('a full day of every family', () => {
  it('is what the samples are', async () => {
    const { byTicker } = await outcome(join('samples', DAYS[0]), DAYS[0]);
    const families = new Set([...byTicker.values()].map(({ maturity }) => maturity.contract.family));
    expect(CONTRACTS.filter(({ family }) => !families.has(family) && family !== 'unruled')).toEqual([]);
  });

  it.each(DAYS)("changes no price in silence when %s loses a file, or one contract's rows", async (date) => {
    const folder = sampleCopy(date);
    const [whole, silent] = [await outcome(folder, date), []];
    let tried = 0;
    for (const name of readdirSync(folder).filter((each) => !DECISIONS.includes(each))) {
      const [path, text] = [join(folder, name), readFileSync(join(folder, name), 'utf8')];
      // A contract that the user leaves out of instruments is not asked for.
      for (const [owner, rest] of /^(annex|instruments)/.test(name) ? [['all']] : removals(text)) {
        if (rest === undefined) rmSync(path);
        else writeFileSync(path, rest);
        const after = await outcome(folder, date).catch((error) =>
          error instanceof InputError ? whole : Promise.reject(error),
        );
        silent.push(...silentChanges(whole, after).map((ticker) => `${ticker}, without ${owner} of ${name}`));
        tried++;
      }
      writeFileSync(path, text);
    }
    expect(silent).toEqual([]);
    expect(tried).toBeGreaterThan(100);
  });
});

const warningsFor = async (code, files, date = DAY) =>
  (await settleDay(date, files)).warnings.filter((warning) => warning.code === code).map(({ message }) => message);

describe('a pivot that is lost', () => {
  const rates = {
    given: 'DI1F26,14.7 | DI1F27,14.2 | DI1F28,13.5',
    prior: 'DI1F26,14.7 | DI1N26,14.5 | DI1F27,14 | DI1F28,13.5',
  };
  const corn = {
    annex: { CCM: { ...WINDOW, blocks: [{ maturities: 'H K N' }] } },
    given: 'CCMH25,76',
    prior: 'CCMH25,75 | CCMK25,74',
  };
  const index = {
    given: 'SMLG25,1900',
    prior: 'SMLG25,1880 | SMLJ25,1910',
    indicators: `${DAY},CLOSE,1890,SMLL | ${BEFORE},CLOSE,1880,SMLL`,
  };

  it.each<[string, object, RegExp]>([
    ['to an override, in a curve', { ...rates, overrides: 'DI1F27,14.2,r,a' }, /^DI1N26: DI1F27 .* overridden/],
    [
      'from the prior, in a curve',
      { ...rates, prior: rates.prior.replace('DI1F27,14 | ', '') },
      /^DI1N26: DI1F27 .* no prior settlement/,
    ],
    ['to an override, in a harvest', { ...corn, overrides: 'CCMH25,76,r,a' }, /^CCMK25: CCMH25 /],
    ['from the prior, in a harvest', { ...corn, prior: 'CCMK25,74' }, /^CCMK25: CCMH25 /],
    ['to an override, in an index', { ...index, overrides: 'SMLG25,1900,r,a' }, /^SMLJ25: SMLG25 /],
  ])('%s is named', async (_, files, message) => {
    expect(await warningsFor('pivot-lost', files)).toEqual([expect.stringMatching(message)]);
  });

  it('is not, if no maturity would have leant on it', async () => {
    expect(await warningsFor('pivot-lost', { ...rates, overrides: 'DI1F28,13.5,r,a' })).toEqual([]);
  });
});

it.each<[string, object, string]>([
  ['window', { annex: { DI1 }, trades: 'DI1F26,16:12:00,14.7,500' }, 'DI1F26,14.65'],
  ['call', { annex: { FRC: CALL }, trades: 'FRCK25,16:05:00,5.5,500' }, 'FRCK25,5.4'],
  ["dollar's window", { trades: 'DOLH25,15:55:00,5850,5' }, 'DOLH25,5849'],
])('says when the %s contradicts a given price, and not when they agree', async (_, files, given) => {
  expect(await warningsFor('given-conflict', { ...files, given })).toEqual([
    expect.stringContaining(given.slice(0, 6)),
  ]);
  expect(
    await warningsFor('given-conflict', { ...files, given: `${given.slice(0, 7)}${files.trades.split(',')[2]}` }),
  ).toEqual([]);
});

it('says when a price reads the curve past its last vertex', async () => {
  const indicators = `${DAY},CLOSE,37,PETR4 | ${DAY},LENDING_RATE,0.1,PETR4`;
  const files = {
    given: 'DI1H25,13.16 | DI1J25,13.4',
    instruments: 'DI1H25 | DI1J25 | PETRPH25 | PETRPM25',
    indicators,
  };
  expect(await warningsFor('extrapolated', files)).toEqual([
    expect.stringMatching(/^PETRPM25: it lies past DI1J25/),
  ]);
});

it('leaves a given SOY unpriced when it cannot be blended, as it would a traded one', async () => {
  const { prices, entry } = await settleDay('2025-06-04', {
    given: 'SOYN25,410',
    indicators: '2025-06-02,PLATTS,390',
  });
  expect([prices.SOYN25, entry('SOYN25').missing]).toEqual(['UNPRICED', ['PLATTS of 2025-06-03']]);
});

describe('IND', () => {
  const files = {
    annex: { IND: WINDOW, IR1: POINTS },
    given: 'DI1F29,14',
    prior: 'ticker,settlement,roll_carry | INDG25,126000, | INDJ25,128000,7.77',
  };

  it("hands on no older carry when today's cannot be worked out", async () => {
    const { row, codes } = await settleDay(DAY, {
      ...files,
      trades: 'INDG25,16:15:00,126000,5 | IR1G25J25,16:05:00,2500,100',
    });
    expect(row('INDJ25')).toMatchObject({ settlement: '128500', roll_carry: '' });
    expect(codes).toContain('no-carry');
  });

  it("says that its roll's trades and offers were not seen", async () => {
    const { codes } = await settleDay(DAY, { ...files, ...FLAT, trades: 'INDG25,16:15:00,126000,5' });
    expect(codes).toEqual(expect.arrayContaining(['no-roll', 'no-offers']));
  });
});

it('holds a file to be whole if any symbol in it trades late, and still does once the run is stored', async () => {
  const files = { annex: { DI1 }, prior: 'DI1F26,14' };
  const early = 'DI1F26,10:00:00,14,500';
  expect(await warningsFor('trades-end-early', { ...files, trades: early })).toHaveLength(1);
  for (const late of ['WDOH25,18:20:00,5850,5', 'PETR4,17:00:00,37,100']) {
    const { codes, folder } = await settleDay(DAY, { ...files, trades: `${early} | ${late}` }, { out: scratch() });
    const kept = await outcome(join(folder, 'inputs'), DAY);
    expect([...codes, ...kept.warnings.map(({ code }) => code)]).not.toContain('trades-end-early');
  }
});

it("says when a trade abroad stands in for the day's settlement there", async () => {
  const files = { annex: { INK: POINTS }, prior: 'INKH25,39000', trades: quiet };
  const abroad = (name) => ({ ...files, indicators: `${DAY},${name},39100,INKH25` });
  expect(await warningsFor('late-indicator', abroad('FOREIGN_TRADE'))).toHaveLength(1);
  expect(await warningsFor('late-indicator', abroad('FOREIGN_SETTLEMENT'))).toEqual([]);
});

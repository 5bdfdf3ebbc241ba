import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { fitSurface, optionPremiums, optionTunnels } from '../../src/index.js';
import { cli, fileWith, problemsOf, scratch } from '../support/harness.js';

// The sample's premiums are model-labelled: worked out apart from this code, from these nodes and the prices of its day.
const NODES = {
  '2025-07-01': [13.1, 12.4, 12.7, 13.05, 13.5, 14.1, 14.8, 16, 18.6],
  '2025-08-01': [13.3, 12.55, 12.9, 13.3, 13.8, 14.45, 15.2, 16.5, 19.3],
};
const date = '2025-05-28';
const PREMIO = 'samples/options/Premio.txt';
const PRICES = fileWith('ticker,settlement | DI1N25,14.684 | DI1Q25,14.679 | DOLN25,5704.154 | DOLQ25,5748.532');
/** The series' volatilities are rounded to two decimals, which leaves the nodes open by about as much. */
const near = (nodes) => nodes.map((node) => expect.closeTo(node, 1.5));

const ALL = readFileSync(PREMIO, 'latin1').trimEnd().split('\n');
const JULY = ALL.filter((line) => line.slice(29, 37) === '20250701');
const strikeOf = (line) => line.slice(37, 52) / 1000;
const premiumOf = (line) => line.slice(52, 67) / 1000;
const withPremium = (line, premium) => `${line.slice(0, 52)}${(premium * 1000).toFixed(0).padStart(15, '0')}3`;
const premio = (lines) => fileWith(`${lines.join('\r\n')}\r\n`, 'Premio.txt');

async function fitted(lines, more = {}) {
  const { rows, warnings } = await fitSurface({ date, out: scratch(), fit: premio(lines), ...more });
  const nodes = rows.map(({ volatility }) => Number(volatility));
  return { rows, nodes, warnings: warnings.map(({ code, message }) => `${code}: ${message}`) };
}

describe('a fitted surface', () => {
  it('has the nodes that the premiums were made from, with no prices but put-call parity', async () => {
    const { rows, nodes, warnings } = await fitted(ALL);
    expect([nodes, warnings]).toEqual([near(Object.values(NODES).flat()), []]);
    expect(
      rows
        .slice(0, 9)
        .map(({ delta }) => delta)
        .join(' '),
    ).toBe('99 90 75 63 50 37 25 10 1');
    expect([rows[0].forward_from, Number(rows[0].forward)]).toEqual(['parity', expect.closeTo(5704.154, 3)]);
  });

  it('returns every premium that it was fitted to, though their volatilities are rounded', async () => {
    const { stdout } = await cli(['options', '--date', date, '--fit', PREMIO, '--prices', PRICES]);
    const surface = fileWith(stdout, 'surface.csv');
    const { rows } = await optionPremiums({ date, prices: PRICES, series: PREMIO, surface });
    expect(rows.map(({ premium }) => Number(premium))).toEqual(ALL.map(premiumOf));
  });

  it("says nothing of a gap in the dollar's forward that the coupon's rounding explains", async () => {
    const prices = fileWith('ticker,settlement | DI1N25,14.684 | DOLN25,5704.130');
    const { rows, warnings } = await fitted(JULY, { prices });
    expect([Number(rows[0].forward), warnings]).toEqual([expect.closeTo(5704.154, 3), []]);
  });

  it('takes the forward from the prices, so that calls alone will do', async () => {
    const { rows, nodes } = await fitted(
      JULY.filter((line) => line[27] === 'C'),
      { prices: PRICES },
    );
    expect([nodes, rows[0].forward_from]).toEqual([near(NODES['2025-07-01']), 'DOLN25']);
  });

  it("keeps to parity's forward where the prices give another, and says so", async () => {
    const prices = fileWith('ticker,settlement | DI1N25,14.684 | DOLN25,5710');
    const { nodes, warnings } = await fitted(JULY, { prices });
    expect([nodes, warnings]).toEqual([
      near(NODES['2025-07-01']),
      [expect.stringMatching(/^forward-differs: .*DOLN25 at 5710.0000, but from 5704.154/)],
    ]);
  });

  it.each(['plain', 'br'])('prices strikes that it never saw, through a %s CSV', async (style) => {
    const seen = premio(ALL.filter((line) => strikeOf(line) % 250 !== 100));
    const { stdout } = await cli([
      'options',
      '--date',
      date,
      '--fit',
      seen,
      '--prices',
      PRICES,
      '--csv-style',
      style,
    ]);
    const hidden = ALL.filter((line) => strikeOf(line) % 250 === 100);
    const surface = fileWith(stdout, 'surface.csv');
    const { rows, warnings } = await optionPremiums({ date, prices: PRICES, series: premio(hidden), surface });
    expect([hidden.length, warnings]).toEqual([18, []]);
    // A volatility next to a rounding boundary may fall on its other side, which is worth up to 0.1.
    const gaps = rows.map(({ premium }, i) => Math.abs(premium - premiumOf(hidden[i])));
    expect(gaps.filter((gap) => gap > 0.0011).length).toBeLessThanOrEqual(4);
    expect(Math.max(...gaps)).toBeLessThan(0.1);
  });

  it('prices the next day, with each node at its delta on the new forward', async () => {
    const { stdout } = await cli(['options', '--date', date, '--fit', premio(JULY), '--prices', PRICES]);
    // With 22 days left, delta 50 is the strike 5800 × exp(0.135² × 22/252 / 2).
    const { rows } = await optionPremiums({
      date: '2025-05-29',
      prices: fileWith('ticker,settlement | DI1N25,14.7 | DOLN25,5800'),
      series: fileWith('ticker,contract,type,strike,expiry | X,DOL,call,5804.616,2025-07-01'),
      surface: fileWith(stdout, 'surface.csv'),
    });
    expect(Number(rows[0].volatility)).toBeCloseTo(13.5, 3);
  });

  it('leaves out the nodes that no strike reaches', async () => {
    const { rows } = await fitted(
      JULY.filter((line) => strikeOf(line) >= 5750),
      { prices: PRICES },
    );
    expect(rows.map(({ delta }) => delta).join(' ')).toBe('50 37 25 10 1');
  });

  it('shows a premium that is off the surface, and more of it when that strike is left out', async () => {
    const bent = JULY.map((line) => (strikeOf(line) === 5700 ? withPremium(line, premiumOf(line) + 1) : line));
    const { rows, warnings } = await fitted(bent);
    expect(warnings).toEqual([expect.stringMatching(/^poor-fit: DOL 2025-07-01/)]);
    expect(Number(rows[0].error_left_out)).toBeGreaterThan(Math.max(0.9, Number(rows[0].error)));
  });

  it('leaves out an expiry with no forward, and fits the rest', async () => {
    const { nodes, warnings } = await fitted(ALL.filter((line) => JULY.includes(line) || line[27] === 'C'));
    expect([nodes, warnings]).toEqual([
      near(NODES['2025-07-01']),
      [expect.stringMatching(/^not-fitted: DOL 2025-08-01: .*the settlement of DOLQ25/)],
    ]);
  });

  it('takes no volatility from the rounding of a deep premium', async () => {
    const deep = [8000, 8100, 8200].flatMap((strike, i) => {
      const line = (side) =>
        `${JULY[2].slice(0, 24)}${side}9${i}${side}E20250701${`${strike}000`.padStart(15, '0')}`;
      const intrinsic = (strike - 5704.154) * 1.14684 ** (-23 / 252);
      return [withPremium(line('C'), 0.001), withPremium(line('V'), intrinsic + (i === 0 ? 0.002 : 0))];
    });
    expect(await problemsOf(fitted(deep, { prices: PRICES }))).toEqual([
      expect.stringMatching(/no expiry could be fitted.*no premium above its intrinsic value/),
    ]);
  });
});

describe("B3's Premio file", () => {
  it('is read from a zip, and contracts with no model are passed over', async () => {
    const text = [...JULY, JULY[2].replace('DOL', 'XYZ')].join('\n');
    const fit = fileWith(zipSync({ 'Premio.txt': Buffer.from(text) }), 'RE250528.zip');
    const { rows, warnings } = await fitSurface({ date, out: scratch(), fit });
    expect([rows.length, warnings.map(({ code }) => code)]).toEqual([9, ['unknown-option']]);
  });

  it("gives the reference premium of a DI1 option's tunnels, if it is the day before's", async () => {
    const line = `0000010010120250528D124F601CE20260102${'1450'.padStart(15, '0')}${'20000'.padStart(15, '0')}2`;
    const tunnels = (day) =>
      optionTunnels({
        date: day,
        prior: fileWith('ticker,settlement | DI1F26,14'),
        series: premio([line, ...JULY]),
        only: ['d12'],
        shocks: fileWith(
          'contract,form,auction_low,auction_high,rejection_low,rejection_high | D12,percent,10,20,40,50',
        ),
      });
    expect((await tunnels('2025-05-29')).rows).toMatchObject([
      { ticker: 'D12F601', centre: '200.00', auction_low: '180.00', rejection_high: '300.00' },
    ]);
    expect(await problemsOf(tunnels('2025-05-30'))).toEqual([expect.stringMatching(/supply those of 2025-05-29/)]);
  });

  it.each([
    ['of another day', JULY, { date: '2025-05-29' }, /^Premio.txt:1: these premiums are of 2025-05-28/],
    ['cut short', [...JULY, JULY[2].slice(0, 60)], {}, /^Premio.txt:61: .*truncated/],
    ['its lines run together', [JULY.slice(1).join('\r')], {}, /^Premio.txt:1: its records run together/],
    ['with a series twice', [...JULY, JULY[2]], {}, /^Premio.txt:61: DOLNC01 is also at Premio.txt:3/],
    [
      'with a letter in a premium',
      [JULY[1], `${JULY[2].slice(0, 66)}x3`],
      {},
      /^Premio.txt:2 \(positions 53–67\)/,
    ],
    ['without the contract asked for', JULY, { only: ['IDI'] }, /no series of "IDI"; give --only some of DOL/],
    ['in another layout', ['ticker,premium', 'X,1'], {}, /not B3's Premio file/],
  ])('is refused when %s', async (_, lines, more, message) => {
    expect(await problemsOf(fitted(lines, more))).toEqual([expect.stringMatching(message)]);
  });
});

it.each([
  [['--prices', PRICES], /required option '--series/],
  [['--series', PREMIO], /no run of 2025-05-28 .*give --prices/],
  [['--fit', PREMIO, '--series', PREMIO], /cannot be used with/],
])('options %j is a mistake of usage', async (flags, message) => {
  const { exit, stdout, stderr } = await cli(['options', '--date', date, '--out', scratch(), ...flags]);
  expect([exit, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
});

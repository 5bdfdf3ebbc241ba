import { describe, expect, it } from 'vitest';
import { DAY } from '../../support/examples.js';
import { problemsOf, settleDay } from '../../support/harness.js';
import { clean, tableOf } from '../../support/table.js';

const read = (rows, reader?) => tableOf('p.csv', `ticker,price,reason\n${rows}\n`, reader);

describe('a quote', () => {
  it.each([
    'DI1F26,13.1,"late\nDI1F27,13.2,"wide"',
    'DI1F26,13.1,"late\nDI1F27,13.2,wide\nDI1F28,13.3,over 5"',
    'DI1F26,13.1,"late\nDI1F27,13.2,wide',
  ])('left open takes in no row unnoticed: %j', async (rows) => {
    expect((await read(rows)).problems).toEqual([expect.stringMatching(/^p.csv:2: a quote opened here is/)]);
  });

  it('may hold a reason of several lines, and the rows below keep their line numbers', async () => {
    expect(await read('A,1,"late, and wide;\nsee the call, at 16:05, with B3"\nB,x')).toMatchObject({
      rows: ['A 1 late, and wide;\nsee the call, at 16:05, with B3'],
      problems: [expect.stringMatching(/^p.csv:4 /)],
    });
  });
});

it.each(['#N/A', '#N/D', '#VALOR!', '#N/A Requesting Data...', '#####', 'Err:502'])(
  '%s is an error',
  async (text) => {
    expect((await read(`A,1,${text}`)).problems).toEqual([
      expect.stringMatching(/is a spreadsheet's error value/),
    ]);
  },
);

describe('a number', () => {
  it.each([
    ['1.316E+01', '13.16'],
    ['"1,316e1"', '13.16'],
    ['13.159999999999998', '13.16'],
    ['0.3333333333333333', '0.3333333333333333'],
  ])('%s is %s', async (text, value) => {
    expect(await read(`A,${text}`)).toEqual(clean(`A ${value}`));
  });

  it('counts when it is whole, however written', async () => {
    const { rows, problems } = await read('A,1,3.00E+02\nA,1,"3,00E+02"\nA,1,300.0\nA,1,3.5E+00', (row) =>
      row.count('reason'),
    );
    expect([rows, problems]).toEqual([[300, 300, 300], [expect.stringMatching(/:5 .* not a whole number/)]]);
  });

  it('in the other style is the one blamed, even in the first row', async () => {
    expect((await read('A,"1,5"\nB,2.5\nC,3.5\nD,4.5')).problems).toEqual([
      expect.stringMatching(/^p.csv:2 .*mixes/),
    ]);
  });
});

describe("an annex's other columns", () => {
  const day = (heading) =>
    settleDay(DAY, {
      'annex.yaml': undefined,
      'annex.csv': `contract,month,min_quantity,${heading}\nDI1,2025-02,40,5`,
      given: 'DI1F26,14',
      prior: 'DI1F26,14',
    });

  it.each([
    ['Remarks', []],
    ['Observações', []],
    ['Checked by', ['unknown-column']],
  ])('%s is ignored', async (heading, codes) => {
    expect((await day(heading)).codes).toEqual(codes);
  });

  it.each(['max_spred', 'spread', 'min qty'])('%s is a slip that would change prices', async (heading) => {
    expect(await problemsOf(day(heading))).toEqual([expect.stringMatching(/is not a column of the annex/)]);
  });
});

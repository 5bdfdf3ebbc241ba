import { appendFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { expect, it } from 'vitest';
import { exportRun, run } from '../../src/index.js';
import { cli, dayFolder, fileWith, problemsOf, scratch } from '../support/harness.js';

const date = '2025-05-28';
const sheetsOf = async (file) =>
  Object.fromEntries((await readWorkbook(file)).map(({ sheet, data }) => [sheet, data]));
const partsOf = (file) =>
  Object.values(unzipSync(readFileSync(file)))
    .map((part) => strFromU8(part))
    .join();

async function exported(files, options = {}) {
  const [out, to] = [scratch(), join(scratch(), 'new', 'prices.xlsx')];
  await run({ folder: dayFolder(date, files), out, ...options });
  await exportRun({ date, out, to });
  return { out, to, sheets: await sheetsOf(to) };
}

it.each(['plain', 'br'])(
  'writes real numbers and dates from a run in the %s style, and no zero for no price',
  async (csvStyle) => {
    const { sheets, to } = await exported(
      { prior: 'DOLM25,5650.5 | INDM25,138000', given: 'DOLM25,5640.25' },
      { csvStyle },
    );
    const [day, none] = [new Date('2025-05-28'), null];
    expect(sheets.Settlements.map((row) => row.slice(0, 9))).toEqual([
      ['date', 'ticker', 'contract', 'expiry', 'settlement', 'pu', 'previous', 'change', 'procedure'],
      [day, 'DOLM25', 'DOL', new Date('2025-06-02'), 5640.25, none, 5650.5, -10.25, 'GIVEN'],
      [day, 'INDM25', 'IND', new Date('2025-06-18'), none, none, 138000, none, 'UNPRICED'],
    ]);
    expect(partsOf(to)).toContain('formatCode="0.000"');
  },
);

it("keeps users' text as text, with no formula and no apostrophe", async () => {
  const { sheets, to } = await exported({
    prior: 'DOLM25,5650',
    overrides: 'DOLM25,5670,=1+1 <b> & _x0041_,00123',
    positions: 'account,ticker,coupon_value,final_value | =A1,SCSN25,50000,50000 | 007,SCSN25,50000,50000',
  });
  expect(sheets.Overrides[1].slice(0, 4)).toEqual([
    'DOLM25',
    5670,
    expect.stringMatching(/^=1\+1 <b> & /),
    '00123',
  ]);
  expect(
    sheets.Positions.slice(1)
      .map((row) => row[1])
      .sort(),
  ).toEqual(['007', '=A1']);
  expect(partsOf(to)).toContain('_x005F_x0041_');
  expect(partsOf(to)).not.toMatch(/<f[ >]/);
});

it('refuses another kind of file, a place inside a run, and a run that was edited', async () => {
  const { out, to } = await exported({ prior: 'DOLM25,5650', given: 'DOLM25,5660' });
  const problem = async (file) => (await problemsOf(exportRun({ date, out, to: file }))).join();
  expect(await problem(join(scratch(), 'prices.csv'))).toMatch(/ends in .xlsx/);
  expect(await problem(scratch())).toMatch(/it is a folder/);
  expect(await problem(join(fileWith('a'), 'prices.xlsx'))).toMatch(/a file stands where its folder would be/);
  expect(await problem(join(out, date, 'latest', 'prices.xlsx'))).toMatch(/never changed/);
  appendFileSync(join(out, date, 'run-001', 'settlements.csv'), '\n');
  expect(await problem(to)).toMatch(/^settlements.csv: it was changed after the run/);
});

it('replaces the workbook with a run of the first release, and leaves nothing beside it', async () => {
  const [{ to }, out] = [await exported({ prior: 'DOLM25,5650', given: 'DOLM25,5660' }), scratch()];
  cpSync('test/fixtures/format-1', out, { recursive: true });
  const { exit } = await cli(['export', '--date', '2025-05-30', '--run', '1', '--to', to, '--out', out]);
  expect([exit, readdirSync(join(to, '..'))]).toEqual([0, ['prices.xlsx']]);
  expect((await sheetsOf(to)).Overrides[1].slice(0, 2)).toEqual(['DI1F29', 14.275]);
});

it('says who proposed and who approved each override and each excluded trade', async () => {
  const approval = ['first', '2025-05-28T21:00:00.000Z', 'second', '2025-05-28T21:05:00.000Z'];
  const signed = 'reason,author,proposed_by,proposed_at,approved_by,approved_at';
  const { sheets } = await exported({
    prior: 'DOLM25,5650 | WDOM25,5650 | INDM25,138000',
    trades: 'ticker,time,price,quantity,id | DOLM25,15:51:00,5660,5,10 | DOLM25,15:52:00,5690,5,20',
    overrides: `ticker,settlement,${signed} | INDM25,138100,No trades,desk,${approval}`,
    exclusions: `ticker,id,${signed} | DOLM25,20,=Off the market,desk,${approval}`,
  });
  expect(sheets.Overrides.map((row) => row.slice(6))).toEqual([signed.split(',').slice(2), approval]);
  expect(sheets['Excluded trades'].map((row) => row.toSpliced(2, 1))).toEqual([
    ['ticker', 'id', ...signed.split(',')],
    ['DOLM25', '20', '=Off the market', 'desk', ...approval],
  ]);
});

import { describe, expect, it } from 'vitest';
import { describeProblem } from '../../../src/base/problems.js';
import { FLAG } from '../../../src/day/trade.js';
import { DAY } from '../../support/examples.js';
import { chunked } from '../../support/fuzz.js';
import { lines } from '../../support/harness.js';
import { under } from '../../support/layouts.js';
import { books, outcome, trades } from '../../support/scanning.js';

const fileOf = (text) => chunked('f.csv', text, 100_000);

async function read(source, reader = trades) {
  const { result, problems, warnings } = await outcome(
    reader,
    typeof source === 'string' ? fileOf(lines(source)) : source,
  );
  return {
    result,
    of: result?.byTicker,
    said: [...problems.map(describeProblem), ...(warnings ?? []).map(({ code, message }) => `${code} ${message}`)],
  };
}

const many = (count, line) => `${line}\n`.repeat(count);

describe('a column that is not read', () => {
  const withColumn = (heading, ...values) =>
    fileOf(
      `ticker,time,price,quantity,${heading}\n${values.map((value) => many(300, `BGIK25,10:00:00,320,1,${value}`)).join('')}`,
    );

  it.each([
    ['dt_mov', [DAY, '2025-02-04'], /^f.csv:302 \(dt_mov\).*has 2025-02-04 here and 2025-02-03 elsewhere/],
    ['created', ['31/01/2025 10:00:07', '03/02/2025 10:00:09'], /^f.csv:2 \(created\)/],
    ['dt_mov', ['20250131'], /^unknown-column f.csv:2: .* 2025-01-31 and never 2025-02-03/],
    ['Data do negócio', ['31/01/2025'], /the row is dated 2025-01-31/],
    ['kind', ['TRADE', 'BID'], /^f.csv:302 \(kind\).*marks this row as "BID"/],
    ['status', ['ACTIVE', 'Cancelado'], /^f.csv:302 \(status\).*"Cancelado"/],
    ['hit', ['BID', 'ASK'], /^unknown-column f.csv:2: /],
  ])('is reported if it says which rows count: %s %j', async (heading, values, message) => {
    expect((await read(withColumn(heading, ...values))).said[0]).toMatch(message);
  });

  it.each([
    ['dt_mov', [DAY]],
    ['d1', ['2025-02-04']],
    ['vencimento', [DAY, '2025-05-30']],
    ['type', ['TRADE']],
    ['venue', ['BVMF', 'XBSP']],
  ])('is passed over if it does not: %s %j', async (heading, values) => {
    expect((await read(withColumn(heading, ...values))).said).toEqual([]);
  });

  it('is passed over where layouts.yaml says so', async () => {
    expect((await read(await under({ ignore: 'kind' }, withColumn('kind', 'TRADE', 'BID')))).said).toEqual([]);
  });

  it('is reported in books if it marks trades', async () => {
    const text =
      'ticker,time,side,price,quantity,type | BGIK25,10:00:00,bid,320,1,QUOTE | BGIK25,10:00:01,bid,320,1,TRADE';
    expect((await read(text, books)).said).toEqual([expect.stringMatching(/^f.csv:3 \(type\)/)]);
  });
});

it.each([
  ['72.0', '72', FLAG.direct],
  ['072', '72 - Corretora Alfa', FLAG.direct],
  ['Itaú', 'ITAU', FLAG.direct],
  ['72', '720', FLAG.indirect],
  ...['NA', '0', '-', '0.0', 'null', 'nan'].map((none) => [none, none, 0]),
  ['NA', '72', 0],
])('compares the brokers %s and %s by what they mean', async (buyer, seller, flags) => {
  const { of } = await read(`ticker,time,price,quantity,buyer,seller | BGIK25,16:10:01,320,1,${buyer},${seller}`);
  expect(of.BGIK25).toMatchObject([{ flags }]);
});

it('compares ids by what they mean, and takes a placeholder for none', async () => {
  const { of } = await read(`ticker,time,price,quantity,id,cancelled
    BGIK25,16:10:01,320,1,72.0, | BGIK25,16:10:02,321,2,NA, | BGIK25,16:10:02,321,2,NA, | BGIK25,16:20:00,,,72,true`);
  expect(of.BGIK25.map(({ quantity }) => quantity)).toEqual([2, 2]);
});

it.each([
  ['16:10:01-03:00', []],
  ['19:10:01Z', []],
  ['17:10:01-02:00', [expect.stringMatching(/^foreign-offset f.csv:2: .*-02:00, but São Paulo's was -03:00/)]],
  ['16:04:01-03:06', [expect.stringMatching(/^f.csv:2 \(time\): no place has the offset -03:06/)]],
])('checks the offset of %s', async (time, said) => {
  expect((await read(`ticker,time,price,quantity | BGIK25,${DAY}T${time},320,1`)).said).toEqual(said);
});

it("reads Profit's marks, and puts its newest trade last", async () => {
  const { of, said } = await read(`Ativo;Data;Hora;Agente Comprador;Preço;Quantidade;Agente Vendedor;Agressor
    BGIK25;03/02/2025;16:10:03;3 - Alfa;320,50;4;3 - Alfa;Comprador
    BGIK25;03/02/2025;16:10:03;3 - Alfa;320,00;3;3 - Alfa;Direto
    BGIK25;03/02/2025;09:00:00;3 - Alfa;319,00;1.500;8 - Beta;Leilão`);
  expect(said).toEqual([]);
  expect(of.BGIK25.map(({ quantity, flags }) => [quantity, flags])).toEqual([
    [1500, FLAG.call | FLAG.indirect],
    [3, FLAG.regular | FLAG.direct],
    [4, FLAG.regular | FLAG.indirect],
  ]);
});

it('marks the auction that the brokers show, or that a stored copy states', async () => {
  const { of } = await read(`ticker,time,price,quantity,buyer,seller,auction
    BGIK25,16:10:01,320,1,1,2, | BGIK25,16:10:01,320,2,3,4, | BGIK25,16:10:02,320,1,,,true`);
  expect(of.BGIK25.map(({ flags }) => (flags & FLAG.auction) > 0)).toEqual([false, true, true]);
});

it('takes a quantity of 0 without a price for a ticker that did not trade', async () => {
  expect(await read('ticker,time,price,quantity | BGIK25,,,0')).toMatchObject({ of: { BGIK25: [] }, said: [] });
  expect((await read('ticker,time,price,quantity | BGIK25,10:00:00,320,0')).said[0]).toMatch(/quantity is zero/);
});

describe('rows dropped for their symbol', () => {
  it.each(['DOLFUT', 'DI1F6', 'DOL', 'WINJ2025'])(
    'are named, and the day holds %s without trades',
    async (symbol) => {
      const { of, said } = await read(`ticker,time,price,quantity | ${symbol},10:00:00,14,1`);
      expect(of).toEqual({ [symbol]: [] });
      expect(said).toEqual([expect.stringMatching(`^unknown-ticker .*"${symbol}".*in full`)]);
    },
  );

  it('leave a file that has no others as not supplied', async () => {
    const { result, said } = await read('ticker,time,price,quantity | ODF27 Comdty,10:00:00,14,1');
    expect(result).toBeUndefined();
    expect(said.map((text) => text.split(' ')[0])).toEqual(['unknown-ticker', 'empty-file']);
  });
});

it('reads a bid and an ask on one row, and refuses a price without its quantity', async () => {
  const header = 'ticker,time,bid,bid_quantity,ask,ask_quantity';
  const { result } = await read(`${header} | BGIK25,16:00:00,320,5,321,7 | BGIK25,16:10:02,,,322,9`, books);
  expect(result.get('BGIK25').map(({ bid, ask }) => [bid, ask])).toEqual([
    [[{ price: 320e6, quantity: 5 }], [{ price: 321e6, quantity: 7 }]],
    [[], [{ price: 322e6, quantity: 9 }]],
  ]);
  expect((await read(`${header} | BGIK25,16:00:00,320,,321,7`, books)).said[0]).toMatch(/bid_quantity is empty/);
});

it('lets the first price with decimals settle the style of a long file of whole ones', async () => {
  const text = `ticker;time;price;quantity\n${many(1500, 'BGIK25;10:00:00;320;1')}BGIK25;16:10:01;320.5;1\n`;
  expect((await read(fileOf(text))).of.BGIK25).toMatchObject([{ price: 320.5e6 }]);
  expect((await read(fileOf(`${text}BGIK25;16:10:02;320,5;1\n`))).said[0]).toMatch(
    /^f.csv:1503 .*mixes number styles/,
  );
});

// Each of these took minutes when its time grew with the square of its size, or csv-parse built an error for each line.
describe('a large, dull file', () => {
  it('may have a million blank lines, and its lines are still counted', async () => {
    const text = `${many(500_000, '')}ticker,time,price,quantity\n${many(500_000, '')}BGIK25,16:10:01,320,1\n`;
    expect((await read(fileOf(text))).of.BGIK25).toMatchObject([{ line: 1_000_002 }]);
  });

  it('may have 60,000 identical trades around a later one', async () => {
    const half = many(30_000, 'BGIK25,16:10:01,320,1');
    const { of, said } = await read(fileOf(`ticker,time,price,quantity\n${half}BGIK25,16:10:02,321,1\n${half}`));
    expect([of.BGIK25.length, said]).toEqual([60_001, []]);
  });

  it('may have a book of 60,000 levels', async () => {
    const offers = Array.from(
      { length: 60_000 },
      (_, i) => `BGIK25,16:10:01,${i % 2 ? 'ask,321' : 'bid,320'}.${1e5 + i},1\n`,
    );
    const { result } = await read(fileOf(`ticker,time,side,price,quantity\n${offers.join('')}`), books);
    expect(result.get('BGIK25')[0].bid).toHaveLength(30_000);
  });
});

it('finds each of thousands of text ids again, within its own ticker', async () => {
  const rows = (ticker, cancelled) =>
    Array.from({ length: 3000 }, (_, i) =>
      `${ticker},16:10:01,320,1,nº-${i}x,${cancelled}\n`.replace(i % 3 ? 'nº' : '~', 'T'),
    );
  const body = [...rows('BGIK25', ''), ...rows('BGIM25', ''), ...rows('BGIK25', 'true').slice(0, -2)];
  const { of } = await read(fileOf(`ticker,time,price,quantity,id,cancelled\n${body.join('')}`));
  expect(of.BGIK25.map(({ id }) => id)).toEqual(['T-2998x', 'T-2999x']);
  expect(of.BGIM25).toHaveLength(3000);
});

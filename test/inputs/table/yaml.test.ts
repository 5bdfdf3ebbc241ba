import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { DAY } from '../../support/examples.js';
import { pricesOf, problemsOf } from '../../support/harness.js';
import { clean, tableOf } from '../../support/table.js';

const read = (text, reader?) => tableOf('p.yaml', text, reader);
const numbers = Array.from({ length: 700 }, (_, i) => i);
const objects = numbers.map((price) => ({ ticker: 'A', price }));

describe('a list too long for one piece', () => {
  it.each(
    Object.entries({
      block: numbers.map((i) => `- ticker: A\n  price: ${i}\n`).join(''),
      'indented, with comments and CRLF': `%YAML 1.2\n---\n${numbers.map((i) => `  # row\r\n  - { ticker: A, price: ${i} } # x\r\n\r\n`).join('')}...\n`,
      'JSON on one line': JSON.stringify(objects),
      'JSON with tabs': JSON.stringify(objects, null, '\t'),
      'with an anchor in its first row': `- &a { ticker: A, price: 0 }\n${numbers
        .slice(1)
        .map((i) => `- { ${i % 99 ? 'ticker: A' : '<<: *a'}, price: ${i} }\n`)
        .join('')}`,
      'in two documents': numbers.map((i) => `${i % 350 ? '' : '---\n'}- { ticker: A, price: ${i} }\n`).join(''),
    }),
  )('keeps every row: %s', async (_, text) => {
    expect(await read(text)).toEqual(clean(...numbers.map((i) => `A ${i}`)));
  });

  it('keeps its line numbers, and a column that only its last row has', async () => {
    const text = `${'- ticker: A\n  price: 1\n'.repeat(500)}- { ticker: A, price: 1, reason: late }`;
    expect((await read(text, (row) => `${row.line} ${row.has('reason')}`)).rows.slice(-2)).toEqual([
      '999 false',
      '1001 true',
    ]);
  });

  it.each([197, 198, 199, 200, 201])('misses no lost comma, as after row %i', async (lost) => {
    const text = `[${numbers.map((i) => `{"ticker":"A","price":1}${i === lost ? '' : ','}`).join('\n')}]`;
    expect((await read(text)).problems).toHaveLength(1);
  });

  it('is refused when cut short', async () => {
    expect((await read(JSON.stringify(objects).slice(0, -1))).problems).toEqual([
      expect.stringMatching(/must end with a \]/),
    ]);
  });
});

describe('one bad row gives one message', () => {
  it.each([
    ['- { ticker: A, price: 13,16 }', /"16" stands alone.*put quotes/],
    ['- { ticker: A, price: 1, reason: late, and wide }', /"and wide" stands alone/],
    ['- { ticker: A, price: [1, 2] }', /price holds more than one value/],
    ['- A 13', /expected a row of/],
    ['- { ticker: A, price: 1, price: 2 }', /must be unique/],
    ['- { ticker: "A, price: 1 }', /correct the YAML/],
    ['- ticker: A: price: 1', /correct the YAML/],
  ])('%s', async (row, message) => {
    const { problems } = await read(`- { ticker: B, price: 2 }\n${row}\n- { ticker: C, price: 3 }\n`);
    expect(problems).toEqual([expect.stringMatching(message)]);
    expect(problems[0]).toMatch(/^p.yaml:2/);
  });
});

it('reads null, and nothing, as an empty cell', async () => {
  const rows = ['null', 'NULL', '~', ''].map(
    (none) => `- { ticker: A, reason: ${none}, price: 1 }\n- ticker: A\n  price: 1\n  reason: ${none}\n`,
  );
  expect(await read(rows.join(''))).toEqual(clean(...Array(8).fill('A 1')));
});

describe('past a limit', () => {
  const long = '- { ticker: A, price: 1 }\n'.repeat(2_600_000);

  it.each<[string, string | Buffer, RegExp]>([
    ['a list', long, /^p.yaml: it is over 64 MB, the limit.*CSV/],
    ['a gzipped list', gzipSync(long), /it is over 64 MB/],
    ['a row', `- [${'a,'.repeat(40_000)}]`, /the row is over 64 KB/],
    ['nesting', `- ${'['.repeat(5000)}`, /nested too deep/],
    ['what is no list', `rows:\n${long.slice(0, 100_000)}`, /expected a list of rows/],
    ['keys', Array.from({ length: 1001 }, (_, i) => `- k${i}: 1\n`).join(''), /over 1000 different keys/],
  ])('%s is refused', async (_, text, message) => {
    expect((await read(text)).problems).toEqual([expect.stringMatching(message)]);
  });
});

describe('an annex', () => {
  const annex = 'month: 2025-02\ncontracts: {}\n';
  const day = (text) => pricesOf(DAY, { 'annex.yaml': text, given: 'DI1F26,14' });

  it('may end in an empty document, but a second one is not dropped in silence', async () => {
    expect(await day(`---\n${annex}---\n`)).toEqual({ DI1F26: '14.000 GIVEN' });
    expect(await problemsOf(day(`${annex}---\n${annex}`))).toEqual([
      expect.stringMatching(/^annex.yaml:3: a second YAML document/),
    ]);
  });

  it('is refused past 1 MB', async () => {
    expect(await problemsOf(day(annex + '#\n'.repeat(2 ** 19)))).toEqual([expect.stringMatching(/over 1 MB/)]);
  });
});

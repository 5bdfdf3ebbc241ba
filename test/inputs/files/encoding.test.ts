import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { decoded } from '../../../src/inputs/files/encoding.js';
import { clean, tableOf } from '../../support/table.js';

const read = (...pieces: [string, string][]) =>
  tableOf('p.csv', Buffer.concat(pieces.map(([text, encoding]) => iconv.encode(text, encoding))));
const HEADER = 'ativo,preço,motivo\n';

it.each([
  ['utf8', 'win1252'],
  ['win1252', 'utf8'],
])('reads a file in %s with a row added in %s', async (first, second) => {
  expect(await read([`${HEADER}A,1,Leilão às 16h\n`, first], ['B,2,“Não” – € AÇÃO\n', second])).toEqual(
    clean('A 1 Leilão às 16h', 'B 2 “Não” – € AÇÃO'),
  );
});

it('reads an accent in Windows-1252 that first comes megabytes in', async () => {
  const filler = `A,1,${'ã'.repeat(10_000)}\n`;
  const { rows } = await read([HEADER + filler.repeat(110), 'utf8'], ['B,2,túnel', 'win1252']);
  expect([...new Set(rows)]).toEqual([`A 1 ${'ã'.repeat(10_000)}`, 'B 2 túnel']);
});

it.each([
  ['utf8', 'utf16le'],
  ['utf16le', 'utf8'],
])('refuses a file in %s with rows added in %s, once', async (first, second) => {
  const added = 'DI1F26,13.16,desk\nDI1F27,13.2,desk\n';
  expect((await read([`${HEADER}A,1,x\n`, first], [added, second])).problems).toEqual([
    expect.stringMatching(/^p.csv:3: the encoding changes here/),
  ]);
});

it('decodes a long file of both encodings, with or without line breaks, without cutting a character', () => {
  const lines = Buffer.concat([Buffer.from('preço\n', 'latin1'), Buffer.from('ação\n')]);
  expect(decoded(Buffer.concat(Array(60_000).fill(lines))) === 'preço\nação\n'.repeat(60_000)).toBe(true);
  const line = Buffer.concat([Buffer.from('é ', 'latin1'), Buffer.from('ação '.repeat(200_000))]);
  expect(decoded(line) === `é ${'ação '.repeat(200_000)}`).toBe(true);
});

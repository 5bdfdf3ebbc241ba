import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { release } from '../../../src/inputs/files/inflate.js';
import { openSources } from '../../../src/sources/files.js';
import { scratch } from '../../support/harness.js';
import { clean, tableOf } from '../../support/table.js';

const zipOf = (count, content) =>
  zipSync(Object.fromEntries(Array.from({ length: count }, (_, i) => [`${i}.csv`, content(i)])), { level: 0 });

it('refuses a zip of 10,001 files, naming the limit', async () => {
  expect(
    (
      await tableOf(
        'p.zip',
        zipOf(10_001, () => strToU8('x')),
      )
    ).problems,
  ).toEqual(['p.zip: it holds over 10000 files, the limit; unpack it first']);
});

it('refuses a zip damaged among its entries, and leaves no read pending', async () => {
  const zip = Buffer.from(zipOf(50, () => strToU8('x')));
  zip.write('XX', zip.indexOf('PK\x03\x04', 200));
  expect((await tableOf('p.zip', zip)).problems).toEqual([expect.stringMatching(/truncated or damaged/)]);
});

it('reads every one of many files, plain, gzipped or zipped again', async () => {
  const wraps = [(bytes) => bytes, gzipSync, (bytes) => zipSync({ 'inner.csv': bytes })];
  const zip = zipOf(130, (i) => wraps[i % 3](strToU8(`ticker,price\nA,${i}\n`)));
  expect(await tableOf('p.zip', zip)).toEqual(clean(...Array.from({ length: 130 }, (_, i) => `A ${i}`)));
});

it.each([
  ['gzip', gzipSync],
  ['zip', (bytes) => zipSync({ 'rows.txt': bytes }, { level: 1 })],
])('gives every byte of a large %s to a reader that frees each chunk', async (_, wrap) => {
  const text = Array.from({ length: 1_000_000 }, (_, i) => `${i * 7919}\n`).join('');
  const path = join(scratch(), 'rows');
  writeFileSync(path, wrap(Buffer.from(text)));
  const [source] = await openSources(path);
  let [read, freed] = ['', 0];
  for await (const chunk of source.chunks()) {
    read += chunk.toString();
    release(chunk);
    if (chunk.length === 0) freed++;
  }
  expect([read === text, freed]).toEqual([true, Math.floor(text.length / 2 ** 21)]);
});

it.each([
  ['a line break', Buffer.from('\r\n')],
  ['padding', Buffer.alloc(4096)],
])('reads a whole zip that is followed by %s, on disk or inside another', async (_, extra) => {
  const zip = Buffer.concat([zipSync({ 'p.csv': strToU8('ticker,price\nA,1\n') }), extra]);
  expect(await tableOf('p.zip', zip)).toEqual(clean('A 1'));
  expect(await tableOf('p.zip', zipSync({ 'inner.zip': zip }))).toEqual(clean('A 1'));
});

it('refuses a zip that is cut inside its last record, or just after a whole zip that it holds', async () => {
  const inner = zipSync({ 'p.csv': strToU8('ticker,price\nA,1\n') });
  const outer = Buffer.from(zipOf(2, () => inner));
  for (const cut of [outer.subarray(0, -1), outer.subarray(0, outer.indexOf(inner) + inner.length + 3)])
    expect((await tableOf('p.zip', cut)).problems).toEqual([expect.stringMatching(/truncated or damaged/)]);
});

import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, it } from 'vitest';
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

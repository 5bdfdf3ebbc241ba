import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Findings } from '../../src/base/problems.js';
import { calendarsOn } from '../../src/calendar/calendars.js';
import { Catalogue } from '../../src/day/catalogue.js';
import { INDICATOR_KEYS } from '../../src/day/indicator-names.js';
import { check } from '../../src/index.js';
import { openAnnex } from '../../src/sources/annexes.js';
import { readAnnex } from '../../src/inputs/annex/read.js';
import { ENTRY } from '../../src/inputs/annex/schema.js';
import { INPUT_NAMES } from '../../src/inputs/day/names.js';
import { sequenceOf } from '../../src/pricing/contracts/sequences.js';
import { CAUSE_WORDS } from '../../src/reconcile/cause.js';
import { CAUSES } from '../../src/reconcile/causes.js';
import { editionOn } from '../../src/rules/editions.js';
import { fileWith, scratch } from '../support/harness.js';

const read = (path) => readFileSync(path, 'utf8');
const blocks = (path, language) =>
  [...read(path).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(([, body]) => body);
const PAGES = [
  'README.md',
  'LEIAME.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
/** `FORWARD_EUR` is documented as `FORWARD_`. */
const family = (name) => name.replace(/^(SPOT|FIXING|FORWARD)_.*/, '$1_');

describe('the table of contracts', () => {
  const date = '2025-06-02';
  const catalogue = new Catalogue(date, calendarsOn(date));
  const rows = read('docs/contracts.md')
    .split('\n')
    .filter((line) => /^\| [A-Z0-9 ]+ \|/.test(line))
    .map((line) =>
      line
        .split('|')
        .slice(1)
        .map((cell) => cell.trim()),
    );
  const rowOf = (code) => rows.find(([codes]) => codes.split(' ').includes(code));

  it('has every contract once', () => {
    expect(rows.flatMap(([codes]) => codes.split(' ')).sort()).toEqual([...catalogue.codes, 'PETRP'].sort());
  });

  it.each([...catalogue.codes, 'PETRP'])("has %s's section, procedures and market data", (code) => {
    const [contract, [, sections, procedures, inputs]] = [catalogue.contract(code), rowOf(code)];
    const stages = sequenceOf(contract)({
      contract,
      catalogue,
      rules: editionOn(date, contract).rules,
      maturities: [catalogue.maturity(code, '2025-12')],
    });
    expect(procedures).toBe(
      [...new Set(stages.flatMap(({ steps }) => steps.map(({ procedure }) => procedure)))].join(' '),
    );
    expect(sections.split(/ (?=§)/)).toContain(contract.section.replace(/^(§\d+\.\d+).*/, '$1'));
    if (contract.offers) expect(inputs).toContain(contract.offers === 'sampled-books' ? '`books`' : '`orders`');
  });

  it('names each indicator that the sample days read for a price', async () => {
    const needs = [];
    for (const day of readdirSync('samples').filter((name) => /^\d/.test(name)))
      needs.push(...(await check({ folder: join('samples', day), out: scratch() })).indicators);
    const pairs = needs
      .filter(({ neededFor }) => neededFor === 'price')
      .flatMap(({ name, contracts }) => contracts.map((code) => [code, family(name)]));
    expect(pairs.length).toBeGreaterThan(100);
    expect(pairs.filter(([code, name]) => !rowOf(code)[3].includes(`\`${name}\``))).toEqual([]);
  });
});

it.each([
  ['docs/inputs.md', () => [...INPUT_NAMES, ...[...INDICATOR_KEYS.keys()].map(family)].map((name) => `\`${name}`)],
  ['docs/annex.md', () => Object.keys(ENTRY.entries).map((key) => `\`${key}\``)],
  ['docs/reconciliation.md', () => CAUSES.map(([cause]) => `| ${CAUSE_WORDS[cause]} |`)],
  [
    'docs/operations.md',
    () =>
      readdirSync('src', { recursive: true })
        // The causes of a reconciliation have codes too, and are not logged.
        .filter((name) => name.endsWith('.ts') && !/^reconcile.(cause|compare|our-price|evidence)/.test(name))
        .flatMap((name) =>
          [...read(join('src', name)).matchAll(/(?:warn\(\s*|code: )'([a-z-]+)'/g)].map(
            ([, code]) => `\`${code}\``,
          ),
        )
        // These are the codes of problems, which docs/library.md has.
        .filter((code) => !read('docs/library.md').includes(code)),
  ],
])('%s lists every name that the code has', (page, names) => {
  expect(names().length).toBeGreaterThan(5);
  expect(names().filter((name) => !read(page).includes(name))).toEqual([]);
});

it('the example annexes are valid', async () => {
  const examples = ['yaml', 'csv'].flatMap((type) =>
    blocks('docs/annex.md', type).map((text) => fileWith(text, `annex.${type}`)),
  );
  const findings = new Findings();
  const months = await Promise.all(
    examples.map(async (path) => (await readAnnex(await openAnnex(path), { findings })).annex.month),
  );
  expect([months, findings.problems]).toEqual([['2025-05', '2025-10', '2025-05'], []]);
});

it.each(PAGES.filter((page) => blocks(page, 'sh').length > 0))('the commands of %s all succeed', (page) => {
  const cwd = scratch();
  mkdirSync(join(cwd, 'bin'));
  symlinkSync(resolve('bin/b3-settle.js'), join(cwd, 'bin/b3-settle'));
  symlinkSync(resolve('samples'), join(cwd, 'samples'));
  const env = { ...process.env, PATH: `${join(cwd, 'bin')}:${process.env.PATH}` };
  const printed = execFileSync('sh', ['-ec', blocks(page, 'sh').join('')], {
    cwd,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  expect(printed).not.toBe('');
  if (page !== 'README.md') return;
  for (const line of blocks(page, 'text')[1].split(/…|\n/)) expect(printed).toContain(line.trimEnd());
});

it('every link between the pages leads to a file and a heading', () => {
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => [
      file ? join(dirname(page), file) : page,
      anchor,
    ]),
  );
  expect(links.length).toBeGreaterThan(30);
  expect(
    links.filter(([file, anchor]) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor))),
  ).toEqual([]);
});

it('the examples of docs/library.md print what their comments say', () => {
  for (const example of blocks('docs/library.md', 'js')) {
    const printed = execFileSync(process.execPath, ['--input-type=module', '-e', example], { encoding: 'utf8' });
    expect(printed.trim().split('\n')).toEqual([...example.matchAll(/\); \/\/ (.*)/g)].map(([, value]) => value));
  }
});

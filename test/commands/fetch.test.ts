import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { fetchSeries } from '../../src/index.js';
import { cli, pricesOf, problemsOf, scratch } from '../support/harness.js';

const REPLIES = {
  Cotacao: '{"value":[{"cotacaoVenda":5.8301,"dataHoraCotacao":"2025-01-31 13:09:02.871"}]}',
  'sgs.4389': '[{"data":"31/01/2025","valor":"13.15"}]',
  'sgs.1178': '[ {"data": "31/01/2025", "valor": "13.15"} ]',
  '/values/':
    '[{"V":"Valor","D2C":"Variável (Código)","D3C":"Mês (Código)"},{"V":"7100.50","D2C":"2266","D3C":"202412"}]',
};
const AGGREGATES =
  '[{"id":"2266","resultados":[{"classificacoes":[],"series":[{"localidade":{"id":"1"},"serie":{"202412":"7100.50","202501":"..."}}]}]}]';
const RANGE = { from: '2025-01-02', to: '2025-01-31' };
const servers = [];

/** `misbehave` answers in the service's place if it returns true. */
async function mock(misbehave = () => false) {
  const asked = [];
  const server = createServer((request, response) => {
    const url = decodeURIComponent(request.url);
    const tries = asked.push(url) && asked.filter((each) => each === url).length;
    if (!misbehave(url, response, tries))
      response.end(Object.entries(REPLIES).find(([part]) => url.includes(part))[1]);
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { baseUrl: `http://127.0.0.1:${server.address().port}`, asked };
}

beforeEach(() => {
  for (const name of ['http_proxy', 'https_proxy', 'no_proxy'])
    for (const each of [name, name.toUpperCase()]) vi.stubEnv(each, undefined);
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

it('stores each reply unchanged, for a run to read, and writes nothing the second time', async () => {
  const { baseUrl, asked } = await mock();
  const into = scratch();
  const { downloads } = await fetchSeries({ into, baseUrl, ...RANGE });
  expect(downloads.map(({ file }) => readFileSync(file, 'utf8'))).toEqual(Object.values(REPLIES));
  expect(asked.join()).toMatch(/@dataInicial='01-02-2025'&@dataFinalCotacao='01-31-2025'/);
  expect(asked.join()).toMatch(/4389\/dados\?formato=json&dataInicial=02\/01\/2025&dataFinal=31\/01\/2025/);
  const inputs = { indicators: downloads.map(({ file }) => file) };
  expect(await pricesOf('2025-02-03', { prior: 'DOLG25,5830.1' }, { inputs })).toEqual({
    DOLG25: '5830.100 EXPIRY',
  });
  expect((await fetchSeries({ into, baseUrl, ...RANGE })).downloads.map(({ status }) => status)).toEqual(
    Array(4).fill('unchanged'),
  );
});

it('asks SGS for under ten years at a time, leaving no gap', async () => {
  const { baseUrl } = await mock();
  const { downloads } = await fetchSeries({ into: scratch(), baseUrl, from: '2004-01-01', to: '2025-01-31' });
  expect(downloads.filter(({ series }) => series === 'CDI').map(({ from, to }) => `${from} ${to}`)).toEqual([
    '2004-01-01 2013-12-28',
    '2013-12-29 2023-12-26',
    '2023-12-27 2025-01-31',
  ]);
});

const FAULTS = {
  'an error page under status 200': (response) => response.end('<html>Erro</html>'),
  'a gateway time-out': (response) => response.writeHead(504).end(),
  "the service's error under status 200": (response) => response.end('{"error":"Indisponível"}'),
  'cut JSON': (response) => response.end(REPLIES['sgs.4389'].slice(0, -5)),
  'a dropped connection': (response) =>
    response.writeHead(200, { 'content-length': 999 }).write(REPLIES['sgs.4389'], () => response.destroy()),
  silence: () => true,
};

it.each(Object.entries(FAULTS))('never saves %s, and keeps the other series', async (_, fault) => {
  const { baseUrl } = await mock((url, response) => url.includes('4389') && (fault(response), true));
  const into = scratch();
  const { exit, log } = await cli([
    'fetch',
    '--into',
    into,
    '--base-url',
    baseUrl,
    '--from',
    RANGE.from,
    '--to',
    RANGE.to,
    '--retries',
    '0',
    '--timeout',
    '3',
  ]);
  expect([exit, log()[0]]).toMatchObject([1, { code: 'fetch-failed', series: 'CDI' }]);
  expect(readdirSync(into).map((name) => name.slice(0, 4))).toEqual(['ipca', 'ptax', 'seli']);
});

it('tries again a bounded number of times, and not at all after a refusal', async () => {
  const status = (url, tries) => (url.includes('4389') ? 503 : url.includes('1178') ? 406 : tries === 1 && 504);
  const { baseUrl, asked } = await mock(
    (url, response, tries) => status(url, tries) && response.writeHead(status(url, tries)).end(),
  );
  const { downloads } = await fetchSeries({ into: scratch(), baseUrl, ...RANGE, retries: 1 });
  expect(downloads.map(({ status: outcome }) => outcome)).toEqual(['saved', 'failed', 'failed', 'saved']);
  expect(['4389', '1178'].map((series) => asked.filter((url) => url.includes(series)).length)).toEqual([2, 1]);
});

it('takes "no values" for an empty range, and keeps a file that a later reply would shorten', async () => {
  const into = scratch();
  await fetchSeries({ into, baseUrl: (await mock()).baseUrl, ...RANGE });
  const { baseUrl } = await mock((url, response) => {
    if (url.includes('1178'))
      response.writeHead(404).end('{"erro":{"statusCode":404,"detail":"Value(s) not found"}}');
    if (url.includes('4389')) response.end('[{"data":"30/01/2025","valor":"13.15"}]');
    return url.includes('sgs');
  });
  const { downloads, warnings } = await fetchSeries({ into, baseUrl, ...RANGE });
  expect([downloads.map(({ status }) => status), warnings]).toMatchObject([
    ['unchanged', 'failed', 'empty', 'unchanged'],
    [{ code: 'no-values' }],
  ]);
  expect(readFileSync(join(into, 'cdi.sgs.4389_2025-01-02_2025-01-31.json'), 'utf8')).toBe(REPLIES['sgs.4389']);
});

it('goes through the proxy that the environment names', async () => {
  const service = await mock();
  const proxy = await mock();
  vi.stubEnv('HTTP_PROXY', proxy.baseUrl);
  expect((await fetchSeries({ into: scratch(), baseUrl: service.baseUrl, ...RANGE })).isComplete).toBe(true);
  expect([service.asked.length, proxy.asked.filter((url) => url.startsWith(service.baseUrl)).length]).toEqual([
    0, 4,
  ]);
});

it('refuses a range that runs backwards before it asks anything', async () => {
  const { baseUrl, asked } = await mock();
  expect(await problemsOf(fetchSeries({ into: scratch(), baseUrl, from: RANGE.to, to: RANGE.from }))).toEqual([
    expect.stringContaining('is after --to'),
  ]);
  expect(asked).toEqual([]);
});

const browserCheck = (response) => response.writeHead(403).end('<!DOCTYPE html><title>Just a moment...</title>');
const withoutSidra = () =>
  mock((url, response) => (url.includes('/values/') ? browserCheck(response) : response.end(AGGREGATES)));

it("takes the IPCA from IBGE's aggregates service when SIDRA refuses, into the same file", async () => {
  const into = scratch();
  const sound = await mock();
  await fetchSeries({ into, baseUrl: sound.baseUrl, series: ['ipca'], ...RANGE });
  const { baseUrl, asked } = await withoutSidra();
  const { downloads, warnings } = await fetchSeries({ into, baseUrl, series: ['ipca'], ...RANGE });
  expect([sound.asked.length, downloads, warnings]).toMatchObject([1, [{ status: 'saved', figures: 1 }], []]);
  expect(asked[1]).toBe('/api/v3/agregados/1737/periodos/202411-202501/variaveis/2266?localidades=N1[all]');
  expect(readdirSync(into).map((name) => readFileSync(join(into, name), 'utf8'))).toEqual([AGGREGATES]);
});

it('counts the months of the IPCA back from the latest, when the last may not be out', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2025-02-03T15:00:00Z') });
  const { baseUrl, asked } = await withoutSidra();
  await fetchSeries({ into: scratch(), baseUrl, series: ['IPCA'], ...RANGE });
  expect(asked).toEqual([expect.stringMatching(/p\/last 3$/), expect.stringContaining('/periodos/-3/')]);
});

it("gives both reasons when both of IBGE's services fail", async () => {
  const { baseUrl } = await mock((url, response) =>
    url.includes('/values/') ? browserCheck(response) : response.writeHead(500).end(),
  );
  const { downloads } = await fetchSeries({ into: scratch(), baseUrl, series: ['IPCA'], retries: 0, ...RANGE });
  expect(downloads).toMatchObject([
    { status: 'failed', error: expect.stringMatching(/status 403.*then.*status 500/) },
  ]);
});

it('asks only for the series that are named, and refuses one that it does not know', async () => {
  const { baseUrl, asked } = await mock();
  const fetch = (series) => cli(['fetch', '--into', scratch(), '--base-url', baseUrl, '--series', series]);
  expect(await fetch('CDI,SOFR')).toMatchObject({
    exit: 2,
    stderr: expect.stringMatching(/SOFR.*choose from PTAX/),
  });
  expect((await fetch('cdi')).exit).toBe(0);
  expect(asked).toEqual([expect.stringContaining('sgs.4389')]);
});

const bondFile = (day) =>
  Buffer.from(
    `ANBIMA - Associação\r\n\r\nTitulo@Data Referencia@Data Vencimento@Tx. Indicativas\r\nNTN-B@${day}@20260815@7,9\r\n`,
    'latin1',
  );

async function bondRates(files, range = {}) {
  const { baseUrl } = await mock((url, response) => {
    const day = files[url.replace('/informacoes/merc-sec/arqs/', '')];
    return day ? response.end(bondFile(day)) : response.writeHead(404).end('<html></html>');
  });
  return fetchSeries({ into: scratch(), baseUrl, series: ['NTN-B'], retries: 0, to: '2025-03-08', ...range });
}

it("gets ANBIMA's files of the last five business days, and never one that holds another day", async () => {
  const { downloads, warnings } = await bondRates({ 'ms250305.txt': '20250305', 'ms250306.txt': '20250305' });
  // 3 and 4 March were Carnival.
  expect(downloads.map(({ from, status }) => `${from.slice(5)} ${status}`)).toEqual([
    '02-27 empty',
    '02-28 empty',
    '03-05 saved',
    '03-06 failed',
    '03-07 empty',
  ]);
  expect([readFileSync(downloads[2].file), warnings]).toEqual([bondFile('20250305'), []]);
});

it.each([
  ['has none of those days', {}, {}, /no NTNB from 2025-02-27 to 2025-03-07/],
  ['cannot reach back to --from', { 'ms250305.txt': '20250305' }, { from: '2025-02-26' }, /before 2025-02-27/],
])('warns when ANBIMA %s', async (_, files, range, message) => {
  expect((await bondRates(files, range)).warnings).toEqual([
    { code: 'no-values', message: expect.stringMatching(message) },
  ]);
});

const hasOpenssl = spawnSync('openssl', ['version']).status === 0;

it.runIf(hasOpenssl)(
  'names NODE_EXTRA_CA_CERTS for a certificate of an unknown signer, without retrying',
  async () => {
    const cwd = scratch();
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert -subj /CN=mock';
    spawnSync('openssl', request.split(' '), { cwd });
    const server = createTlsServer({ key: readFileSync(join(cwd, 'key')), cert: readFileSync(join(cwd, 'cert')) });
    servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const baseUrl = `https://127.0.0.1:${server.address().port}`;
    const error = async () =>
      (await fetchSeries({ into: cwd, baseUrl, series: ['CDI'], ...RANGE })).downloads[0].error;
    vi.stubEnv('NODE_EXTRA_CA_CERTS', undefined);
    expect(await error()).toMatch(/set NODE_EXTRA_CA_CERTS to .*\(1 try\)$/);
    vi.stubEnv('NODE_EXTRA_CA_CERTS', 'other.pem');
    expect(await error()).toMatch(/NODE_EXTRA_CA_CERTS names other.pem/);
  },
);

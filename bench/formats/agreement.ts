// Sends the same matching and nearly matching requests to the real tool, to backcourt, and to backcourt after an import.
//   node --import tsx/esm bench/formats/agreement.ts WIREMOCK_ROOT... NOCK_FILE...
// Every request stays on loopback, or inside nock. The given files are only read.
import { randomUUID } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import nock from 'nock';
import { loadFixtures } from '../../server/fixtures/load.js';
import { importFixtures } from '../../server/fixtures/native/import.js';
import { mappingOf } from '../../server/fixtures/wiremock/mapping.js';
import { startServer } from '../../server/index.js';
import { ask, essence, type Ask, type Heard } from '../../test/server/fixtures/client.js';
import { asAnswered, askNock } from '../../test/server/fixtures/nock-oracle.js';
import { startWireMock } from '../../test/server/fixtures/real-wiremock.js';
import { fitting, nearly, type RequestPattern } from './requests.js';

nock.disableNetConnect();
nock.enableNetConnect('127.0.0.1');
const scratch = mkdtempSync(join(tmpdir(), 'backcourt-agreement-'));
const realRoot = join(scratch, 'wiremock');
let real: Awaited<ReturnType<typeof startWireMock>> | undefined;

/** Two servers are not asked in the same instant. */
const timeless = (heard: Heard) => JSON.stringify(essence(heard)).replace(/\d\d:\d\d:\d\d(\.\d+)?|\b\d{10}\b/g, 'TIME');

/** WireMock gets a copy in one file, since it would load a folder in no fixed order, and without suites' own helpers. */
async function wiremockOracle(root: string, files: string[]) {
  rmSync(realRoot, { recursive: true, force: true });
  mkdirSync(join(realRoot, 'mappings'), { recursive: true });
  if (existsSync(join(root, '__files'))) cpSync(join(root, '__files'), join(realRoot, '__files'), { recursive: true });
  const texts = files.map((file) => readFileSync(file, 'utf8').replace(/\{\{(testStartDate|fnow)/g, '{{now'));
  const single = texts.map((text) => /^\s*\{\s*"mappings"\s*:\s*\[([^]*)\][^\]]*$/.exec(text)?.[1] ?? text);
  // WireMock 3.13 refuses two mappings with one id, which older suites have.
  const distinct = single.map((text) => text.replace(/(?<=^ {2}"(id|uuid)"\s*:\s*")[\da-f-]{36}(?=")/gm, randomUUID()));
  writeFileSync(join(realRoot, 'mappings', 'all.json'), `{"mappings":[${distinct.join()}]}`);
  const { port } = (real ??= await startWireMock(realRoot));
  const { status, body } = await ask(port, { method: 'POST', url: '/__admin/reset' });
  if (status !== 200) throw new Error(`WireMock did not load ${root}: ${body}`);
  return async (request: Ask) => timeless(await ask(port, request));
}

function nockOracle(file: string) {
  // nock 14 reads no `headers`, would wait for a stale length, and would hold a new client to the old one's headers.
  const definitions = nock.loadDefs(file).map(({ headers, reqheaders = {}, ...rest }) => ({
    rawHeaders: Object.fromEntries(Object.entries(headers ?? {}).filter(([name]) => name !== 'content-length')),
    ...rest,
    reqheaders: Object.fromEntries(
      Object.entries(reqheaders).filter(([name]) => !/^(host|content-length|accept-encoding)$/i.test(name)),
    ),
  }));
  nock.cleanAll();
  nock.define(definitions);
  const requests = definitions.map(({ scope, path, method, reqheaders, body }) => ({
    method: method?.toUpperCase(),
    url: new URL(`${scope}${path}`).href,
    headers: reqheaders as Ask['headers'],
    body: (typeof body === 'object' ? JSON.stringify(body) : (body as string)) || undefined,
  }));
  return { requests, answer: async (request: Ask) => JSON.stringify(await askNock(request)) };
}

async function compare(path: string, out: string) {
  const fixtures = (await loadFixtures([path], 'base')).fixtures.map(({ fixture }) => fixture);
  await importFixtures(fixtures, { out }, () => {});
  const servers = [await startServer({ fixtures: [path] }), await startServer({ fixtures: [out] })];
  const isNock = fixtures[0].format === 'nock';
  const patterns = fixtures.flatMap(({ stubs }) => stubs.map((stub) => mappingOf.get(stub)?.request as RequestPattern));
  const { requests, answer } = isNock
    ? nockOracle(path)
    : {
        requests: patterns.map(fitting),
        answer: await wiremockOracle(
          path,
          fixtures.map(({ file }) => file),
        ),
      };
  const tally = { requests: 0, matched: 0, agreed: 0, importAgreed: 0 };
  // The last round finds the states moved on, and nock's definitions used up.
  for (const request of [...requests.flatMap((one) => [...nearly(one), one]), ...requests]) {
    const expected = await answer(request);
    const heard = await Promise.all(servers.map(({ port }) => ask(port, request)));
    const [actual, imported] = heard.map((one) => (isNock ? JSON.stringify(asAnswered(one)) : timeless(one)));
    tally.requests++;
    tally.matched += Number(!servers[0].journal.entries().at(-1)?.unmatched);
    tally.agreed += Number(isDeepStrictEqual(actual, expected));
    tally.importAgreed += Number(actual === imported);
    for (const [name, other] of Object.entries({ real: expected, imported })) {
      const from = Math.max(0, [...actual].findIndex((character, index) => character !== other[index]) - 60);
      if (actual !== other)
        console.error(
          `${request.method} ${request.url}\n  ours: ${actual.slice(from, from + 160)}\n  ${name}: ${other.slice(from, from + 160)}`,
        );
    }
  }
  for (const server of servers) await server.stop();
  return tally;
}

try {
  for (const [index, path] of process.argv.slice(2).entries())
    console.log(JSON.stringify({ path, ...(await compare(path, join(scratch, `import-${index}`))) }));
} finally {
  await real?.stop();
  rmSync(scratch, { recursive: true, force: true });
}

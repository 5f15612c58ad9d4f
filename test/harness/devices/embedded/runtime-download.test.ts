import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureRuntime } from '../../../../harness/devices/embedded/runtime.js';

/** The mirror here holds only the runtime's first jar, so a run that gets past it fails on the second. */
describe('fetching the Android runtime', () => {
  const pastTheFirstJar = { name: 'EnvironmentError', message: /^Could not download guava-.* answered 404\. [^\n]*$/ };
  const firstJar = 'org/robolectric/shadows-framework/4.18.1/shadows-framework-4.18.1.jar';
  const environment = { ...process.env };
  let jar: Buffer;
  let home: string;
  let port: number;
  let requests: IncomingMessage[];
  let answer: (request: IncomingMessage, response: ServerResponse) => void;

  const mirror = createServer((request, response) => {
    if (!request.url?.endsWith(firstJar)) return void response.writeHead(404).end();
    requests.push(request);
    answer(request, response);
  });

  function serveWithRanges(request: IncomingMessage, response: ServerResponse) {
    const from = Number(/\d+/.exec(request.headers.range ?? '0'));
    if (from > 0) response.setHeader('content-range', `bytes ${from}-${jar.length - 1}/${jar.length}`);
    response.writeHead(from > 0 ? 206 : 200).end(jar.subarray(from));
  }

  const mirrorXml = (id: string, of: string, url: string) =>
    `<mirror><id>${id}</id><mirrorOf>${of}</mirrorOf><url>${url}</url></mirror>`;

  function useSettings(mirrors: string, more = '') {
    writeFileSync(join(home, '.m2', 'settings.xml'), `<settings><mirrors>${mirrors}</mirrors>${more}</settings>`);
  }

  function serveOnlyWith(header: 'authorization' | 'proxy-authorization', login: string) {
    answer = (request, response) => {
      if (request.headers[header] === `Basic ${btoa(login)}`) serveWithRanges(request, response);
      else if (header === 'authorization') response.writeHead(401, { 'www-authenticate': 'Basic realm="m"' }).end();
      else response.writeHead(407, { 'proxy-authenticate': 'Basic realm="p"' }).end();
    };
  }

  before(async function () {
    this.timeout(900_000);
    jar = readFileSync(join((await ensureRuntime()).android, 'lib', 'shadows-framework.jar'));
    await once(mirror.listen(0, '127.0.0.1'), 'listening');
    port = (mirror.address() as AddressInfo).port;
  });
  after(() => mirror.close());

  beforeEach(() => {
    home = mkdtempSync(join(tmpdir(), 'backcourt-home-'));
    mkdirSync(join(home, '.m2'));
    useSettings(mirrorXml('own', '*', `http://127.0.0.1:${port}/maven`));
    for (const name of Object.keys(process.env)) if (/_proxy$|^BACKCOURT_MAVEN/i.test(name)) delete process.env[name];
    process.env.BACKCOURT_CACHE_DIR = join(home, 'cache');
    process.env.JAVA_TOOL_OPTIONS = `-Duser.home="${home}"`;
    requests = [];
    answer = serveWithRanges;
  });
  afterEach(() => {
    for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
    Object.assign(process.env, environment);
    rmSync(home, { recursive: true });
  });

  it('shows progress, explains a cut connection in one line, and then fetches only the rest', async () => {
    answer = (_, response) => {
      response.writeHead(200, { 'content-length': jar.length });
      response.write(jar.subarray(0, 1_000_000), () => response.socket?.end());
    };
    const progress: string[] = [];
    await assert.rejects(
      ensureRuntime((line) => progress.push(line)),
      { message: /^Could not download shadows-framework-4\.18\.1\.jar from 127\.0\.0\.1: [^\n]* Run again[^\n]*$/ },
    );
    assert.deepEqual(progress, ['Fetching the Android runtime (409 MB, once): 0%']);
    answer = serveWithRanges;
    await assert.rejects(ensureRuntime(), pastTheFirstJar);
    assert.equal(requests[1].headers.range, 'bytes=1000000-');
  });

  it('refuses a file with the wrong checksum, and does not keep it', async () => {
    answer = (_, response) => response.end(Buffer.alloc(jar.length));
    await assert.rejects(ensureRuntime(), /its checksum is wrong/);
    answer = serveWithRanges;
    await assert.rejects(ensureRuntime(), pastTheFirstJar);
  });

  it('lets only one of two runs fetch a file', async () => {
    await Promise.all([1, 2].map(() => assert.rejects(ensureRuntime(), pastTheFirstJar)));
    assert.equal(requests.length, 1);
  });

  it('takes a file from the local Maven repository', async () => {
    const file = join(home, '.m2', 'repository', firstJar);
    mkdirSync(join(file, '..'), { recursive: true });
    writeFileSync(file, jar);
    await assert.rejects(ensureRuntime(), pastTheFirstJar);
    assert.equal(requests.length, 0);
  });

  it('goes through Maven’s proxy, and logs in to the mirror', async () => {
    useSettings(
      mirrorXml('own', '*', 'http://mirror.example.test/maven'),
      `<proxies><proxy><host>127.0.0.1</host><port>${port}</port></proxy></proxies>
       <servers><server><id>own</id><username>reader</username><password>pw</password></server></servers>`,
    );
    serveOnlyWith('authorization', 'reader:pw');
    await assert.rejects(ensureRuntime(), pastTheFirstJar);
    assert.equal(requests[0].url, `http://mirror.example.test/maven/${firstJar}`);
  });

  it('prefers the mirror that names central to an earlier one for everything, as Maven does', async () => {
    const at = (path: string) => `http://127.0.0.1:${port}/${path}`;
    useSettings(mirrorXml('all', '*', at('all')) + mirrorXml('named', 'central', at('named')));
    await assert.rejects(ensureRuntime(), pastTheFirstJar);
    assert.equal(requests[0].url, `/named/${firstJar}`);
  });

  it('logs in to the proxy in HTTP_PROXY', async () => {
    useSettings(mirrorXml('own', '*', 'http://mirror.example.test/maven'));
    process.env.HTTP_PROXY = `http://me:pw@127.0.0.1:${port}`;
    serveOnlyWith('proxy-authorization', 'me:pw');
    await assert.rejects(ensureRuntime(), pastTheFirstJar);
  });

  it('logs in to the repository in BACKCOURT_MAVEN_REPOSITORY, directly if NO_PROXY says so', async () => {
    process.env.BACKCOURT_MAVEN_REPOSITORY = `http://me:pw@127.0.0.1:${port}/other`;
    process.env.HTTP_PROXY = `127.0.0.1:${port}`;
    process.env.NO_PROXY = 'example.test, 127.0.0.1';
    serveOnlyWith('authorization', 'me:pw');
    await assert.rejects(ensureRuntime(), pastTheFirstJar);
    assert.equal(requests[0].url, `/other/${firstJar}`);
  });

  it('names a settings file that Maven cannot read, in one line', async () => {
    useSettings('<mirror>');
    await assert.rejects(ensureRuntime(), {
      message: /^\S+settings\.xml is not valid \(.+\)\. Mend it and run again\.$/,
    });
  });
});

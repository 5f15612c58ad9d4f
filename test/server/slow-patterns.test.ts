import assert from 'node:assert/strict';
import { provideDialect } from '../../server/fixtures/dialect.js';
import * as dialect from '../../server/fixtures/wiremock/dialect.js';
import { compileMatch, testPattern } from '../../server/match/route.js';
import { call, cleanUpAfterEach, folderWith, serve } from './support.js';

describe('slow patterns', () => {
  cleanUpAfterEach();
  before(() => provideDialect(dialect));
  const slow = '^/(\\w+/?)+$';
  const path = `/photos/${'a'.repeat(40)}.png`;
  const send = (server) => call(server, path, { method: 'POST', body: JSON.stringify([{ name: path }]) });
  const native = (request, reply = {}) => ({
    'a.json': JSON.stringify({ backcourt: 1, stubs: [{ name: 'photos', request, reply }] }),
  });

  for (const [name, files] of Object.entries({
    'a fixture': native({ path: { regex: slow } }),
    'a JSON placeholder': native({ json: [{ name: `\${json-unit.regex}${slow}` }] }),
    'a JSONPath': native({ body: { jsonPath: "$[?match(@.name, '/([a-z]+/?)+')]" } }),
    "WireMock's JSONPath": native({ body: { jaywayPath: '$[?(@.name =~ /.([a-z]+\\/?)+/)]' } }),
    'a template helper': native('*', { template: 'wiremock', text: "{{regexExtract request.path '([a-z]+/?)+!'}}" }),
    'a route with stars': native(`/photos/${'*a'.repeat(20)}.jpg`),
    'a WireMock mapping': {
      'mappings/a.json': JSON.stringify({ name: 'photos', request: { urlPattern: slow }, response: {} }),
    },
  })) {
    it(`names the stub when ${name} runs out of time, and goes on answering`, async () => {
      const server = await serve({ fixtures: [folderWith(files)] });
      server.stub('/other', { status: 204 });
      const [{ status, text }, other] = await Promise.all([send(server), call(server, '/other')]);
      assert.deepEqual([status, other.status], [500, 204]);
      assert.match(text, /^photos failed: .* ran for over 250 ms/);
      assert.equal(server.journal.find('POST /*')[0].error.split('\n')[0], text.trim());
    });
  }

  it('names a hold whose pattern runs out of time', async () => {
    const server = await serve();
    server.hold(new RegExp(slow));
    assert.match((await send(server)).text, /^The hold on .* ran for over/);
  });

  it('still reports a miss when only the search for the closest stub is slow', async () => {
    const server = await serve();
    server.stub({ method: 'GET', path: new RegExp(slow) }, {});
    assert.equal((await send(server)).status, 404);
  });

  it('throws for a claim, rather than say no', () => {
    const unjudged = { name: 'UnjudgedError' };
    assert.throws(() => compileMatch(new RegExp(slow))({ method: 'GET', url: `http://a.test${path}` }), unjudged);
    assert.throws(() => testPattern(/a*a*a*a*b/, 'a'.repeat(2000)), unjudged);
    assert.equal(testPattern(new RegExp(slow), '/photos/a'), true);
  });
});

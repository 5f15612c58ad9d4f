import assert from 'node:assert/strict';
import { call, cleanUpAfterEach, serve } from './support.js';

describe('expireTokens', () => {
  let server;
  cleanUpAfterEach();
  beforeEach(async () => {
    server = await serve();
    server.stub('GET /*', { text: 'Served' });
  });
  const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
  const statusOf = async (headers: object, path = '/me') => (await call(server, path, { headers })).status;
  const post = (path: string, headers = {}, body = '') => call(server, path, { method: 'POST', headers, body });

  it('refuses each token in use on every route and in every place, until the app presents a new one', async () => {
    await statusOf(bearer('earlier'));
    server.expireTokens();
    const refusal = await call(server, '/me', { headers: bearer('current') });
    assert.match(refusal.headers.get('www-authenticate')!, /^Bearer .*error="invalid_token".*token expired/);
    const old = await Promise.all([
      statusOf(bearer('current'), '/other'),
      statusOf(bearer('earlier')),
      statusOf({ 'x-auth-token': 'own' }),
      statusOf({ cookie: 'theme=dark; JSESSIONID=own' }),
      statusOf({}, '/me?access_token=own'),
    ]);
    assert.deepEqual(old, [401, 401, 401, 401, 401]);
    assert.equal(await statusOf(bearer('new')), 200);
    assert.equal(await statusOf({ ...bearer('new'), 'x-auth-token': 'own' }), 200);
  });

  it('serves what carries no token that could be renewed', async () => {
    server.expireTokens();
    const basic = { authorization: 'Basic YTpi' };
    for (const headers of [{}, basic, { 'x-api-key': 'k' }, { 'x-csrf-token': 'c' }, bearer('null'), bearer('')])
      assert.equal(await statusOf(headers), 200, JSON.stringify(headers));
    assert.equal(await statusOf({}, '/feed?page_token=2'), 200);
  });

  it('serves a refresh that carries the old token, and takes the same token again once a stub has handed it out', async () => {
    server.stub('POST /v1/again', { json: { token: 'always-this' } });
    await post('/v1/again');
    server.expireTokens({ refreshRoute: 'POST /v1/again' });
    assert.equal(await statusOf(bearer('always-this')), 401);
    assert.equal((await post('/v1/again', bearer('always-this'))).status, 200);
    assert.equal(await statusOf(bearer('always-this')), 200);
  });

  it("expires the issuer's tokens, even one that was never sent, and not those of its next refresh", async () => {
    server.issuer({ tokenPath: '/enter', fields: { refresh_token: 'again' } });
    const signIn = async () => (await post('/enter', {}, 'username=a&password=b')).json();
    const [first, unused] = [await signIn(), await signIn()];
    server.expireTokens();
    assert.equal(await statusOf(bearer(first.access_token)), 401);
    assert.equal(await statusOf(bearer(unused.access_token)), 401);
    const fresh = (await post('/enter', bearer(first.access_token), `again=${first.again}`)).json();
    assert.equal(await statusOf(bearer(fresh.access_token)), 200);
  });

  it('lets a token from a refresh live for over a second, so that the next refresh is no storm', async () => {
    server.stub('POST /refresh', { json: { token: 'just-given' } });
    await post('/refresh');
    server.expireTokens();
    assert.equal(await statusOf(bearer('just-given')), 401);
    const [refresh, refusal] = server.journal.entries();
    assert.ok(refusal.respondedAt - refresh.respondedAt > 1000);
  });

  it('first serves as many requests as `after` says, and refuses a bad option', async () => {
    server.expireTokens({ after: 1 });
    assert.deepEqual([await statusOf({}), await statusOf(bearer('t')), await statusOf(bearer('t'))], [200, 200, 401]);
    assert.throws(() => server.expireTokens('access'), /The options of expireTokens/);
  });
});

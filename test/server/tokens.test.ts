import assert from 'node:assert/strict';
import { createRemoteJWKSet, jwtVerify } from 'jose';
import * as oauth from 'openid-client';
import { call, cleanUpAfterEach, RawClient, serve } from './support.js';

describe('the token issuer, with openid-client', () => {
  let server, issuer, client;
  cleanUpAfterEach();
  const discover = (authentication) =>
    oauth.discovery(new URL(server.url()), 'app', undefined, authentication, {
      execute: [oauth.allowInsecureRequests],
    });
  beforeEach(async () => {
    server = await serve();
    issuer = server.issuer({
      users: { 'reader@example.test': { secret: 'pw', scope: 'read write', claims: { plan: 'free' } } },
      clients: { app: 's3 cr+t' },
      accessTokenSeconds: 60,
    });
    server.stub('GET /me', { auth: true, template: true, text: '{{token.subject}}' });
    client = await discover(oauth.ClientSecretBasic('s3 cr+t'));
  });
  const signIn = (more) =>
    oauth.genericGrantRequest(client, 'password', { username: 'reader@example.test', password: 'pw', ...more });
  /** The body, or the challenge as the library parsed it. */
  const fetchWith = ({ access_token }, path = '/me') =>
    oauth.fetchProtectedResource(client, access_token, new URL(server.url(path)), 'GET').then(
      (response) => response.text(),
      ({ status, cause: [{ parameters }] }) => `${status} ${parameters.error}: ${parameters.error_description}`,
    );
  const notes = () => server.journal.entries().flatMap(({ token }) => (token ? `${token.action} ${token.result}` : []));

  for (const algorithm of ['ES256', 'RS256']) {
    it(`signs ${algorithm} tokens that verify against its JWKS`, async () => {
      server.issuer({ algorithm });
      const keys = createRemoteJWKSet(new URL(client.serverMetadata().jwks_uri));
      const { payload, protectedHeader } = await jwtVerify((await signIn()).access_token, keys, {
        issuer: server.url(),
      });
      assert.deepEqual(
        [protectedHeader.alg, payload.sub, payload.plan, payload.exp - payload.iat],
        [algorithm, 'reader@example.test', 'free', 60],
      );
    });
  }

  it('grants client credentials, with no refresh token', async () => {
    client = await discover(oauth.ClientSecretPost('s3 cr+t'));
    const tokens = await oauth.clientCredentialsGrant(client);
    assert.deepEqual([await fetchWith(tokens), tokens.refresh_token], ['app', undefined]);
  });

  it('refuses a wrong password, user, scope, grant or client', async () => {
    await assert.rejects(signIn({ password: 'no' }), { error: 'invalid_grant' });
    await assert.rejects(signIn({ username: 'constructor' }), { error: 'invalid_grant' });
    await assert.rejects(signIn({ scope: 'admin' }), { error: 'invalid_scope' });
    await assert.rejects(oauth.genericGrantRequest(client, 'magic', {}), { error: 'unsupported_grant_type' });
    client = await discover(oauth.ClientSecretPost('wrong'));
    await assert.rejects(signIn(), { error: 'invalid_client', status: 401 });
  });

  it('expires a token by the clock, and refreshes it', async () => {
    const tokens = await signIn();
    assert.equal(await fetchWith(tokens), 'reader@example.test');
    server.clock.advance(60_000);
    assert.equal(await fetchWith(tokens), '401 invalid_token: The access token expired');
    assert.equal(await fetchWith(await oauth.refreshTokenGrant(client, tokens.refresh_token)), 'reader@example.test');
    assert.deepEqual(notes(), ['sign-in ok', 'guard ok', 'guard expired', 'refresh ok', 'guard ok']);
  });

  it('lets one of two racing refreshes win, and revokes the sign-in for the reuse', async () => {
    const { refresh_token } = await signIn();
    const results = await Promise.allSettled([1, 2].map(() => oauth.refreshTokenGrant(client, refresh_token)));
    assert.deepEqual(notes().sort(), ['refresh ok', 'refresh reused', 'sign-in ok']);
    assert.match(await fetchWith(results.find(({ value }) => value).value), /was revoked/);
  });

  it('lets a refresh token be used again when told to, until it expires', async () => {
    server.issuer({ singleUseRefresh: false });
    const { refresh_token } = await signIn();
    for (let round = 0; round < 2; round++) await oauth.refreshTokenGrant(client, refresh_token);
    issuer.expireTokens('refresh');
    await assert.rejects(oauth.refreshTokenGrant(client, refresh_token), {
      error_description: 'The refresh token expired',
    });
  });

  it('revokes at the endpoint and from the test', async () => {
    const [first, second] = [await signIn(), await signIn()];
    await oauth.tokenRevocation(client, first.refresh_token);
    assert.deepEqual(
      [await fetchWith(first), await fetchWith(second)],
      ['401 invalid_token: The access token was revoked', 'reader@example.test'],
    );
    issuer.revoke();
    await assert.rejects(oauth.refreshTokenGrant(client, second.refresh_token), { error: 'invalid_grant' });
  });

  it('challenges a missing token with no error code, and uses up no reply', async () => {
    server.stub('/once', [{ text: 'first' }, { text: 'second' }], { auth: { scope: 'write' } });
    assert.equal((await call(server, '/once')).headers.get('www-authenticate'), 'Bearer realm="backcourt"');
    assert.match(await fetchWith(await signIn({ scope: 'read' }), '/once'), /^403 insufficient_scope/);
    assert.equal(await fetchWith(await signIn(), '/once'), 'first');
  });

  it('rejects every token for a stated reason, and forgets tokens at a reset', async () => {
    const tokens = await issuer.issue('someone');
    issuer.rejectTokens('The issuer is invalid');
    assert.equal(await fetchWith(tokens), '401 invalid_token: The issuer is invalid');
    server.reset();
    server.issuer();
    server.stub('/me', () => ({ auth: true }));
    assert.match(
      await RawClient.to(server).last('GET /me', [`Authorization: Bearer ${tokens.access_token}`]),
      /is not valid/,
    );
  });

  it("fits an app's own paths and field names", async () => {
    server = await serve();
    const fields = { username: 'email', access_token: 'data.jwt', refresh_token: 'data.renew' };
    server.issuer({
      tokenPath: '/login',
      refreshPath: '/renew',
      fields,
      extra: { data: { ok: true } },
      header: 'X-Auth',
    });
    server.stub('/me', { auth: true });
    const post = async (path, body) =>
      (await call(server, path, { method: 'POST', body: JSON.stringify(body) })).json().data;
    const { renew, ok } = await post('/login', { email: 'reader@example.test', password: 'any' });
    const { jwt } = await post('/renew', { renew });
    assert.deepEqual([ok, (await call(server, '/me', { headers: { 'x-auth': jwt } })).status], [true, 200]);
  });
});

import assert from 'node:assert/strict';
import { app, backend, clock } from 'backcourt/wdio';

const greeting = 'GET api.example.test/greeting';

async function fetchVia(via: string, scheme = 'https') {
  backend.stub(greeting, { text: 'Hello' });
  await app.launch({ extras: { via, url: `${scheme}://api.example.test/greeting` } });
  const { requests, events } = await app.timeline();
  return {
    rows: requests.map(({ seenBy, attempts, arrivals, outcome }) => [
      seenBy,
      attempts.length,
      arrivals.length,
      outcome,
    ]),
    shown: events.flatMap((event) => (event.type === 'log' ? [event.message] : [])),
  };
}

// The timeline is read once, straight after the launch, so these also show that idle waits for each client.
describe('traffic beside Volley', () => {
  const kinds = {
    connection: ['', '-factory', '-verifier', '-defaults', '-no-proxy'],
    okhttp: ['', '-pinner', '-factory', '-default-tls', '-verifier', '-no-proxy'],
    apache: ['', '-factory', '-host'],
  };
  for (const [client, variants] of Object.entries(kinds)) {
    for (const [via, scheme] of [[client, 'http'], ...variants.map((variant) => [client + variant, 'https'])]) {
      it(`ends at the mock by ${via} over ${scheme}`, async () => {
        const row = client === 'apache' ? ['server', 0, 1, 'delivered'] : ['app', 1, 1, 'delivered'];
        assert.deepEqual(await fetchVia(via, scheme), { rows: [row], shown: ['Hello'] });
      });
    }
  }

  it('lets the app be idle while its reply is held', async () => {
    const held = backend.hold(greeting);
    assert.deepEqual((await fetchVia('okhttp')).rows, [['app', 1, 1, 'pending']]);
    held.release();
    await expect(app).toHaveLogged('Hello');
  });
});

describe('Volley', () => {
  const joined = ['app', 1, 1, 'delivered'];
  const stacks = ['', '-factory', '-okhttp', '-okhttp-pinner', '-apache', '-no-headers', '-own-network'];
  for (const [stack, scheme] of [['-apache', 'http'], ...stacks.map((stack) => [stack, 'https'])]) {
    it(`has both sides joined by volley${stack} over ${scheme}`, async () => {
      assert.deepEqual(await fetchVia(`volley${stack}`, scheme), { rows: [joined], shown: ['Hello'] });
    });
  }

  it('keeps the requests of two queues apart', async () => {
    assert.deepEqual((await fetchVia('volley-two-queues')).rows, [joined, joined]);
  });

  it('gives each retry its own arrival when the stack drops the tag', async () => {
    backend.intercept(greeting, { status: 401, times: 1 });
    await fetchVia('volley-no-headers');
    const [{ attempts }] = (await app.timeline()).requests;
    const statuses = attempts.map(({ arrivals }) => arrivals.map(({ response }) => response?.status));
    assert.deepEqual(statuses, [[401], [200]]);
  });
});

describe('pinning that cannot be bypassed', () => {
  for (const via of ['volley-pinned-by-hand', 'connection-pinned-by-hand']) {
    it(`is reported by name for ${via}`, async () => {
      await fetchVia(via);
      const findings = await app.findings();
      await expect(app).toHaveFinding('never-arrived');
      assert.equal(findings.length, 1);
      assert.match(findings[0].message, /certificate pinning refused the mock .*The key is not the pinned one/);
    });
  }
});

describe('a clock step', () => {
  it('moves every wall clock that the app can read', async () => {
    const year = new Date().getUTCFullYear() + 2;
    await clock.advance({ seconds: Math.round((Date.UTC(year, 6) - Date.now()) / 1000) });
    const { shown } = await fetchVia('clocks');
    assert.equal(shown.length, 15);
    assert.deepEqual(
      shown.filter((line) => !line.endsWith(` says ${year}`)),
      [],
    );
  });
});

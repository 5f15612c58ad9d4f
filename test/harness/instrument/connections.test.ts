import assert from 'node:assert/strict';
import { ofType } from '../../../harness/trace/events.js';
import type { TimelineRequest } from '../../../harness/trace/types.js';
import type { Reply } from '../../../server/index.js';
import { appSession } from '../../support/app-session.js';
import { testApp } from '../../support/test-apps.js';

const route = '/greeting';
const unresolved =
  'java.net.UnknownHostException: Unable to resolve host "api.example.test": No address associated with hostname';

describe('HttpURLConnection', () => {
  const app = appSession(() => testApp('connections'));
  const calls = () => app.session.timeline().requests;
  const latest = () => calls().at(-1) ?? assert.fail('There is no request.');
  /** What the app got from each step that returns or throws something. */
  const got = () => ofType(app.session.timeline().events, 'log').map(({ message }) => message);
  const told = ({ events } = latest()) => events.map(({ type }) => type).join(' ');
  const ending = ({ outcome, status, error, exception } = latest()) =>
    [outcome, status, error, exception].filter(Boolean).join(' ');
  const trips = ({ attempts }: TimelineRequest) => attempts.map(({ arrivals }) => arrivals.length);
  const decisions = () => calls().map((call) => [call.cache, ...call.attempts.map(({ status }) => status)].join(' '));
  const stub = (reply: Reply | Reply[]) => app.session.server.stub(route, reply);
  const run = (steps: string, url = `https://api.example.test${route}`) =>
    app.session.launch({ extras: { steps, url } });

  describe('a call', () => {
    for (const scheme of ['http', 'https']) {
      it(`is one row with both witnesses over ${scheme}, and the app keeps the platform's connection`, async () => {
        stub({ text: 'Hello' });
        const url = `${scheme}://api.example.test${route}`;
        await run('open; timeout 9000; class; all-sent; status; sent X-Backcourt-Attempt; read; disconnect', url);
        const type = scheme === 'http' ? 'HttpURLConnectionImpl' : 'HttpsURLConnectionImpl';
        assert.deepEqual(got(), [type, '{}', '200', 'null', 'Hello']);
        assert.deepEqual(
          calls().map((call) => [call.seenBy, call.client, call.method, call.url, call.cache, trips(call)]),
          [['app', 'urlconnection', 'GET', url, 'off', [1]]],
        );
        assert.equal(latest().attempts[0].timeoutMs, 9000);
        assert.equal(told(), 'request attempt response deliver body finish');
        assert.equal(ending(), 'delivered 200');
      });
    }

    it('begins when the connection is used, by any method', async () => {
      stub({ text: 'Hello', headers: { 'Content-Type': 'text/x-greeting' } });
      await run('open; disconnect; open; no-input; read; open; type; close; stream');
      const refusal = 'java.net.ProtocolException: This protocol does not support input';
      assert.deepEqual(got(), [refusal, 'text/x-greeting', 'Hello']);
      assert.deepEqual(calls().map(ending), ['delivered 200', 'delivered 200']);
    });

    it('is a POST once it has output, in each streaming mode', async () => {
      stub({ status: 204 });
      await run('open; write a; status; open; chunked; write b; status; open; fixed 1; write c; status');
      assert.deepEqual(
        calls().map((call) => [call.method, call.arrivals[0].request.text(), ending(call)]),
        ['a', 'b', 'c'].map((body) => ['POST', body, 'delivered 204']),
      );
    });

    it("has Android's silent resend and its redirect as arrivals of one attempt", async () => {
      stub([{ text: 'Hello' }, { fault: 'close' }, { status: 302, headers: { Location: route } }, { text: 'Again' }]);
      await run('open; read; open; read');
      assert.deepEqual(got(), ['Hello', 'Again']);
      assert.deepEqual(calls().map(trips), [[1], [3]]);
    });
  });

  describe('an error', () => {
    it('has the kind of its status, whether or not the app reads its body', async () => {
      stub([{ status: 404, text: 'None' }, { status: 401 }, { status: 503, text: 'Later' }]);
      await run('open; read; read-error; open; status; open; status');
      assert.deepEqual(got(), [
        `java.io.FileNotFoundException: https://api.example.test${route}`,
        'None',
        '401',
        '503',
      ]);
      const kinds = ['error 404 ClientError', 'error 401 AuthFailureError', 'error 503 ServerError'];
      assert.deepEqual(calls().map(ending), kinds);
    });

    it('is told once, also where a getter swallows it', async () => {
      stub({ fault: 'stall' });
      await run('open; timeout 200; type; status');
      assert.match(got().join(), /^null,java\.net\.SocketTimeoutException/);
      assert.equal(told(), 'request attempt failure deliver finish');
      assert.equal(ending(), 'error TimeoutError java.net.SocketTimeoutException');
    });

    it('may come in either body', async () => {
      stub({ text: 'Hello', fault: { kind: 'truncate', afterBytes: 2 } });
      await run('open; read; open; fixed 5; write a');
      assert.deepEqual(calls().map(ending), [
        'error 200 NetworkError java.net.ProtocolException',
        'error NoConnectionError java.net.ProtocolException',
      ]);
    });
  });

  describe('idle', () => {
    it('waits for a slow reply and its slow body', async () => {
      stub({ text: 'Hello', delayMs: 200, bodyDelayMs: 200 });
      await run('open; read');
      assert.deepEqual(got(), ['Hello']);
    });

    it('does not wait for a held reply, which a disconnect from another thread cancels', async () => {
      app.session.server.hold(route);
      await run('open; status');
      assert.deepEqual([calls().map(trips), ending()], [[[1]], 'pending']);
      await app.tap('Disconnect');
      assert.equal(told(), 'request attempt cancel failure finish');
      assert.equal(latest().outcome, 'cancelled');
    });

    it('does not wait for a connection or a body that the app has left', async () => {
      stub({ text: 'Hello' });
      await run('open; connect; open; status');
      assert.deepEqual(calls().map(told), ['request attempt', 'request attempt response deliver']);
      await app.tap('Disconnect');
      assert.deepEqual([told(), ending()], ['request attempt response deliver body finish', 'delivered 200']);
    });
  });

  describe('with HttpResponseCache', () => {
    const fresh = { text: 'Hello', revalidate: true, headers: { 'Cache-Control': 'max-age=60' } };

    it('has no attempt on a hit, and leaves the counts alone', async () => {
      stub(fresh);
      await run('cache; open; read; open; read; open; no-cache; read; counts');
      assert.deepEqual(got(), ['Hello', 'Hello', 'Hello', '2 1']);
      assert.deepEqual(decisions(), ['miss 200', 'hit', 'off 200']);
      assert.equal(told(calls()[1]), 'request cache deliver finish');
    });

    it('keeps to Vary', async () => {
      stub({ ...fresh, headers: { ...fresh.headers, Vary: 'L' } });
      await run(`cache; ${['a', 'a', 'b'].map((value) => `open; header L ${value}; read`).join('; ')}`);
      assert.deepEqual(decisions(), ['miss 200', 'hit', 'miss 200']);
    });

    it('lets clock steps expire an entry, unseen by the app and the server', async () => {
      const headers = { ...fresh.headers, Vary: 'Accept-Encoding, User-Agent, Cookie' };
      stub([{ headers: { 'Set-Cookie': 'user=1', 'Cache-Control': 'no-store' } }, { ...fresh, headers }]);
      await run('cookies; cache; open; read; sent Cache-Control');
      await app.tap('Again');
      for (const seconds of [30, 30, 30]) {
        await app.session.advanceClock(seconds * 1000);
        await app.tap('Again');
      }
      assert.deepEqual(decisions().slice(1), ['miss 200', 'hit', 'expired 304', 'hit']);
      assert.deepEqual(got().slice(-4), ['Hello', 'null', 'Hello', 'null']);
      assert.equal(calls()[3].arrivals[0].request.headers['cache-control'], undefined);
    });

    it('ages an entry of an earlier process by the steps since it came', async () => {
      stub(fresh);
      await app.session.advanceClock(3_600_000);
      for (const seconds of [30, 31, 0]) {
        await run('cache; open; header Cache-Control no-transform; read');
        await app.session.advanceClock(seconds * 1000);
      }
      assert.deepEqual(decisions(), ['miss 200', 'hit', 'expired 304']);
      assert.equal(latest().arrivals[0].request.headers['cache-control'], 'no-transform');
    });

    it('tells a stale entry from the 504 that it makes up', async () => {
      stub(fresh);
      await run('cache; open; read');
      await app.session.advanceClock(90_000);
      const asking = (directives: string) => `open; header Cache-Control ${directives}; status`;
      await run(`cache; ${asking('only-if-cached, max-stale=600')}; ${asking('only-if-cached')}`);
      assert.deepEqual(got(), ['Hello', '200', '504']);
      assert.deepEqual(decisions(), ['miss 200', 'stale', 'miss']);
      assert.equal(ofType(latest().events, 'cache')[0].result, 'unsatisfiable');
    });

    it('keeps the attempt of a redirect to a stored reply, and refuses such a hit once steps have expired it', async () => {
      stub({ status: 302, headers: { Location: '/moved' } });
      app.session.server.stub('/moved', fresh);
      await run('cache; open; read');
      await app.session.advanceClock(30_000);
      await app.tap('Again');
      assert.deepEqual([latest().cache, calls().map(trips)], ['hit', [[2], [1]]]);
      await app.session.advanceClock(90_000);
      await assert.rejects(app.tap('Again'), /moved with an entry that a clock step could not age/);
    });
  });

  describe('offline', () => {
    it('fails as on a phone, from the connect on, and recovers', async () => {
      stub({ text: 'Hello' });
      await app.session.setOffline(true);
      await run('open; connect; type; status; open; write a');
      assert.deepEqual(got(), [unresolved, 'null', unresolved, unresolved]);
      assert.deepEqual(calls().map(ending), Array(2).fill('error NoConnectionError java.net.UnknownHostException'));
      await app.session.setOffline(false);
      await app.tap('Again');
      assert.equal(got().at(-1), '200');
    });

    it('fails the same way where airplane mode is fixed, and only the mock cuts the connections', async () => {
      await app.session.connectivityChanges(true);
      await run('open; connect; open; write a', `http://api.example.test${route}`);
      assert.deepEqual(got(), [unresolved, unresolved]);
    });

    it('is answered by the cache until the entry expires', async () => {
      stub({ text: 'Hello', headers: { 'Cache-Control': 'max-age=60' } });
      await run('cache; open; read');
      await app.session.setOffline(true);
      await app.tap('Again');
      await app.session.advanceClock(60_000);
      await app.tap('Again');
      assert.deepEqual(got(), ['Hello', 'Hello', unresolved]);
      assert.equal(latest().cache, 'expired');
    });

    it('still refuses forbidden cleartext first', async () => {
      await app.session.setOffline(true);
      await run('open; read', 'http://other.example.test/');
      assert.deepEqual(got(), ['java.io.IOException: Cleartext HTTP traffic to other.example.test not permitted']);
    });
  });
});

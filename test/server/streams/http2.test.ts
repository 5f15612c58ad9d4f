import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, constants } from 'node:http2';
import { join } from 'node:path';
import { execa } from 'execa';
import type { FaultKind, Reply } from '../../../server/index.js';
import { faultKinds } from '../../../server/model/fault-kinds.js';
import { needPrograms } from '../../support/cli.js';
import { call, cleanUpAfterEach, folderWith, reaches, serve } from '../support.js';
import { ask, http2To, secureTunnel } from './clients.js';

const { NGHTTP2_INTERNAL_ERROR: internal, NGHTTP2_REFUSED_STREAM: refused, NGHTTP2_CANCEL: cancel } = constants;

describe('HTTP/2', () => {
  cleanUpAfterEach();

  async function answering(reply: Reply) {
    const server = await serve({ http2: true });
    server.stub('/it', reply);
    server.stub('/other', { text: 'other' });
    return { server, session: await http2To(server) };
  }

  it('is offered only when it is asked for', async () => {
    assert.equal((await secureTunnel(await serve(), ['h2', 'http/1.1'])).alpnProtocol, 'http/1.1');
    assert.equal((await secureTunnel(await serve({ http2: true }), ['h2', 'http/1.1'])).alpnProtocol, 'h2');
  });

  it('journals a request as HTTP/1.1 would, so one stub fits both', async () => {
    const server = await serve({ http2: true });
    const rules = { headers: { host: 'api.example.test:443', accept: { exactly: ['a', 'b'] } }, cookies: { b: 2 } };
    const headers = { 'Set-Cookie': ['a=1', 'b=2'], 'Keep-Alive': 'timeout=5' };
    server.stub({ route: 'POST https://api.example.test/posts?x=1', json: { a: 1 }, ...rules }, { text: 'é', headers });
    const sent = { cookie: ['a=1', 'b=2'], accept: ['a', 'b'], 'x-backcourt-attempt': '1.1' };
    const reply = await ask(await http2To(server), '/posts?x=1', sent, '{"a":1}');
    assert.deepEqual([reply.status, reply.text, reply.headers['set-cookie']], [200, 'é', ['a=1', 'b=2']]);
    const [{ protocol, tag, request, state }] = server.journal.entries();
    assert.deepEqual([protocol, tag, state], ['h2', '1.1', 'done']);
    assert.deepEqual(request.headers, { host: 'api.example.test:443', cookie: 'a=1; b=2', accept: 'a, b' });
  });

  it('sends replies of every shape', async () => {
    const text = 'x'.repeat(300_000);
    const cases: [Reply, number, string, object?][] = [
      [{ status: 204 }, 204, ''],
      [{ status: 304, delayMs: 1 }, 304, ''],
      [{ text }, 200, text],
      [{ text }, 200, '', { ':method': 'HEAD' }],
      [{ text: 'abcdef', chunkBytes: 2, statusText: 'Fine' }, 200, 'abcdef'],
      [{ text: 'abcdef', throttle: { bytes: 2, periodMs: 1 } }, 200, 'abcdef'],
    ];
    for (const [reply, status, body, headers] of cases) {
      const { server, session } = await answering(reply);
      const got = await ask(session, '/it', { ...headers });
      assert.deepEqual([got.status, got.text, got.code, server.journal.get(1)?.state], [status, body, 0, 'done']);
    }
  });

  it('answers others on the connection while one is held, and sees a cancel', async () => {
    const { server, session } = await answering({ text: 'it' });
    const hold = server.hold('/it');
    const cancelled = session.request({ ':path': '/it' });
    await hold.arrived;
    const held = ask(session, '/it');
    assert.equal((await ask(session, '/other')).text, 'other');
    cancelled.close(cancel);
    await reaches(server, 'aborted');
    hold.release();
    assert.equal((await held).text, 'it');
    const seen = server.journal.entries().map((one) => `${one.connection}.${one.indexOnConnection} ${one.state}`);
    assert.deepEqual(seen, ['1.0 aborted', '1.1 done', '1.2 done']);
  });

  it('notices a client that leaves with no GOAWAY, as a killed app does', async () => {
    const server = await serve({ http2: true });
    server.stub('/it', { fault: 'stall' });
    const secure = await secureTunnel(server, ['h2']);
    const session = connect('https://api.example.test', { createConnection: () => secure }).on('error', () => {});
    server.stub('/other', {});
    void ask(session, '/it');
    await ask(session, '/other');
    const [{ tcp }] = server.core.listener.connections;
    secure.destroy();
    await Promise.all([reaches(server, 'aborted'), once(tcp, 'close')]);
  });

  it('notices a client that leaves in the moment of a write', async () => {
    const server = await serve({ http2: true });
    const events = server.eventStream('/events');
    const secure = await secureTunnel(server, ['h2']);
    const session = connect('https://api.example.test', { createConnection: () => secure }).on('error', () => {});
    await once(
      session.request({ ':path': '/events' }).on('error', () => {}),
      'response',
    );
    await new Promise((resolve) => session.ping(resolve));
    events.send({ data: 'late' });
    secure._parent.resetAndDestroy();
    events.send({ data: 'later' });
    assert.equal((await reaches(server, 'done')).stream.end.by, 'app');
  });

  it('does not take an upload that was cancelled for a whole one', async () => {
    const { server, session } = await answering({ text: 'it' });
    const stream = session.request({ ':path': '/it', ':method': 'POST' }).on('error', () => {});
    await new Promise((resolve) => stream.write('half', resolve));
    await ask(session, '/other');
    stream.destroy();
    const { request, response } = await reaches(server, 'aborted');
    assert.deepEqual(
      [request.bodyError, response],
      ['The request body was cut off, since the client left.', undefined],
    );
  });

  /** The status, the body, the stream's code, and whether the connection serves another request. */
  const meanings: Record<FaultKind, [number | undefined, string | RegExp, number | 'lost', boolean] | undefined> = {
    'close-at-start': undefined,
    'stall-at-start': undefined,
    'fail-handshake': undefined,
    stall: undefined,
    'stall-body': undefined,
    'close-during-upload': [undefined, '', 'lost', false],
    'ignore-upload': [200, 'abcdef', 0, true],
    continue: [200, 'abcdef', 0, true],
    close: [undefined, '', 'lost', false],
    reset: [undefined, '', 'lost', false],
    junk: [undefined, '', 'lost', false],
    truncate: [200, 'abc', internal, true],
    'bad-chunk': [500, /no meaning on HTTP\/2/, 0, true],
    'false-length': [200, 'abcdef', constants.NGHTTP2_PROTOCOL_ERROR, true],
    'close-at-end': [200, 'abcdef', 0, false],
    'shutdown-input': [200, 'abcdef', 0, false],
    'shutdown-output': [500, /no meaning on HTTP\/2/, 0, true],
    'shutdown-server': [200, 'abcdef', 0, false],
    'reset-stream': [undefined, '', internal, true],
    'refuse-stream': [undefined, '', refused, true],
    goaway: [undefined, '', refused, false],
  };
  for (const fault of faultKinds.filter((kind) => meanings[kind])) {
    it(`plays or refuses the fault ${fault}`, async () => {
      const [status, text, code, lives] = meanings[fault]!;
      const { server, session } = await answering({ text: 'abcdef', fault });
      const got = await ask(session, '/it', { 'content-length': 4 }, 'body');
      assert.equal(got.status, status);
      if (typeof text === 'string') assert.equal(got.text, text);
      else assert.match(got.text, text);
      if (code === 'lost') assert.notEqual(got.code, 0);
      else assert.equal(got.code, code);
      assert.equal(server.journal.get(1)?.fault, status === 500 ? undefined : fault);
      assert.equal(
        await ask(session, '/other').then(
          ({ text }) => text === 'other',
          () => false,
        ),
        lives,
      );
      if (fault === 'shutdown-server') await server.core.listener.closed;
    });
  }

  for (const fault of ['stall', 'stall-body'] as const) {
    it(`keeps the fault ${fault} to its own stream`, async () => {
      const { server, session } = await answering({ text: 'abcdef', fault });
      const stalled = ask(session, '/it');
      assert.equal((await ask(session, '/other')).text, 'other');
      assert.equal(server.journal.get(1)?.state, 'open');
      server.reset();
      assert.equal((await stalled).text, fault === 'stall' ? '' : 'abc');
    });
  }

  it('cuts a body that is larger than the window after just the bytes that were asked for', async () => {
    const { session } = await answering({ text: 'x'.repeat(400_000), fault: { kind: 'truncate', afterBytes: 70_000 } });
    const { text, code } = await ask(session, '/it');
    assert.deepEqual([text.length, code], [70_000, internal]);
  });

  it('resets a stream with the code that is given', async () => {
    const { session } = await answering({ fault: { kind: 'reset-stream', code: 11 } });
    assert.equal((await ask(session, '/it')).code, 11);
  });

  it('finishes the earlier streams after a GOAWAY, which names the last of them', async () => {
    const { server, session } = await answering({ fault: 'goaway' });
    await ask(session, '/other');
    const hold = server.hold('/other');
    const earlier = ask(session, '/other');
    await hold.arrived;
    const [[code, lastId]] = await Promise.all([once(session, 'goaway'), ask(session, '/it')]);
    hold.release();
    assert.deepEqual([code, lastId, (await earlier).text], [0, 3, 'other']);
  });

  it('takes "Connection: close" for a GOAWAY after the reply', async () => {
    const { session } = await answering({ text: 'bye', headers: { Connection: 'close' } });
    const [[code], { text }] = await Promise.all([once(session, 'goaway'), ask(session, '/it')]);
    assert.deepEqual([code, text], [0, 'bye']);
  });

  for (const reply of [{ status: 799 }, { headers: { ETag: ['a', 'b'] }, delayMs: 1 }]) {
    it(`says that it cannot carry ${JSON.stringify(reply)}`, async () => {
      const { server, session } = await answering(reply);
      assert.equal((await ask(session, '/it')).status, 500);
      assert.match(String(server.journal.get(1)?.error), /HTTP\/2 cannot carry this reply/);
    });
  }

  for (const fault of ['reset-stream', 'refuse-stream', 'goaway'] as const) {
    it(`refuses ${fault} on HTTP/1.1, and does not journal it as played`, async () => {
      const { server } = await answering({ fault });
      assert.equal((await call(server, '/it')).status, 500);
      assert.equal(server.journal.get(1)?.fault, undefined);
      assert.match(String(server.journal.get(1)?.error), /needs HTTP\/2/);
    });
  }

  it('serves curl, which retries a refused stream and reaches the admin API by HTTP/1.1', async function () {
    needPrograms(this, 'curl');
    const server = await serve({ http2: true, admin: true });
    server.stub('/feed', [{ fault: 'refuse-stream' }, { text: 'feed ' }]);
    server.stub('/events', { eventStream: { steps: [{ text: 'a' }, { close: true }] } });
    const ca = join(folderWith({ 'ca.pem': await server.caCertificate() }), 'ca.pem');
    const curl = async (...args) =>
      (await execa('curl', ['-sS', '--cacert', ca, '-w', '%{http_version}', ...args])).stdout;
    const proxy = ['--noproxy', '', '--proxy', server.url()];
    assert.equal(await curl(...proxy, 'https://api.example.test/feed'), 'feed 2');
    assert.equal(await curl(...proxy, 'https://api.example.test/events'), 'data: a\n\n2');
    const admin = `https://127.0.0.1:${server.port}/__backcourt/health`;
    assert.equal(await curl('--noproxy', '*', admin), '{"status":"ok"}1.1');
  });
});

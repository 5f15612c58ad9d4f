import assert from 'node:assert/strict';
import { once } from 'node:events';
import { call, cleanUpAfterEach, RawClient, reaches, serve, tunnel } from '../support.js';
import { ask, http2To } from './clients.js';

describe('an event stream', () => {
  cleanUpAfterEach();

  it('frames each field, and keeps line breaks within the data', async () => {
    const server = await serve();
    const steps = [{ comment: 'hi' }, { retryMs: 5000 }, { text: ' a\r\nevent: b\n', event: 'post', id: '7' }];
    server.stub('/events', { eventStream: { steps: [...steps, { json: { é: 1 } }, { close: true }] } });
    const { text, headers } = await call(server, '/events');
    assert.equal(
      text,
      ': hi\n\nretry: 5000\n\nevent: post\nid: 7\ndata:  a\ndata: event: b\ndata: \n\ndata: {"é":1}\n\n',
    );
    assert.equal(headers.get('content-type'), 'text/event-stream; charset=utf-8');
    const [{ stream, response, state }] = server.journal.entries();
    assert.deepEqual(
      stream.messages.map(({ event, id }) => [event, id]),
      [
        ['post', '7'],
        [undefined, undefined],
      ],
    );
    assert.deepEqual([stream.retryMs, stream.end, state], [5000, { by: 'server', how: 'close' }, 'done']);
    assert.equal(response.bodyBytes, Buffer.byteLength(text));
  });

  it('is driven from a test through the proxy, and is dropped with no last chunk', async () => {
    const server = await serve();
    const events = server.eventStream('GET api.example.test/events');
    const client = (await tunnel(server, 'api.example.test')).send('GET /events', ['Host: api.example.test']);
    await Promise.all([events.connected, client.until(/200 OK/)]);
    events.send({ data: { n: 1 }, event: 'count', id: 1 });
    events.drop();
    await client.ended;
    assert.equal(client.body, '22\r\nevent: count\nid: 1\ndata: {"n":1}\n\n\r\n');
  });

  it('tells when the client has left, also after a stall', async () => {
    const server = await serve();
    const events = server.eventStream('/events', { steps: [{ text: 'tick', delayMs: 60_000 }] });
    const client = RawClient.to(server).send('GET /events');
    const exchange = await events.connected;
    events.stall();
    assert.deepEqual(server.core.timers.pauses, []);
    assert.throws(() => events.send({ data: 'a' }), /it is stalled/);
    client.socket.destroy();
    await reaches(server, 'done');
    assert.deepEqual(exchange.stream?.end, { by: 'app', how: 'close' });
  });

  it('is only a head for HEAD', async () => {
    const server = await serve();
    server.eventStream('/events');
    assert.equal((await call(server, '/events', { method: 'HEAD' })).status, 200);
    assert.deepEqual(server.core.streams.open(), []);
  });

  it('is closed or dropped on HTTP/2, and leaves its connection open', async () => {
    const server = await serve({ http2: true });
    server.stub('/closed', { eventStream: { steps: [{ text: 'a' }, { close: true }] } });
    server.stub('/dropped', { eventStream: { steps: [{ text: 'a' }, { fault: 'drop' }] } });
    const events = server.eventStream('/left');
    const session = await http2To(server);
    for (const [path, wanted] of [
      ['/dropped', 2],
      ['/closed', 0],
    ] as const) {
      const { text, code } = await ask(session, path);
      assert.deepEqual([text, code], ['data: a\n\n', wanted]);
    }
    const left = session.request({ ':path': '/left' });
    const [exchange] = await Promise.all([events.connected, once(left, 'response')]);
    left.close(8);
    await reaches(server, 'done');
    assert.deepEqual([exchange.connection, exchange.stream?.end?.by], [1, 'app']);
  });

  it('refuses an event that is not understood', async () => {
    const events = (await serve()).eventStream('/events');
    assert.throws(() => events.send('text' as never), /The event must be \{ data, event, id \}/);
    assert.throws(() => events.send({ data: 'a', id: '1\n2' }), /one line of text/);
  });
});

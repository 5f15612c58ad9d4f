import assert from 'node:assert/strict';
import { once } from 'node:events';
import { join } from 'node:path';
import { record, type Reply } from '../../../server/index.js';
import { limits } from '../../../server/model/limits.js';
import { call, cleanUpAfterEach, folderWith, RawClient, reaches, serve, textOf, tunnel } from '../support.js';
import { socketTo } from './clients.js';

const handshake = [
  'Connection: Upgrade',
  'Upgrade: websocket',
  'Sec-WebSocket-Version: 13',
  'Sec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==',
];
const passed = ({ stream }) => stream.messages.map(({ from, text, base64 }) => `${from}: ${text ?? base64}`);

describe('a WebSocket', () => {
  cleanUpAfterEach();

  async function connected(script?) {
    const server = await serve();
    const handle = server.webSocket('/live', script);
    const client = socketTo(server.url('/live'));
    const [exchange] = await Promise.all([handle.connected, client.opened]);
    return { server, handle, client, exchange };
  }

  it('is driven from a test, and journals each message and its end', async () => {
    const { server, handle, client, exchange } = await connected();
    const heard: unknown[] = [];
    server.on('message', ({ id }, { from }) => heard.push([id, from]));
    for (const data of ['hi', { id: 9007199254740993n }, new Uint8Array([1, 2]).buffer]) handle.send(data);
    assert.deepEqual(
      [await client.next(), await client.next(), await client.next()],
      ['hi', '{"id":9007199254740993}', Buffer.from([1, 2])],
    );
    for (const data of ['', Buffer.from([255])]) client.socket.send(data);
    assert.deepEqual([await handle.next(), await handle.next()], ['', Buffer.from([255])]);
    assert.deepEqual([exchange.state, exchange.response?.status], ['open', 101]);

    handle.close(4001, 'signed out');
    assert.deepEqual(await client.closed, [4001, 'signed out']);
    assert.deepEqual(passed(exchange), [
      'server: hi',
      'server: {"id":9007199254740993}',
      'server: AQI=',
      'app: ',
      'app: /w==',
    ]);
    assert.deepEqual(exchange.stream?.end, { by: 'server', how: 'close', code: 4001, reason: 'signed out' });
    assert.equal(exchange.state, 'done');
    assert.equal(heard.join(' '), '1,server 1,server 1,server 1,app 1,app');
  });

  for (const http2 of [false, true]) {
    it(`goes over TLS and through the proxy, with http2 ${http2}`, async () => {
      const server = await serve({ http2 });
      server.stub('wss://api.example.test/live', { webSocket: { echo: true } });
      server.stub('https://localhost/live', { webSocket: { steps: [{ text: 'direct' }] } });
      const proxied = await tunnel(server, 'api.example.test');
      await proxied.send('GET /live', [...handshake, 'Host: api.example.test']).until(/\r\n\r\n/);
      proxied.socket.write(Buffer.from('\x81\x84\0\0\0\0echo', 'latin1'));
      await proxied.until(/echo/);
      assert.equal(proxied.body, '\x81\x04echo');
      const options = { ca: await server.caCertificate(), servername: 'localhost', headers: { host: 'localhost' } };
      assert.equal(await socketTo(`wss://127.0.0.1:${server.port}/live`, options).next(), 'direct');
    });
  }

  for (const scheme of ['http', 'ws']) {
    it(`is accepted from a proxy request for ${scheme}://`, async () => {
      const server = await serve();
      server.stub('ws://api.example.test/live', { headers: { 'X-Node': 'a' }, webSocket: true });
      const head = await RawClient.to(server)
        .send(`GET ${scheme}://api.example.test/live`, handshake)
        .until(/\r\n\r\n/);
      assert.match(head, /^HTTP\/1.1 101 .*Sec-WebSocket-Accept: s3pPLMBiTxaQ9kYGzzhZRbK\+xOo=.*X-Node: a/s);
      assert.equal(server.journal.entries()[0]?.request.url, 'http://api.example.test/live');
    });
  }

  it('plays a script from a fixture, with answers that repeat what was asked', async () => {
    const fixture = `
backcourt: 1
stubs:
  - request: /graphql
    reply:
      template: true
      webSocket:
        protocol: graphql-transport-ws
        steps:
          - { delayMs: 20 }
          - await: { json: { type: connection_init } }
          - json: { type: connection_ack }
        answers:
          - when: { json: { type: subscribe } }
            steps:
              - json: { type: next, id: '{{message.json.id}}' }
              - { close: 4000, reason: done }
  - { request: /graphql, reply: { text: plain } }`;
    const server = await serve({ fixtures: [join(folderWith({ 'live.yaml': fixture }), 'live.yaml')] });
    const { socket, opened, next, closed } = socketTo(server.url('/graphql'), {}, ['other', 'graphql-transport-ws']);
    await opened;
    assert.equal(socket.protocol, 'graphql-transport-ws');
    socket.send('noise');
    socket.send('{"type":"connection_init"}');
    assert.equal(await next(), '{"type":"connection_ack"}');
    socket.send('{"type":"subscribe","id":"a\\"1"}');
    assert.equal(await next(), '{"type":"next","id":"a\\"1"}');
    assert.deepEqual(await closed, [4000, 'done']);
    assert.equal(await textOf(server, '/graphql'), 'plain');
  });

  it("repeats its steps by the server's timers", async () => {
    const { server, client } = await connected({ steps: [{ delayMs: 60_000, text: 'tick' }], repeat: true });
    for (let round = 0; round < 3; round++) {
      await server.core.timers.skip(60_000, async () => {});
      assert.equal(await client.next(), 'tick');
    }
    server.reset();
    assert.deepEqual(server.core.timers.pauses, []);
  });

  it('is dropped after what was sent, with no close frame', async () => {
    const { handle, client, exchange } = await connected();
    handle.send('last');
    handle.drop();
    assert.deepEqual([await client.next(), await client.closed], ['last', [1006, '']]);
    assert.deepEqual(exchange.stream?.end, { by: 'server', how: 'drop' });
    assert.throws(() => handle.send('more'), /No stream is open on \/live: the server has ended it/);
  });

  it('answers nothing once it is stalled, and notices the client leave', async () => {
    const server = await serve();
    const handle = server.webSocket('/live', { echo: true });
    const client = RawClient.to(server).send('GET /live', handshake);
    const exchange = await handle.connected;
    handle.stall();
    // A ping, the text "a" and a close frame, each with a mask of zeros.
    client.socket.end(Buffer.from('898000000000' + '81810000000061' + '888000000000', 'hex'));
    await Promise.all([reaches(server, 'done'), client.ended]);
    assert.deepEqual([client.body, passed(exchange), exchange.stream?.end], ['', [], { by: 'app', how: 'drop' }]);
    assert.equal(typeof exchange.stream?.stalledAt, 'number');
  });

  it("follows a reconnect, and tells the app's close", async () => {
    const { server, handle, client, exchange } = await connected();
    client.socket.close(1001, 'away');
    await reaches(server, 'done');
    assert.deepEqual(exchange.stream?.end, { by: 'app', how: 'close', code: 1001, reason: 'away' });
    const again = handle.connected;
    const second = socketTo(server.url('/live'));
    assert.equal((await again).id, 2);
    handle.send('welcome back');
    assert.equal(await second.next(), 'welcome back');
  });

  it('is ended by a reset, as is each wait on it', async () => {
    const { server, handle, client, exchange } = await connected();
    const waits = [handle.next(), server.webSocket('/other').connected];
    server.reset();
    for (const wait of waits) await assert.rejects(wait, /was reset or stopped/);
    await client.closed;
    assert.deepEqual([exchange.state, exchange.stream?.end?.how, server.core.streams.open()], ['aborted', 'reset', []]);
  });

  it('says why there is no message to take, and no stream to send on', async () => {
    const handle = (await serve()).webSocket('/live');
    assert.throws(() => handle.send('early'), /none has connected.*. Await "connected" first/);
    await assert.rejects(handle.next({ timeoutMs: 1 }), /No message was left to take from \/live \(none has connected/);
  });

  it('is refused by a plain reply, held, or missed like any request', async () => {
    const server = await serve();
    server.stub('/live', [{ status: 401, text: 'x'.repeat(1_000_000) }, { webSocket: true }]);
    assert.match(await RawClient.to(server).last('GET /live', handshake), /^HTTP\/1.1 401 .*\r\n\r\nx{1000000}$/s);
    await assert.rejects(socketTo(server.url('/nothing')).opened, /404/);
    assert.match(String(server.journal.get(2)?.unmatched), /backend.webSocket\('GET \/nothing'\)/);
    assert.throws(() => server.webSocket('POST /live'), /could never become one/);

    const hold = server.hold('/live');
    const leaver = RawClient.to(server).send('GET /live', handshake);
    await hold.arrived;
    leaver.socket.end();
    await reaches(server, 'aborted');
    const client = socketTo(server.url('/live'));
    await reaches(server, 'held');
    hold.release();
    await client.opened;
  });

  it('leaves a request that offers another upgrade as it is', async () => {
    const server = await serve();
    server.stub('POST /echo', (request) => ({ text: request.text() }));
    const client = RawClient.to(server).send(
      'POST /echo',
      ['Connection: Upgrade', 'Upgrade: h2c', 'Content-Length: 4'],
      'body',
    );
    assert.match(await client.until(/body$/), /keep-alive/);
  });

  it('fails the exchange when the request cannot become one', async () => {
    const server = await serve();
    server.stub('/any', () => ({ webSocket: { protocol: 'chat' } }));
    assert.match((await call(server, '/any')).text, /the request has no "Upgrade: websocket"/);
    await assert.rejects(socketTo(server.url('/any'), {}, ['mqtt']).opened, /500/);
    await RawClient.to(server).last('GET /any', [...handshake.slice(0, 3), 'Sec-WebSocket-Protocol: chat']);
    server.eventStream('/events');
    await assert.rejects(socketTo(server.url('/events')).opened, /500/);
    const [, protocol, key, kind] = server.journal.entries().map(({ error }) => String(error));
    assert.match(kind!, /the request is for a WebSocket/);
    assert.match(protocol!, /offers \["mqtt"\], not "chat"/);
    assert.match(key!, /no WebSocket handshake: .*Sec-WebSocket-Key/);
  });

  it('ends at a message that is too large, and says so', async () => {
    const { handle, client, exchange } = await connected();
    const large = Buffer.alloc(limits.messageBytes + 1);
    assert.throws(() => handle.send(large), /over the limit of 16 MiB/);
    client.socket.send(large);
    assert.deepEqual(await client.closed, [1009, '']);
    assert.match(String(exchange.error), /over the limit of 16 MiB/);
  });

  it('ends when the client reads nothing of too much', async () => {
    const { handle, client, exchange } = await connected();
    client.socket.pause();
    assert.throws(() => {
      for (let index = 0; index < 20; index++) handle.send(Buffer.alloc(limits.messageBytes / 2));
    }, /the server has ended it/);
    assert.match(String(exchange.error), /left 64 MiB unread/);
    assert.equal(exchange.stream?.messages.length, 4);
  });

  it('counts the messages that it does not keep, and takes none from beyond the gap', async () => {
    const { server, handle, client, exchange } = await connected();
    for (let index = 0; index < limits.keptMessages + 5; index++) client.socket.send(String(index));
    client.socket.close();
    await reaches(server, 'done');
    assert.deepEqual([exchange.stream?.messages.length, exchange.stream?.omitted], [limits.keptMessages, 5]);
    for (let index = 0; index < limits.keptMessages; index++) assert.equal(await handle.next(), String(index));
    await assert.rejects(handle.next(), /was not kept/);
  });

  it('is answered by its stub while the rest is recorded', async () => {
    const [server, upstream] = [await serve(), await serve()];
    server.stub('/live', { webSocket: { steps: [{ text: 'hello' }] } });
    const recorder = await record(server, { upstreams: [upstream.url()], out: folderWith({}) });
    assert.equal(await socketTo(server.url('/live')).next(), 'hello');
    assert.equal((await recorder.stop()).requests, 0);
  });

  it('is scripted and driven over the admin API', async () => {
    const server = await serve({ admin: true });
    const post = (path, body) => call(server, `/__backcourt${path}`, { method: 'POST', body: JSON.stringify(body) });
    await post('/stubs', { request: '/live', reply: { webSocket: { steps: [{ text: 'hello' }] } } });
    const client = socketTo(server.url('/live'));
    assert.equal(await client.next(), 'hello');
    const { exchanges } = (await call(server, '/__backcourt/streams')).json();
    assert.deepEqual(exchanges.map(passed), [['server: hello']]);
    assert.equal((await post('/streams/1', { json: [1] })).status, 204);
    assert.equal(await client.next(), '[1]');
    for (const step of [{}, { event: 'a', text: 'b' }, { close: 1006 }, { text: 'a', delayMs: 1 }]) {
      assert.equal((await post('/streams/1', step)).status, 400, JSON.stringify(step));
    }
    await Promise.all([post('/streams/1', { close: 1012 }), once(client.socket, 'close')]);
    assert.equal((await post('/streams/1', { text: 'late' })).status, 404);
  });

  const refused: [Reply, RegExp][] = [
    [{ webSocket: true, text: 'hi' }, /with "webSocket" cannot have "text"/],
    [{ webSocket: true, eventStream: true }, /cannot have "eventStream"/],
    [{ eventStream: true, fault: 'stall' }, /cannot have "fault"/],
    [{ webSocket: { steps: [{}] } }, /"webSocket.steps\[0\]" does nothing/],
    [{ webSocket: { steps: [{ text: 'a', close: true }] } }, /has text and close/],
    [{ webSocket: { steps: [{ close: true }, { text: 'a' }] } }, /would never be played/],
    [{ webSocket: { steps: [{ close: 1006 }] } }, /code 1006, which cannot be sent/],
    [{ webSocket: { steps: [{ close: true, reason: 'é'.repeat(62) }] } }, /over 123 bytes/],
    [{ webSocket: { steps: [{ text: 'a' }], repeat: true } }, /for ever with no pause/],
    [{ webSocket: { answers: [{ when: {}, steps: [] }] } }, /answers\[0\].when" fits anything/],
    [{ webSocket: { steps: [{ await: { regex: '(' } }] } }, /is not valid/],
    [{ webSocket: { steps: [{ text: '{{message.body}}' }] }, template: true }, /message's field/],
    [{ eventStream: { steps: [{ text: 'a', event: 'x\ndata: y' }] } }, /one line of text/],
    [{ eventStream: { steps: [{ event: 'a' }] } }, /has no data/],
  ];
  for (const [reply, message] of refused) {
    it(`refuses the reply ${JSON.stringify(reply).slice(0, 70)}`, async () => {
      const server = await serve();
      assert.throws(() => server.stub('/live', reply), message);
    });
  }
});

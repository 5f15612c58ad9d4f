import assert from 'node:assert/strict';
import { cleanUpAfterEach, RawClient, reaches, serve, tunnel } from './support.js';

describe('faults, on a raw socket', () => {
  let server;
  cleanUpAfterEach();
  beforeEach(async () => (server = await serve()));
  const play = (fault) => {
    server.stub('/a', { text: '0123456789', fault });
    return RawClient.to(server).send('GET /a');
  };
  const only = () => {
    assert.equal(server.journal.entries().length, 1);
    return server.journal.entries()[0];
  };
  /** A whole exchange on another connection: by its end, whatever the server sent earlier has arrived. */
  const roundTrip = () => {
    server.intercept('/ping', { text: 'pong' });
    return RawClient.to(server).last('GET /ping');
  };

  it('keeps the connection open without a fault', async () => {
    const client = play(undefined);
    await client.until(/9$/);
    await client.send('GET /a').until(/9HTTP.*9$/s);
    assert.deepEqual(
      server.journal.entries().map((e) => [e.connection, e.indexOnConnection]),
      [
        [1, 0],
        [1, 1],
      ],
    );
  });

  for (const [fault, ending, received] of [
    ['close', 'fin', /^$/],
    ['reset', 'ECONNRESET', /^$/],
    ['junk', 'fin', /^\0\xff/],
    ['truncate', 'fin', /Content-Length: 10\r\n.*\r\n\r\n01234$/s],
    [{ kind: 'truncate', afterBytes: 0 }, 'fin', /Content-Length: 10\r\n.*\r\n\r\n$/s],
    ['bad-chunk', 'fin', /^HTTP\/1.1 200.*Transfer-Encoding: chunked.*\r\n\r\nnot-a-size/s],
    ['false-length', 'fin', /Content-Length: 110\r\n.*0123456789$/s],
    [{ kind: 'false-length', lengthBytes: 3 }, 'fin', /Content-Length: 3\r\n.*0123456789$/s],
    ['close-at-end', 'fin', /Connection: keep-alive.*0123456789$/s],
    ['shutdown-output', 'fin', /Connection: keep-alive.*0123456789$/s],
  ]) {
    it(`plays ${JSON.stringify(fault)}`, async () => {
      const client = play(fault);
      assert.equal(await client.ended, ending);
      assert.match(client.received, received);
      assert.deepEqual([only().fault, only().state], [fault.kind ?? fault, 'done']);
    });
  }

  for (const [fault, received] of [
    ['stall', /^$/],
    ['stall-body', /\r\n\r\n01234$/],
  ]) {
    it(`plays ${fault} until the client gives up`, async () => {
      const client = play(fault);
      const exchange = await server.waitForRequest('/a');
      await roundTrip();
      assert.match(client.received, received);
      assert.deepEqual([exchange.state, exchange.fault, client.socket.readableEnded], ['open', fault, false]);
      client.socket.destroy();
      assert.equal(await reaches(server, 'aborted'), exchange);
    });
  }

  it('still reads after shutdown-output', async () => {
    const client = play('shutdown-output');
    await client.ended;
    client.send('GET /again');
    assert.equal((await server.waitForRequest('/again')).indexOnConnection, 1);
  });

  it('reads no further request after shutdown-input', async () => {
    const client = play('shutdown-input');
    await client.until(/9$/);
    assert.equal(client.socket.readableEnded, false);
    assert.equal(await client.send('GET /a').ended, 'ECONNRESET');
    assert.equal(only().fault, 'shutdown-input');
  });

  it('stops listening after shutdown-server', async () => {
    const client = play('shutdown-server');
    await client.ended;
    await server.core.listener.closed;
    assert.equal(client.body, '0123456789');
    assert.equal(await RawClient.to(server).ended, 'ECONNREFUSED');
  });

  it('closes one new connection before reading it', async () => {
    server.enqueue({ fault: 'close-at-start' }, { text: 'fine' });
    assert.equal(await RawClient.to(server).ended, 'fin');
    assert.deepEqual([only().fault, only().request.method], ['close-at-start', 'CONNECT']);
    assert.match(await RawClient.to(server).last('GET /a'), /fine$/);
  });

  it('neither reads nor answers after stall-at-start', async () => {
    server.enqueue({ fault: 'stall-at-start' });
    const client = RawClient.to(server).send('GET /a');
    await server.takeRequest();
    await roundTrip();
    assert.deepEqual([client.received, client.socket.readableEnded, server.journal.find('/a')], ['', false, []]);
  });

  it('fails the handshake of one host', async () => {
    server.stub('*', { text: 'fine' });
    server.stub('bad.example.test/*', { fault: 'fail-handshake' });
    assert.match(await (await tunnel(server, 'bad.example.test')).ended, /HANDSHAKE_FAILURE/);
    assert.equal(only().request.url, 'https://bad.example.test/');
    assert.match(await (await tunnel(server, 'good.example.test')).last('GET /'), /fine$/);
  });

  it('refuses a connection fault on a path, which it could never honour', () => {
    assert.throws(() => server.stub('GET /a', { fault: 'close-at-start' }), /its route must be "\*"/);
  });

  it('closes after half of the upload', async () => {
    server.stub('POST /up', { fault: 'close-during-upload' });
    const client = RawClient.to(server).send('POST /up', ['Content-Length: 10'], '012345');
    assert.deepEqual([await client.ended, client.received, only().request.body.toString()], ['fin', '', '01234']);
  });

  it('answers without waiting for the upload', async () => {
    server.stub('POST /up', { status: 413, text: 'no', fault: 'ignore-upload' });
    await RawClient.to(server)
      .send('POST /up', ['Content-Length: 10'])
      .until(/^HTTP\/1.1 413.*no$/s);
    assert.equal(only().request.body.length, 0);
  });

  for (const [when, fault, headers] of [
    ['expected', undefined, ['Expect: 100-continue']],
    ['forced', 'continue', []],
  ]) {
    it(`sends 100 Continue before the body when ${when}`, async () => {
      server.stub('POST /up', { text: 'ok', fault });
      const client = RawClient.to(server).send('POST /up', ['Content-Length: 2', ...headers]);
      assert.equal(await client.until(/\r\n\r\n/), 'HTTP/1.1 100 Continue\r\n\r\n');
      client.socket.write('hi');
      assert.match(await client.until(/ok$/), /^HTTP\/1.1 100 Continue\r\n\r\nHTTP\/1.1 200/);
    });
  }

  it('resets the TCP connection under a TLS tunnel', async () => {
    server.stub('/a', { fault: 'reset' });
    assert.equal(await (await tunnel(server, 'api.example.test')).send('GET /a').ended, 'ECONNRESET');
  });
});

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo, type Server } from 'node:net';
import { text } from 'node:stream/consumers';
import { advertisedTo } from '../../../../harness/devices/remote/address.js';
import { openGateway, type Gateway } from '../../../../harness/devices/remote/gateway.js';

describe('the gateway for a remote device', () => {
  let gateway: Gateway;
  let servers: Server[];
  let arrivals: number;

  /** Answers with its name and what it was sent, once the other end has finished. */
  async function serve(name: string) {
    const server = createServer({ allowHalfOpen: true }, (socket) => {
      arrivals++;
      let received = '';
      socket.on('data', (data) => (received += data) === 'reset' && socket.resetAndDestroy());
      socket.on('end', () => socket.end(`${name} got ${received}`)).on('error', () => undefined);
    });
    servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return (server.address() as AddressInfo).port;
  }
  const send = (bytes: string) => text(connect(gateway.port, '127.0.0.1').end(bytes));

  beforeEach(async () => {
    [servers, arrivals] = [[], 0];
    const ports = { control: await serve('control'), mock: await serve('mock') };
    gateway = await openGateway({ host: '127.0.0.1', port: 0, ports, apk: import.meta.filename });
  });

  afterEach(async () => {
    await gateway.close();
    for (const server of servers) server.close();
  });

  it('passes on a connection that starts with the token, without that line', async () => {
    assert.equal(await send(`${gateway.token} control\nhello\n`), 'control got hello\n');
    assert.equal(await send(`${gateway.token} mock\n`), 'mock got ');
  });

  it('passes on a reset as a reset', async () => {
    const socket = connect(gateway.port, '127.0.0.1');
    socket.write(`${gateway.token} mock\nreset`);
    await assert.rejects(text(socket), { code: 'ECONNRESET' });
  });

  it('serves the APK only under the token', async () => {
    const url = `http://127.0.0.1:${gateway.port}`;
    assert.equal(await (await fetch(url + gateway.apkPath)).text(), readFileSync(import.meta.filename, 'utf8'));
    assert.equal((await fetch(`${url}/${'x'.repeat(gateway.token.length)}/app.apk`)).status, 403);
  });

  it('lets nothing else through', async () => {
    const starts = [
      'GET /feed HTTP/1.1\r\n\r\n',
      ' mock\n',
      `${'é'.repeat(11)} mock\n`,
      `${gateway.token} constructor\n`,
      'x'.repeat(5000),
    ];
    for (const start of starts) assert.match(await send(start), /^HTTP\/1\.1 403/);
    assert.equal(arrivals, 0);
  });

  it('closes a connection that ends before its first line does', async () => {
    assert.doesNotMatch(await send(gateway.token), /got/);
  }).timeout(5000);
});

describe('the advertised address', () => {
  const [near, far] = [new URL('http://localhost:4444'), new URL('http://grid.example.test:4444')];

  it('is loopback for a server on this machine', async () => {
    assert.deepEqual(await advertisedTo(near, undefined), { host: '127.0.0.1', port: 0, listenOn: '127.0.0.1' });
    assert.deepEqual(await advertisedTo(near, '[::1]:9000'), { host: '[::1]', port: 9000, listenOn: '::1' });
  });

  it('has to be given for a server elsewhere', () => assert.rejects(advertisedTo(far, undefined), /--advertise \S+$/));

  it('has to be an address, and to fit into a system property', async () => {
    for (const bad of ['http://host', '0.0.0.0', 'host:70000', 'h'.repeat(63)])
      await assert.rejects(advertisedTo(far, bad), /Give HOST or HOST:PORT/);
  });
});

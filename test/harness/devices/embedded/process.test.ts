import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { startServer } from '../../../../server/index.js';
import { embeddedSession } from '../../../support/embedded-session.js';
import { testApp } from '../../../support/test-apps.js';

describe('an app’s process on the embedded device', () => {
  const session = embeddedSession(() => testApp('platform'));
  const { hear, mobile, shell } = session;
  let server: Awaited<ReturnType<typeof startServer>>;
  const listeners = [createServer(), createServer()];
  const portOf = (index: number) => (listeners[index].address() as AddressInfo).port;

  const runAction = (name: string, target = 'none', ...more: unknown[][]) =>
    mobile('startActivity', {
      component: `${session.appId}/.MainActivity`,
      action: `do.${name}`,
      extras: [['s', 'do', name], ['s', 'target', target], ...more],
    });

  /** Has the app open a socket and wait on it. */
  async function connection(index: number, name = 'listen') {
    const accepted = once(listeners[index], 'connection');
    await runAction(name, `tcp://127.0.0.1:${portOf(index)}`);
    const [socket] = (await accepted) as [Socket];
    return { socket, closed: once(socket.resume(), 'close') };
  }

  before(async () => {
    server = await startServer();
    await Promise.all(listeners.map((listener) => once(listener.listen(0, '127.0.0.1'), 'listening')));
  });
  beforeEach(() => server.reset());
  after(async () => {
    listeners.forEach((listener) => listener.close());
    await server.stop();
  });

  it('gets typed extras', async () => {
    await runAction('echo', `'two words'`, ['i', 'number', 42]);
    await hear('echo [two words] 42');
  });

  it('keeps preferences and SQLite across a force-stop, and loses them with its data', async () => {
    await runAction('remember');
    await mobile('terminateApp', { appId: session.appId });
    await runAction('remember');
    await mobile('clearApp', { appId: session.appId });
    await runAction('remember');
    await hear('1 visits, 1 notes', '2 visits, 2 notes', '1 visits, 1 notes');
  });

  it('starts with fresh statics, and runs an initialiser only when the app comes to it', async () => {
    // From the third process on, the classes have been defined ahead.
    for (const process of ['a', 'b', 'c', 'd', 'e']) {
      await runAction('echo', process);
      await runAction('count', process);
      await runAction('count', process);
      await hear(`echo [${process}]`, 'Calls initialised on main', `call 1 in ${process}`, `call 2 in ${process}`);
      await mobile('terminateApp', { appId: session.appId });
    }
  });

  it('has none of the log handlers that an earlier process added', async () => {
    await runAction('log-handler', 'a');
    await mobile('terminateApp', { appId: session.appId });
    await runAction('log-handler', 'b');
    await hear('1 log handlers in a', '1 log handlers in b');
  });

  it('refreshes its token in a service', async () => {
    server.stub('GET /profile', [{ status: 401 }, { text: 'reader' }]);
    server.stub('POST /token', { json: { access_token: 'fresh' } });
    await runAction('profile', server.url('/').slice(0, -1));
    await hear('profile: reader');
    const sent = server.journal.entries().map(({ request }) => request.headers.authorization ?? request.method);
    assert.deepEqual(sent, ['Bearer stale', 'POST', 'Bearer fresh']);
  });

  it('is started for a broadcast to its manifest receiver', async () => {
    const extras = [['s', 'from', 'test']];
    await mobile('broadcast', { action: 'dev.backcourt.testapp.PING', package: session.appId, extras });
    await hear('ping from test');
  });

  it('sends cleartext only where its network security config allows, and not from the main thread', async () => {
    server.stub('GET /hello', { text: 'hello' });
    await runAction('fetch', server.url('/hello'));
    await hear('fetch: hello');
    assert.match(String(server.journal.entries()[0].request.headers['user-agent']), /^Dalvik/);
    await runAction('fetch', `http://localhost:${server.port}/hello`);
    await hear('Cleartext HTTP traffic to localhost not permitted');
    await runAction('fetch-on-main', `http://127.0.0.1:${portOf(0)}/`);
    await hear('android.os.NetworkOnMainThreadException');
  });

  it('has Apache’s legacy client and Android’s cipher names', async () => {
    server.stub('GET /hello', { text: 'hello' });
    await runAction('apache', server.url('/hello'));
    await hear('apache: hello');
    await runAction('encrypt');
    await hear('encrypted: 32');
  });

  it('is told of airplane mode, and loses every socket but the control line', async () => {
    await shell('setprop', 'debug.backcourt.server', `127.0.0.1:${portOf(0)}`);
    const control = await connection(0);
    const other = await connection(1);
    await runAction('watch-network');
    await mobile('setConnectivity', { airplaneMode: true });
    await other.closed;
    await hear('network available', 'network lost');
    control.socket.write('A');
    await hear('socket: 65');
    await runAction('job');
    await runAction('listen', `tcp://127.0.0.1:${portOf(1)}`);
    assert.ok(!(await session.log()).some((line) => line.includes('job 1 ran')));
    await hear('ENETUNREACH');
    await mobile('setConnectivity', { airplaneMode: false });
    await hear('network available', 'job 1 ran');
  });

  it('has its sockets closed by a force-stop, even with its main thread hung', async () => {
    const { closed } = await connection(1);
    (await connection(0, 'hang')).socket.write('!');
    await hear('spinning');
    await mobile('terminateApp', { appId: session.appId });
    await closed;
    assert.doesNotMatch((await session.log()).join('\n'), /Threads still blocked/);
  });

  it('dies of a crash on any thread, as Android logs it, and can be started again', async () => {
    await runAction('crash');
    await hear(
      'E AndroidRuntime: FATAL EXCEPTION: worker',
      `E AndroidRuntime: Process: ${session.appId}, PID: `,
      'java.lang.NumberFormatException',
      '(Actions.java:',
      'has died',
    );
    assert.equal(await session.state(), 1);
    await runAction('echo');
    await hear('main created: instance 1');
  });

  it('can neither end the device nor run a program on this machine', async () => {
    assert.match(String(await runAction('exit')), /did not start: it exited with status 3/);
    await runAction('program');
    await hear('program: java.io.IOException: The embedded device cannot run the program true');
  });

  it('is told at once that a native library or a web page needs real Android', async () => {
    const wayOut = 'Use an emulator or a phone: --device SERIAL.';
    assert.ok(String(await runAction('native')).includes(`cannot run the native library libcodec.so. ${wayOut}`));
    assert.ok(
      String(await runAction('webview')).includes(`cannot run a WebView that loads https://example.test/. ${wayOut}`),
    );
  });
});

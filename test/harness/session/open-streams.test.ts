import assert from 'node:assert/strict';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import type { SentStreams } from '../../../harness/session/control-line.js';
import { OpenStreams } from '../../../harness/session/open-streams.js';
import { socketTo } from '../../server/streams/clients.js';
import { call, cleanUpAfterEach, serve } from '../../server/support.js';

describe("the server's part in idle on streams", () => {
  cleanUpAfterEach();
  const onTheirWay = /bytes are on their way/;

  /** Node's sockets stand for the app's, whose counts the probe would give. */
  async function withSockets(count: number) {
    const server = await serve();
    const streams = new OpenStreams(server);
    const handle = server.webSocket('GET /live');
    const clients = Array.from({ length: count }, () => socketTo(server.url('/live')));
    const upgrades = await Promise.all(clients.map(({ socket }) => once(socket, 'upgrade')));
    const sockets: Socket[] = upgrades.map(([response]) => response.socket);
    const counts = () => sockets.map(({ bytesRead, bytesWritten }) => ({ read: bytesRead, written: bytesWritten }));
    const busy = (answer: { read?: number; written: number }[]) => streams.busyAround('idle', async () => answer);
    return { server, handle, clients, counts, busy };
  }

  it('is busy until each side has read what the other wrote', async () => {
    const { handle, clients, counts, busy } = await withSockets(1);
    const before = counts();
    assert.equal(await busy(before), undefined);
    handle.send('news');
    assert.match((await busy(before)) ?? '', onTheirWay);
    await clients[0].next();
    assert.equal(await busy(counts()), undefined);
    assert.match((await busy([{ ...counts()[0], written: before[0].written + 6 }])) ?? '', onTheirWay);
  });

  it('lets no connection pass for another that has the same counts', async () => {
    const { server, counts, busy } = await withSockets(2);
    const before = counts();
    assert.deepEqual(before[0], before[1]);
    assert.equal(await busy(before), undefined);
    server.core.streams.open()[0].send('news');
    assert.match((await busy(before)) ?? '', onTheirWay);
  });

  it('is busy after a drop, which has no bytes, until the app no longer reads', async () => {
    const { handle, counts, busy } = await withSockets(1);
    const before = counts();
    handle.drop();
    assert.match((await busy(before)) ?? '', onTheirWay);
    assert.equal(await busy([{ written: before[0].written }]), undefined);
  });

  it("says so of a WebSocket that is not the app's", async () => {
    const { busy } = await withSockets(1);
    assert.match((await busy([])) ?? '', /does not follow the client of http:.*\/live/);
  });

  it('tells the app of an event stream until it has been idle since the end', async () => {
    const server = await serve();
    const streams = new OpenStreams(server);
    const handle = server.eventStream('GET /live');
    const reply = call(server, '/live', { headers: { 'X-Backcourt-Attempt': 'run.1.1' } });
    await handle.connected;
    handle.send({ data: 'news' });
    handle.close();
    const sent = { 'run.1.1': { url: server.url('/live'), bytes: (await reply).text.length, hasEnded: true } };
    const told: SentStreams[] = [];
    for (const goal of ['rest', 'idle', 'idle'] as const) {
      await streams.busyAround(goal, async (each) => {
        told.push(each);
        return [];
      });
    }
    assert.deepEqual(told, [sent, sent, {}]);
  });
});

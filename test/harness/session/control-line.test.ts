import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { ControlLine } from '../../../harness/session/control-line.js';

describe('a control line', () => {
  it('gives no answer, and raises no error, when asked between the app’s last word and the close', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    connect((server.address() as AddressInfo).port, '127.0.0.1').end();
    const [socket] = (await once(server, 'connection')) as [Socket];
    server.close();
    const line = new ControlLine(socket);
    const answer = await new Promise((resolve) => {
      socket.on('finish', () => resolve(line.ask('clock', { nowMs: 0 })));
    });
    assert.equal(answer, undefined);
  });
});

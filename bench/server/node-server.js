// One Node contender in a process of its own: node node-server.js NAME PORT COUNT FOLDER
import { createServer } from 'node:http';
import { bodyBytes, bodyOf, indexes, pathOf } from './stubs.js';

const [name, portText, countText, folder] = process.argv.slice(2);
const [port, count] = [Number(portText), Number(countText)];
const headers = { 'Content-Type': 'text/plain; charset=utf-8', 'Content-Length': String(bodyBytes) };

const allBodies = () => new Map(indexes(count).map((index) => [pathOf(index), Buffer.from(bodyOf(index))]));

function bare() {
  const bodies = allBodies();
  const server = createServer((request, response) => response.writeHead(200, headers).end(bodies.get(request.url)));
  return server.listen(port, '127.0.0.1');
}

async function backcourt(options) {
  const { startServer } = await import('../../dist/server/index.js');
  return startServer({ port, fixtures: [folder], ...options });
}

const contenders = {
  bare,
  async 'bare-ws'() {
    const { WebSocketServer } = await import('ws');
    new WebSocketServer({ server: bare() }).on('connection', (socket) => {
      socket.on('message', (data, binary) => socket.send(data, { binary }));
    });
  },
  async 'bare-http2'() {
    const { createSecureServer } = await import('node:http2');
    const { Authority } = await import('../../dist/server/wire/authority.js');
    const context = await (await Authority.open()).contextFor('localhost');
    const bodies = allBodies();
    const server = createSecureServer({ SNICallback: (_, done) => done(null, context), noDelay: true });
    server.on('stream', (stream, sent) => {
      stream.respond({ ':status': 200, ...headers });
      stream.on('error', () => {}).end(bodies.get(sent[':path']));
    });
    server.listen(port, '127.0.0.1');
  },
  backcourt,
  'backcourt-http2': () => backcourt({ http2: true }),
  'backcourt-ws': async () => (await backcourt()).stub('/echo', { webSocket: { echo: true } }),
  async express() {
    const app = (await import('express')).default().set('etag', false);
    for (const index of indexes(count)) {
      const body = Buffer.from(bodyOf(index));
      app.get(pathOf(index), (_, response) => response.writeHead(200, headers).end(body));
    }
    app.listen(port, '127.0.0.1');
  },
  async mockttp() {
    // mockttp takes no address to bind to, and a benchmark should not be reachable from other machines.
    const { Server } = await import('node:net');
    const { listen } = Server.prototype;
    Server.prototype.listen = function (at, ...rest) {
      return listen.call(this, at, '127.0.0.1', ...rest.filter((argument) => typeof argument === 'function'));
    };
    const server = (await import('mockttp')).getLocal();
    await server.start(port);
    for (const index of indexes(count))
      await server.forGet(pathOf(index)).always().thenReply(200, bodyOf(index), headers);
  },
};

await contenders[name]();

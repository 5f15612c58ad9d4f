// One Node contender in a process of its own: node node-server.js NAME PORT COUNT SHAPE FOLDER
import { createServer } from 'node:http';
import { bodyBytes, bodyOf, indexes, pathOf, routeOf } from './stubs.js';

const [name, portText, countText, shape, folder] = process.argv.slice(2);
const [port, count] = [Number(portText), Number(countText)];
const headers = { 'Content-Type': 'text/plain; charset=utf-8', 'Content-Length': String(bodyBytes) };

const contenders = {
  bare() {
    const bodies = new Map(indexes(count).map((index) => [pathOf(index), Buffer.from(bodyOf(index))]));
    const server = createServer((request, response) => response.writeHead(200, headers).end(bodies.get(request.url)));
    server.listen(port, '127.0.0.1');
  },
  async backcourt() {
    const { startServer } = await import('../../dist/server/index.js');
    await startServer({ port, fixtures: [folder] });
  },
  async express() {
    const app = (await import('express')).default().set('etag', false);
    for (const index of indexes(count)) {
      const body = Buffer.from(bodyOf(index));
      app.get(routeOf(index, shape), (_, response) => response.writeHead(200, headers).end(body));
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
process.on('message', () => process.send(process.memoryUsage.rss())).on('disconnect', () => process.exit());

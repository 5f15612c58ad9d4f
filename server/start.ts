import type { RequestListener } from 'node:http';
import { isLoopback } from '../common/addresses.js';
import { InputError } from '../common/errors.js';
import { readContract } from './contract/index.js';
import type { ServerOptions } from './core.js';
import { MockServer } from './server.js';

export async function startServer(options: ServerOptions = {}): Promise<MockServer> {
  const server = new MockServer(options);
  await server.core.load(options.fixtures ?? [], 'base');
  return listen(server);
}

/** @internal For a caller that has loaded the fixtures itself. */
export async function listen(server: MockServer): Promise<MockServer> {
  const { core } = server;
  const { port = 0, host = '127.0.0.1', admin, contract } = core.options;
  if (contract !== undefined) core.contract = await readContract(contract);
  if (admin) {
    const options = admin === true ? {} : admin;
    if (!options.token && !isLoopback(host)) {
      throw new InputError(`On ${host}, other machines could reach the admin API. Give it a token: admin: { token }.`);
    }
    // Express is loaded by the first admin call, which many servers never get.
    let app: Promise<RequestListener> | undefined;
    core.mountAdmin((incoming, outgoing) => {
      app ??= import('./admin-app.js').then(({ adminApp }) => adminApp(server, options));
      void app.then((handle) => handle(incoming, outgoing));
    });
  }
  const boundPort = await core.listener.listen(port, host);
  const reachable = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  core.origin = `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${boundPort}`;
  return server;
}

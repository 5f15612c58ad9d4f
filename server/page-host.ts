import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { Router } from 'express';
import { guardedApp } from './admin-app.js';
import { dashboardPath } from './dashboard/address.js';
import { dashboardRouter, type DashboardHost } from './dashboard/routes.js';
import type { MockServer } from './server.js';

export { parseBody } from './admin/errors.js';
export type { Change } from './dashboard/protocol.js';

/**
 * Serves the dashboard with further routes, on a port of its own: the mock's is cut when the device goes offline, and
 * the app can reach it. Every app on an emulator can reach any loopback port, so the token is always asked for.
 */
export async function hostPage(
  server: MockServer,
  routes: Router,
  host: Omit<DashboardHost, 'page'>,
): Promise<{ url: string; close: () => Promise<void> }> {
  const token = randomBytes(18).toString('base64url');
  const all = Router()
    .use(dashboardPath, dashboardRouter(server, { ...host, page: 'open' }))
    .use('/__backcourt/open', routes)
    .use(({ method, path }, response) => void response.status(404).json({ error: `There is no ${method} ${path}.` }));
  const listener = guardedApp({ token }, all).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  return {
    url: `http://127.0.0.1:${(listener.address() as AddressInfo).port}${dashboardPath}?token=${token}`,
    close: () => new Promise((resolve) => listener.close(() => resolve()).closeAllConnections()),
  };
}

import type { MockServer } from '../../server/index.js';
import { useChromium } from '../support/chromium.js';
import { cleanUpAfterEach, folderWith, serve } from './support.js';

const fixture = `backcourt: 1
issuer: {}
stubs:
  - { request: GET /feed, reply: { json: { title: Hello } } }
  - { request: GET /me, auth: true, reply: { status: 204 } }
`;

/** Gives each test of a suite a server, a page, and the ways to work the dashboard. */
export function useDashboard() {
  const browser = useChromium();
  const served = {} as { server: MockServer; folder: string };
  cleanUpAfterEach();
  beforeEach(async () => {
    served.folder = folderWith({ 'api.yaml': fixture });
    served.server = await serve({ fixtures: [served.folder], admin: true });
  });
  return {
    browser,
    served,
    async open(query = '') {
      await browser.page.goto(served.server.url(`/__backcourt/dashboard${query}`));
      await browser.page.getByText('live', { exact: true }).waitFor();
    },
    row: (text: string | RegExp) => browser.page.getByRole('row').filter({ hasText: text }),
    press: (name: string | RegExp) => browser.page.getByRole('button', { name }).first().click(),
    said: (text: string | RegExp) => browser.page.getByRole('status').getByText(text).waitFor(),
    details: () => browser.page.getByRole('region', { name: 'Details' }),
    status: async (path: string, init?: RequestInit) =>
      (await fetch(served.server.url(path), { ...init, headers: { Connection: 'close', ...init?.headers } })).status,
  };
}

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import type { MockServer } from '../../server/index.js';
import { brightness, useChromium } from '../support/chromium.js';
import { cleanUpAfterEach, folderWith, serve } from './support.js';

const fixture = `backcourt: 1
issuer: {}
stubs:
  - { request: GET /feed, reply: { json: { title: Hello } } }
  - { request: GET /me, auth: true, reply: { status: 204 } }
`;

describe('the dashboard, in Chromium', () => {
  const browser = useChromium();
  let server: MockServer;
  let folder: string;

  const open = async (query = '') => {
    await browser.page.goto(server.url(`/__backcourt/dashboard${query}`));
    await browser.page.getByText('live', { exact: true }).waitFor();
  };
  const row = (text: string | RegExp) => browser.page.getByRole('row').filter({ hasText: text });
  const press = (name: string | RegExp) => browser.page.getByRole('button', { name }).first().click();
  const said = (text: string | RegExp) => browser.page.getByRole('status').getByText(text).waitFor();
  const details = () => browser.page.getByRole('region', { name: 'Details' });
  const status = async (path: string, init?: RequestInit) =>
    (await fetch(server.url(path), { ...init, headers: { Connection: 'close', ...init?.headers } })).status;

  cleanUpAfterEach();
  beforeEach(async () => {
    folder = folderWith({ 'api.yaml': fixture });
    server = await serve({ fixtures: [folder], admin: true });
  });

  it('follows a request from held to answered, counts the hit, and empties on a reset', async () => {
    await open();
    const held = server.hold('GET /feed');
    const reply = status('/feed');
    await row(/GET \/feed.*held/).click();
    held.release();
    await reply;
    await row(/GET \/feed.*200/).waitFor();
    await details().getByText('"title": "Hello"').waitFor();
    await press(/^Stubs/);
    await row(/^1GET \/feed/).waitFor();

    await press(/^Traffic/);
    server.reset();
    await status('/me');
    await row(/GET \/me.*401/).waitFor();
    assert.equal(await browser.page.getByRole('row').count(), 1);
  });

  it('shows a miss beside its closest stub, and saves it with one click', async () => {
    await status('/feeds');
    await open();
    await press(/^Misses/);
    await row(/GET \/feeds.*GET \/feed.*path: expected "\/feed", got "\/feeds"/).waitFor();
    await press('Save as fixture');
    await said(/Saved .*get-feeds\.yaml/);
    assert.equal(await status('/feeds'), 200);
    await row('answered now').waitFor();
  });

  it('works by keyboard alone, from filtering to saving an edited reply', async () => {
    for (const path of ['/one', '/two/a', '/two/b']) await status(path);
    await open();
    const { keyboard } = browser.page;
    for (const key of ['2', '/', 't', 'w', 'o', 'Enter', 'ArrowDown']) await keyboard.press(key);
    await details().getByRole('heading', { name: 'GET /two/b' }).waitFor();
    // The pane, the closest stub's text, and then the status field.
    for (const key of ['Tab', 'Tab', 'Tab', '4', '1', '8', 'Enter']) await keyboard.press(key);
    await said(/get-two-b\.yaml/);
    assert.match(readFileSync(join(folder, 'get-two-b.yaml'), 'utf8'), /status: 418/);

    await keyboard.press('Home');
    await details().getByRole('heading', { name: 'GET /two/a' }).waitFor();
    await keyboard.press('s');
    await said(/get-two-a\.yaml/);
  });

  it('keeps a drafted reply while traffic arrives, and does not pass it to another miss', async () => {
    await open();
    await status('/one');
    await row('/one').click();
    await details().getByLabel('Body').fill('draft');
    await status('/two');
    await row('/two').waitFor();
    assert.equal(await details().getByLabel('Body').inputValue(), 'draft');
    await row('/two').click();
    await details().getByRole('heading', { name: 'GET /two' }).waitFor();
    assert.equal(await details().getByLabel('Body').inputValue(), '{}');
  });

  it('steps the clock, expires tokens, and switches a fault on and off', async () => {
    await open();
    await press('+1 h');
    await said('The clock moved on by 1 h.');
    assert.equal(server.clock.offsetMs, 3_600_000);

    const headers = { Authorization: `Bearer ${(await server.issuer().issue('reader')).access_token}` };
    assert.equal(await status('/me', { headers }), 204);
    await press('Expire access');
    await said(/have expired/);
    assert.equal(await status('/me', { headers }), 401);

    await browser.page.getByLabel('Kind of fault').selectOption('503 unavailable');
    await browser.page.getByLabel('Route').fill('feed');
    await press('Switch on');
    await said(/The route "feed" is not understood/);
    await browser.page.getByLabel('Route').fill('GET /feed');
    await press('Switch on');
    await said('The fault is on.');
    assert.deepEqual([await status('/feed'), await status('/me')], [503, 401]);
    await press('Switch off 503 unavailable on GET /feed');
    await said('The fault is off.');
    assert.equal(await status('/feed'), 200);
  });

  it('renders captured markup as text', async () => {
    const markup = '<img src=x onerror="document.title=1"></script><b id="captured">';
    server.stub('POST /echo', { text: markup, headers: { 'Content-Type': 'text/html' } }, { name: markup });
    await status('/echo', { method: 'POST', body: markup, headers: { 'X-Note': markup } });
    await open();
    await row(markup).click();
    await details().getByText('x-note').waitFor();
    assert.equal(await details().getByText(markup).count(), 4);
    assert.equal(await browser.page.locator('img, #captured').count(), 0);
  });

  it('draws only the visible rows of a full journal, and keeps up as the oldest are dropped', async () => {
    const socket = connect(server.port, '127.0.0.1').on('error', () => undefined);
    socket.resume();
    const send = async (from: number, to: number) => {
      const pages = Array.from({ length: to - from + 1 }, (_, index) => from + index);
      const last = server.waitForRequest(`GET /feed?page=${to}`, { timeoutMs: 25_000 });
      socket.write(pages.map((page) => `GET /feed?page=${page} HTTP/1.1\r\nHost: api.example.test\r\n\r\n`).join(''));
      await last;
    };
    await send(1, 10_000);
    await open();
    await row('page=10000').waitFor();
    await send(10_001, 10_005);
    await row('page=10005').click();
    assert.ok((await browser.page.getByRole('row').count()) < 60);
    await browser.page.keyboard.press('Home');
    await details().getByText('Request 6 at').waitFor();
    await press(/^Stubs/);
    await press(/^Traffic/);
    await status('/feed');
    await browser.page.getByText('The oldest 6 requests have left the journal.').waitFor();
    await row(/page=7 /).waitFor();
    await browser.page.getByLabel('Filter').fill('page=7777');
    assert.equal(await browser.page.getByRole('row').count(), 1);
  });

  it("follows the system's theme until the button is pressed, and remembers that", async () => {
    await browser.page.emulateMedia({ colorScheme: 'dark' });
    await open();
    assert.ok((await brightness(browser.page)) < 50);
    await press('Switch between light and dark');
    await browser.page.reload();
    assert.ok((await brightness(browser.page)) > 200);
  });

  it('uses the token in its address, and picks up again when the server comes back', async () => {
    const { port } = server;
    const restart = async () => (server = await serve({ port, admin: { token: 'let-me-in' } }));
    await server.stop();
    await restart();
    await open('?token=let-me-in');
    await status('/before');
    await row('/before').waitFor();
    await server.stop();
    await browser.page.getByText('The server does not answer.').waitFor();
    await restart();
    await browser.page.getByText('No requests yet.').waitFor();
  });
});

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { WebSocket } from 'ws';
import type { MockServer } from '../../server/index.js';
import { followFixtures } from '../../server/serve.js';
import { brightness } from '../support/chromium.js';
import { useDashboard } from './dashboard-support.js';
import { onCleanUp, RawClient, reaches, serve } from './support.js';

describe('the dashboard, in Chromium', () => {
  const { browser, open, row, press, said, details, status, served } = useDashboard();
  let server: MockServer;
  let folder: string;
  beforeEach(() => void ({ server, folder } = served));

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

  it('follows a WebSocket, keeps what is being typed, and sends, stalls, drops and closes', async () => {
    const markup = '<img src=x onerror="document.title=1">';
    server.stub('/live', { webSocket: true });
    const connected = async (query: string): Promise<WebSocket> => {
      const client = new WebSocket(server.url(`/live?${query}`));
      await once(client, 'open');
      await row(new RegExp(`${query}.*101.*open`)).click();
      await details().getByRole('heading', { name: query }).waitFor();
      return client;
    };
    await open();
    const first = await connected('first');
    await details().getByLabel('Message', { exact: true }).fill('typed');
    first.send(markup);
    await details().getByText(markup).waitFor();
    const [[received]] = await Promise.all([once(first, 'message'), press('Send')]);
    assert.deepEqual([String(received), await browser.page.locator('img').count()], ['typed', 0]);
    await press('Stall');
    await row(/first.*stalled.*2 msg/).waitFor();
    assert.equal((await Promise.all([once(first, 'close'), press('Drop')]))[0][0], 1006);

    const second = await connected('second');
    await details().getByLabel('Close code').fill('4001');
    assert.equal((await Promise.all([once(second, 'close'), press('Close')]))[0][0], 4001);
    await details().getByRole('listitem').getByText('closed by the server with 4001').waitFor();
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

  it('steps and resets the clock, expires tokens, and switches a fault on and off', async () => {
    await open();
    await press('+1 h');
    await said('The clock moved on by 1 h.');
    assert.equal(server.clock.offsetMs, 3_600_000);
    server.clock.advance(Date.UTC(2040, 5, 15, 12) - server.clock.now());
    await browser.page.getByText(/^1[456] Jun 2040 \d\d:/).waitFor();
    await press('Reset the clock');
    await said('The clock is back at the real time.');
    assert.equal(server.clock.offsetMs, 0);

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

  it('shows no failed exchange as green, and filters by failure, status and field', async () => {
    let fail: () => void;
    server.stub('/orders/401', {});
    server.stub('/cut', { text: 'a whole reply', fault: 'truncate' });
    server.stub('/left', { text: 'late', bodyDelayMs: 60_000 });
    server.stub('/dropped', { eventStream: { steps: [{ fault: 'drop' }] } });
    server.stub('/graphql', { json: { data: { a: 1 }, errors: [{ message: 'no b' }] } });
    server.stub('/upload', {});
    server.use('/late', (_, response, next) => void response.end(((fail = () => next(new Error('boom'))), '')));
    for (const path of ['/orders/401', '/me', '/cut', '/dropped', '/late']) await status(path).catch(() => undefined);
    await status('/graphql', { method: 'POST', body: '{"query":"{ a b }"}' });
    await status('/upload', { method: 'POST', body: 'not gzip', headers: { 'Content-Encoding': 'gzip' } });
    const client = RawClient.to(server).send('GET /left');
    await client.until(/200 OK/);
    await open();
    const green = () => row(/./).filter({ has: browser.page.locator('.good') });
    await row(/left.*waiting/).waitFor();
    assert.equal(await green().count(), 2);
    fail();
    await Promise.all([reaches(server, 'aborted'), client.socket.destroy()]);
    await row(/left.*closed early/).waitFor();
    await row(/late.*error/).waitFor();
    assert.match((await green().allInnerTexts()).join(), /^[^,]*orders[^,]*$/);
    await row('/cut').click();
    await details().getByText('It was not sent whole.').waitFor();
    assert.equal(await details().locator('.good').count(), 0);

    const kept = async (filter: string) => {
      await browser.page.getByLabel('Filter').fill(filter);
      return (await browser.page.locator('.traffic .row .request').allInnerTexts()).map((text) => text.split(' ')[1]);
    };
    assert.deepEqual(await kept('401'), ['/me']);
    assert.deepEqual(await kept('status:4xx'), ['/me']);
    assert.deepEqual(await kept('path:401'), ['/orders/401']);
    assert.deepEqual(await kept('method:post -graphql'), ['/upload']);
    assert.deepEqual(await kept('-is:failed'), ['/orders/401']);
    await press(/^Failed 7/);
    assert.deepEqual(await kept('200 get'), ['/cut', '/dropped', '/late', '/left']);
  });

  it('stops following at a selection, and follows again by its button, by End and by scrolling to the end', async () => {
    const { page } = browser;
    let sent = 0;
    const send = async (count: number) => {
      for (const last = sent + count; sent < last;) await status(`/feed?n=${++sent}`);
      await page.getByRole('button', { name: `Traffic ${sent}` }).waitFor();
    };
    const newest = () => row(`n=${sent} `);
    const button = page.getByRole('button', { name: 'Follow the newest' });
    await open();
    await send(40);
    const toEnd = () => page.getByRole('grid').evaluate((list) => list.scrollTo(0, list.scrollHeight));
    for (const resume of [() => button.click(), () => page.keyboard.press('End'), toEnd]) {
      await newest().click();
      await send(10);
      assert.equal(await newest().count(), 0);
      await resume();
      await button.waitFor({ state: 'hidden' });
      await send(10);
      await newest().waitFor();
    }
  });

  it('gives a phone most of its screen for the list, and then for the details', async () => {
    const { page } = browser;
    await page.setViewportSize({ width: 390, height: 664 });
    await status(`/feed?${'long'.repeat(50)}`);
    await open();
    assert.ok((await page.getByRole('grid').boundingBox()).height > 400);
    await row('/feed').click();
    await press('Edit the reply');
    assert.ok((await details().boundingBox()).height > 500);
    await press('← Traffic');
    await press('Controls');
    await press('Hold');
    await said(/now wait/);
    assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 390);
  });

  it('shows a broken fixture with its file and line, through a reset, until it is mended', async () => {
    const watcher = await followFixtures(server);
    onCleanUp(() => watcher.close());
    const write = (field: string) =>
      writeFileSync(join(folder, 'api.yaml'), `backcourt: 1\nstubs:\n  - { request: /feed, reply: { ${field}: 418 } }`);
    const alert = browser.page.getByRole('alert');
    write('staus');
    await open();
    await alert.getByText(/api\.yaml:3:\d+: .*"staus"/).waitFor();
    server.reset();
    assert.equal(await status('/feed'), 200);
    await row('/feed').waitFor();
    assert.equal(await alert.count(), 1);
    write('status');
    await alert.waitFor({ state: 'detached' });
    assert.equal(await status('/feed'), 418);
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
    const restart = async () => (served.server = server = await serve({ port, admin: { token: 'let-me-in' } }));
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

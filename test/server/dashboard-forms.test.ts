import assert from 'node:assert/strict';
import { once } from 'node:events';
import { WebSocket } from 'ws';
import type { MockServer } from '../../server/index.js';
import { useDashboard } from './dashboard-support.js';
import { call, textOf } from './support.js';

describe("the dashboard's forms, in Chromium", () => {
  const { browser, open, row, press, said, details, status, served } = useDashboard();
  const body = () => details().getByLabel('Body');
  let server: MockServer;
  beforeEach(() => void ({ server } = served));

  it('edits a reply, and undoes the edit', async () => {
    await status('/feed');
    await open();
    await row('/feed').click();
    await press('Edit the reply');
    assert.equal(await details().getByLabel('For requests to').inputValue(), 'GET /feed');
    assert.equal(await body().inputValue(), '{\n  "title": "Hello"\n}');
    await body().fill('{\n  "title": 10.0\n}');
    await details().getByLabel('Status').fill('201');
    await press('Use this reply');
    await said(/gets the edited reply/);
    const edited = await call(server, '/feed');
    assert.deepEqual([edited.status, edited.text], [201, '{"title":10.0}']);
    await details().getByRole('button', { name: 'Undo edited GET /feed' }).click();
    await said('The edit is undone.');
    assert.equal(await textOf(server, '/feed'), '{"title":"Hello"}');
  });

  it("holds a request's route, shows what waits, and releases it", async () => {
    await status('/feed?page=1');
    await open();
    await row('/feed').click();
    await press('Hold GET /feed');
    await said(/now waits/);
    const replies = Promise.all([status('/feed?page=2'), status('/feed?page=3')]);
    await details().getByText('Release GET /feed (2 waiting)').waitFor();
    await press('Show what waits');
    await details().getByText('Request 2 at').waitFor();
    await press('Release GET /feed');
    assert.deepEqual(await replies, [200, 200]);
  });

  it('keeps a draft through all that redraws it, for its own miss only, and saves it from the row', async () => {
    const { page } = browser;
    const setHidden = (value: boolean) =>
      page.evaluate(`Object.defineProperty(document, 'hidden', { value: ${value}, configurable: true });
        document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))`);
    const select = async (path: string) => {
      await row(path).getByRole('gridcell').first().click();
      await details().getByRole('heading', { name: path }).waitFor();
    };
    await status('/one');
    await status('/two');
    await open();
    await press(/^Misses/);
    await select('/one');
    await body().fill('');
    await body().pressSequentially('s 1/');
    const upsets = {
      'a second click': () => select('/one'),
      'the same miss again': () => status('/one').then(() => row('2 times').waitFor()),
      async 'another row'() {
        await select('/two');
        assert.equal(await body().inputValue(), '{}');
        await select('/one');
      },
      'another list': () => press(/^Stubs/).then(() => press(/^Misses/)),
      async 'a hidden tab'() {
        await setHidden(true);
        await status('/three');
        await setHidden(false);
        await row('/three').waitFor();
      },
      async 'a reset'() {
        server.reset();
        await details().getByText('no longer in the journal').waitFor();
      },
      async 'a reload'() {
        await status('/one');
        await open();
        await press(/^Misses/);
        await select('/one');
      },
      async 'a refusal'() {
        await details().getByLabel('Status').fill('204');
        await body().press('Tab');
        await page.keyboard.press('Enter');
        await said(/A 204 has no body/);
        await details().getByLabel('Status').fill('200');
      },
    };
    for (const [name, upset] of Object.entries(upsets)) {
      await upset();
      assert.equal(await body().inputValue(), 's 1/', name);
    }
    await row('/one').getByRole('button').click();
    await said(/Saved/);
    assert.equal(await textOf(server, '/one'), 's 1/');
  });

  it('shows what was typed for a miss that a stub has come to answer, and for a stream that has ended', async () => {
    server.stub('/live', { webSocket: true });
    const client = new WebSocket(server.url('/live'));
    await Promise.all([once(client, 'open'), status('/one')]);
    await open();
    await row('/one').click();
    await body().fill('a reply');
    server.stub('/one', {});
    await details().locator('pre', { hasText: 'a reply' }).waitFor();
    await row('/live').click();
    await details().getByLabel('Message', { exact: true }).fill('two\nlines');
    client.close();
    assert.equal(await details().locator('pre').innerText(), 'two\nlines');
  });

  it('calls a miss answered just while a stub would answer that very request', async () => {
    const post = (user: string) => status('/login', { method: 'POST', body: JSON.stringify({ user }) });
    const unsolved = (count: number) => browser.page.getByRole('button', { name: `Misses ${count}` }).waitFor();
    server.stub({ route: 'POST /login', json: { user: 'ada' } }, {});
    assert.deepEqual([await post('bob'), await post('cy'), await post('ada')], [404, 404, 200]);
    await open();
    await unsolved(2);

    const stub = server.stub({ route: 'POST /login', json: { user: 'bob' } }, { status: 403 }, { state: 'start' });
    await unsolved(1);
    server.setState('other');
    await unsolved(2);
    stub.remove();

    await press(/^Misses/);
    await row('/login').first().getByRole('gridcell').first().click();
    await details().getByLabel('Status').fill('500');
    await details().getByRole('button', { name: 'Save as fixture' }).click();
    await unsolved(0);
    assert.equal(await post('bob'), 500);
    await open();
    await unsolved(0);
  });
});

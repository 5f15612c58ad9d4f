import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { sample } from '../../../common/paths.js';
import { isListening } from '../../../common/processes/ports.js';
import { Project } from '../../support/cli.js';
import { openApp } from '../../support/open-app.js';

describe('what backcourt open records', function () {
  this.timeout(300_000);
  const project = new Project({ 'mine.spec.ts': 'mine' });
  let page: Awaited<ReturnType<typeof openApp>>;
  const change = (path: string, body = {}) => page.call('POST', `/dashboard/${path}`, body);
  const claim = async (about: object) => (await page.call('POST', '/open/claims', about)).label;
  const calls = (path: string) => page.shown.calls?.filter(({ url }) => url.endsWith(path)) ?? [];
  const ended = (path: string, count: number) =>
    page.until(() => calls(path).filter(({ tone }) => tone !== 'plain')[count - 1]);
  async function switchOff() {
    const { id } = await page.control();
    await page.call('DELETE', `/dashboard/switches/${id}`);
  }

  before(async () => {
    cpSync(sample.fixtures, join(project.folder, 'fixtures'), {
      recursive: true,
      filter: (path) => !path.endsWith('courts.yaml'),
    });
    page = await openApp(project, sample.apk, '--fixtures', 'fixtures');
  });
  after(() => page.run.child.kill());

  it('answers only its own host and origin, and only with its token', async () => {
    const statusWith = (headers: object, url = page.url.href) =>
      new Promise((resolve) =>
        get(url, { headers: { ...headers } }, (response) => resolve(response.resume().statusCode)),
      );
    const asked = [
      statusWith({}),
      statusWith({ host: 'other.example.test' }),
      statusWith({ origin: 'https://other.example.test' }),
      statusWith({}, `${page.url.origin}${page.url.pathname}`),
      statusWith({}, `${page.url.origin}/__backcourt/open/feed`),
    ];
    assert.deepEqual(await Promise.all(asked), [200, 403, 403, 401, 401]);
  });

  it('is a spec that passes, with each change to the server and claims about earlier requests', async () => {
    await ended('/feed', 1);
    await page.tap('id=refresh');
    assert.equal(await claim({ request: (await ended('/feed', 2)).number }), 'served from cache');
    assert.equal(await claim({ request: calls('/feed')[0].number }), 'delivered with 200');

    await page.act('run-for', { ms: 120_000 });
    await change('faults', { fault: '503 unavailable', route: 'GET /feed' });
    await page.tap('id=refresh');
    assert.match(await claim({ request: (await ended('/feed', 3)).number }), /^retried /);
    await switchOff();

    await change('holds', { route: 'GET /feed' });
    await page.tap('id=refresh');
    await page.until(() => calls('/feed')[3]?.server === 'held');
    await switchOff();
    await ended('/feed', 4);

    await page.tap('id=open_courts');
    const miss = await ended('/courts', 1);
    await page.until(({ findings }) => findings.some(({ rule }) => rule === 'unmatched'));
    await change(`requests/${miss.exchanges[0]}/fixture`, { status: 200, body: '[]' });
    await change(`requests/${calls('/feed')[0].exchanges[0]}/edit`, { status: 200, body: '{"posts":[]}' });
    await change('clock/advance', { ms: 3_600_000 });
    for (const type of ['rotate', 'back', 'offline', 'online', 'clear-data']) await page.act(type);
    await claim({ selector: 'id=refresh' });

    const { check, output } = await page.save('specs/all.spec.ts');
    const source = readFileSync(join(project.folder, 'specs/all.spec.ts'), 'utf8');
    assert.equal(check, 'passed', `${source}\n${output}`);
    assert.doesNotMatch(page.shown.spec.notes.join(), /has changed/);
    assert.match(source, /launch\(\);\n.*toHaveDelivered\('GET api.example.test\/feed', { status: 200 }\)/);
    assert.match(source, /allow\('unmatched', { route: 'GET api.example.test\/notice' }\)/);
  });

  it('says so when a fixture has changed, and when the saved spec fails', async () => {
    writeFileSync(join(project.folder, 'fixtures/payloads/feed.json'), 'not a feed');
    await page.until(
      ({ spec }) => spec.notes[0]?.startsWith('A fixture has changed') && spec.saved.check === 'not run',
    );
    const { check, output } = await page.save('specs/again.spec.ts');
    assert.equal(check, 'failed');
    assert.match(output, /^Error: expect\(app\).toHaveDelivered[^]*again.spec.ts:\d+/);
  });

  it('replaces no file, and writes none outside the folder', async () => {
    await assert.rejects(page.save('mine.spec.ts'), /mine.spec.ts exists, and was left as it is/);
    await assert.rejects(page.save('../other.spec.ts'), /outside the folder/);
    assert.equal(readFileSync(join(project.folder, 'mine.spec.ts'), 'utf8'), 'mine');
  });

  it('prints what was not saved at Ctrl+C, and leaves no port open', async () => {
    await page.act('back');
    const [, appiumPort] = await page.run.prints(/attach to session \S+ at http:\/\/127.0.0.1:(\d+)/);
    page.run.child.kill('SIGINT');
    assert.match((await page.run.ended).output, /not saved:[^]*await browser.back\(\);/);
    assert.deepEqual([await isListening(Number(page.url.port)), await isListening(Number(appiumPort))], [false, false]);
  });
});

describe('backcourt open with no fixtures', function () {
  this.timeout(300_000);

  it('keeps the answers to misses when it starts over, hides a typed token, and says when the app has gone', async () => {
    const page = await openApp(new Project(), sample.apk);
    const miss = await page.until(({ calls }) => calls?.find(({ server }) => server === 'no stub'));
    await page.call('POST', `/dashboard/requests/${miss.exchanges[0]}/fixture`, { status: 200, body: '{"posts":[]}' });
    await page.call('POST', '/open/start-over');
    assert.equal((await page.call('POST', '/open/claims', { request: 1 })).label, 'delivered with 200');
    const { check, output } = await page.save('feed.spec.ts');
    assert.equal(check, 'passed', output);
    assert.doesNotMatch(page.shown.spec.source, /404|allow/);

    await page.tap('id=open_compose');
    await page.act('type', { selector: 'id=message', text: 'https://a.example.test/?token=abc123' });
    assert.doesNotMatch(await page.until(({ spec }) => spec.source.includes('setValue') && spec.source), /abc123/);

    await page.act('back');
    await page.act('back');
    await page.until(({ state }) => /not on screen|has ended/.test(state.trouble));
    await assert.rejects(page.act('tap', { x: 9, y: 9 }), /not on screen/);
    await page.call('POST', '/open/close');
    assert.equal((await page.run.ended).code, 0);
  });
});

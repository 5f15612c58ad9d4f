// A user's spec that calls every matcher with every option, every method of `app`, and every `mobile:` command.
import assert from 'node:assert/strict';
import { app, backend, clock } from 'backcourt/wdio';

const appId = 'dev.backcourt.sample';
const feed = 'GET /feed';
const json = { posts: [{ id: 1, author: 'Club office', text: 'A long rally. '.repeat(150) }] };
const now = { wait: 0, interval: 10, message: 'A message of my own' };
const mobile = (command: string, args = {}) => browser.executeScript(`mobile: ${command}`, [args]);

async function tap(label: string) {
  await $(`~${label}`).click();
  await app.idle();
}

describe('the matchers', () => {
  it('judge the cache', async () => {
    backend.stub(feed, { json, maxAgeSeconds: 60, staleWhileRevalidateSeconds: 60, revalidate: true });
    await app.launch();
    await expect(app).toHaveFetched(feed, { cache: 'miss', ...now });
    await expect(app).not.toHaveFetched(feed, { cache: 'expired' });
    await tap('Refresh');
    await expect(app).toHaveServedFromCache(feed, now);
    await expect(app).not.toHaveMerged(feed, now);
    await clock.advance({ minutes: 1, seconds: 1 });
    await tap('Refresh');
    await expect(app).toHaveServedStale(feed, now);
    await clock.advance({ days: 1, hours: 1, milliseconds: 1 });
    await tap('Refresh');
    await expect(app).toHaveRevalidated(feed, now);
    assert.ok(clock.now().getTime() > Date.now() + 86_400_000);
  });

  it('judge attempts and outcomes', async () => {
    backend.stub(feed, [{ status: 503 }, { json }, { status: 404 }]);
    await app.launch();
    const timeoutsMs = (await app.timeline()).requests[0]!.attempts.map(({ timeoutMs }) => timeoutMs!);
    await expect(app).toHaveAttempted(feed, { times: 2, reasons: ['server'], timeoutsMs, ...now });
    await expect(app).not.toHaveAttempted(feed, { times: { atMost: 1 } });
    await expect(app).not.toHaveAttempted(feed, { reasons: ['auth'] });
    await expect(app).not.toHaveAttempted(feed, { timeoutsMs: [1, 2] });
    await expect(app).toHaveRetried(feed, { times: { atLeast: 1 }, reason: 'server', timeoutsMs, ...now });
    await expect(app).not.toHaveRetried(feed, { times: 2 });
    await expect(app).not.toHaveRetried(feed, { reason: 'timeout' });
    await expect(app).not.toHaveRetried(feed, { timeoutsMs: [1, 2] });
    await expect(app).toHaveDelivered(feed, { times: 1, on: 'main', parsedOn: 'worker', status: 200, ...now });
    await expect(app).not.toHaveDelivered(feed, { times: 2 });
    await expect(app).not.toHaveDelivered(feed, { on: 'worker' });
    await expect(app).not.toHaveDelivered(feed, { parsedOn: 'main' });
    await expect(app).not.toHaveDelivered(feed, { status: 201 });
    await expect(app).not.toHaveCancelled(feed, { sent: true, ...now });
    await tap('Refresh');
    await expect(app).toHaveFailed(feed, { error: 'ClientError', status: 404, ...now });
    await expect(app).not.toHaveFailed(feed, { error: 'TimeoutError' });
    await expect(app).not.toHaveFailed(feed, { status: 400 });
  });

  it('judge traffic and findings', async () => {
    const states: string[] = [];
    backend.on('exchange', ({ state }) => states.push(state));
    backend.stub(feed, { json });
    await app.launch({ extras: { bug: 'empty-body-parse-error' } });
    await tap('Cheer');
    const cheer = 'POST /posts/:id/cheers';
    await expect(backend).toHaveReceived({ route: cheer, params: { id: 1 } }, { times: 1, ...now });
    await expect(backend).not.toHaveReceived(cheer, { times: 2 });
    await expect(backend).toHaveReceivedInOrder([feed, cheer], now);
    await expect(app).toHaveDispatchedInOrder([feed, cheer], now);
    await expect(app).toHaveRefreshedToken({ times: 0, ...now });
    await expect(app).toHaveLogged(/no such line/, { times: 0, ...now });
    await expect(app).toHaveFinding('empty-body-parse-error', now);
    assert.ok(states.includes('done'));
  });

  it('judge the pools', async () => {
    backend.stub(feed, { json });
    await app.launch();
    await tap('Refresh');
    const { limitBytes, takes, peakBytes } = (await app.timeline()).pools[0]!;
    const { bytes } = takes.findLast(({ reused }) => reused)!;
    await expect(app).toHaveReusedBuffer(feed, now);
    await expect(app).toHaveReusedBuffers({ times: { atLeast: 1 }, bytes, limitBytes, ...now });
    await expect(app).not.toHaveReusedBuffers({ bytes: 1 });
    await expect(app).toHaveAllocatedBuffers({ times: 1, bytes, limitBytes, ...now });
    await expect(app).toHaveEvictedBuffers({ times: 0, bytes, limitBytes, ...now });
    await expect(app).toHavePeakPoolBytes(peakBytes, { limitBytes, ...now });
  });

  it('refuse an option that they do not know', async () => {
    await app.launch();
    // @ts-expect-error -- misspelt on purpose
    await assert.rejects(async () => expect(app).toHaveDelivered(feed, { tmes: 1 }), /tmes/);
  });
});

describe('the app', () => {
  it('is moved through its life', async () => {
    await app.launch({ deepLink: 'courtside://courts' });
    await app.rotate('LANDSCAPE');
    await app.background();
    await app.foreground();
    await app.goOffline();
    await app.goOnline();
    app.allow('unmatched', { host: 'api.example.test', route: feed });
    assert.deepEqual(await app.findings(), []);
    await app.kill();
    assert.equal(await mobile('queryAppState', { appId }), 1);
  });
});

describe('the mobile: commands', () => {
  it('work the screen', async () => {
    await app.launch({ deepLink: 'courtside://account' });
    const email = await $('~Email').getElement();
    const { elementId } = email;
    await mobile('replaceElementValue', { elementId, text: 'a' });
    await mobile('clickGesture', { elementId });
    await mobile('type', { text: 'b' });
    await mobile('pressKey', { keycode: 31, metastate: 1 });
    assert.match(await email.getText(), /^(?=.*a)(?=.*b)(?=.*C)...$/);
    const area = { left: 10, top: 300, width: 200, height: 300, direction: 'down', percent: 0.5 };
    assert.equal(typeof (await mobile('scrollGesture', area)), 'boolean');
    await mobile('swipeGesture', area);
    await mobile('longClickGesture', { x: 2, y: 300 });
    assert.equal(await mobile('isKeyboardShown'), false);
    assert.equal(await mobile('hideKeyboard'), false);
  });

  it('work the device', async () => {
    assert.equal(typeof (await mobile('deviceInfo')).apiVersion, 'string');
    assert.equal((await mobile('shell', { command: 'getprop', args: ['ro.build.version.sdk'] })).trim(), '35');
    await mobile('setConnectivity', { wifi: false, data: true, airplaneMode: false });
    assert.deepEqual(await mobile('getConnectivity', { services: ['wifi', 'data'] }), { wifi: false, data: true });
    await mobile('setConnectivity', { wifi: true });
    const permissions = 'android.permission.INTERNET';
    const grant = mobile('changePermissions', { permissions, appPackage: appId, action: 'grant' });
    await assert.rejects(grant, /INTERNET is not a runtime permission/);
    assert.ok((await mobile('getPermissions', { appPackage: appId, type: 'granted' })).includes(permissions));
    await mobile('broadcast', { action: 'dev.backcourt.NOTHING' });
    assert.match(await mobile('startService', { component: `${appId}/.Absent` }), /not found/i);
    await assert.rejects(mobile('installApp', { appPath: 'absent.apk' }), /absent\.apk/);
    assert.equal(await mobile('removeApp', { appId: 'dev.backcourt.absent' }), false);
    assert.equal(await mobile('isAppInstalled', { appId }), true);
  });

  it('work the app', async () => {
    await app.launch();
    assert.equal(await mobile('getCurrentPackage'), appId);
    const first = await mobile('getCurrentActivity');
    await mobile('deepLink', { url: 'courtside://account', package: appId });
    await expect($('~Email')).toExist();
    await mobile('startActivity', { component: `${appId}/${first}`, wait: true });
    await expect($('~Courts')).toExist();
    await mobile('backgroundApp', { seconds: -1 });
    assert.equal(await mobile('queryAppState', { appId }), 3);
    await mobile('activateApp', { appId });
    assert.equal(await mobile('queryAppState', { appId }), 4);
    await app.idle();
    await mobile('terminateApp', { appId });
    await mobile('clearApp', { appId });
    assert.equal(await mobile('queryAppState', { appId }), 1);
  });
});

// The requests are those of Appium Inspector 2026.7.1, which drives a session through the `webdriver` package too.
import assert from 'node:assert/strict';
import WebDriver from 'webdriver';
import { sample } from '../../../../common/paths.js';
import { appSession } from '../../../support/app-session.js';

describe('Appium Inspector, attached to a running session', function () {
  this.timeout(120_000);
  const app = appSession(async () => sample.apk, undefined, { fixtures: sample.fixtures });

  it('finds it, reads its screen, and makes the app call the mock', async () => {
    const { session } = app;
    await session.launch();
    const { address } = session.device;
    const get = async (path: string) =>
      ((await (await fetch(`http://${address.hostname}:${address.port}${path}`)).json()) as { value }).value;

    const [{ id, capabilities }] = await get('/appium/sessions');
    assert.equal(capabilities.platformName, 'Android');
    // For an id that was typed in.
    assert.equal((await get(`/session/${id}`)).platformName, 'Android');

    const client = WebDriver.attachToSession({
      ...address,
      sessionId: id,
      capabilities,
      logLevel: 'silent',
      isW3C: true,
      isMobile: true,
    });
    const [picture, window, source] = await Promise.all([
      client.takeScreenshot(),
      client.getWindowRect(),
      client.getPageSource(),
    ]);
    assert.equal(Buffer.from(picture, 'base64').readUInt32BE(16), window.width);
    assert.match(source, /content-desc="Refresh"/);
    assert.equal(typeof (await client.getSettings()), 'object');
    assert.equal(((await client.getTimeouts()) as { command?: number }).command, 0);
    assert.ok((await get('/status')).build.version);
    assert.equal(await client.executeScript('mobile:getCurrentPackage', []), 'dev.backcourt.sample');
    for (const list of ['commands', 'extensions']) assert.ok((await get(`/session/${id}/appium/${list}`)).rest, list);

    const [button] = Object.values(await client.findElement('accessibility id', 'Refresh'));
    assert.ok(await client.takeElementScreenshot(button));
    await session.advanceClock(86_400_000);
    await client.elementClick(button);
    await session.idle();
    assert.equal(session.server.journal.find('GET /feed').length, 2);
  });
});

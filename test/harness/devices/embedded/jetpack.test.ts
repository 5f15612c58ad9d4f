import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { startServer } from '../../../../server/index.js';
import { embeddedSession } from '../../../support/embedded-session.js';
import { testApp } from '../../../support/test-apps.js';

describe('an AndroidX app on the embedded device', () => {
  const session = embeddedSession(() => testApp('jetpack'));
  const { byText, hear, mobile } = session;
  let server: Awaited<ReturnType<typeof startServer>>;

  before(async () => {
    server = await startServer();
    server.stub('GET /courts', { json: Array.from({ length: 80 }, (_, index) => `Court ${index + 1}`) });
    server.stub('GET /weather', { text: 'Dry all day' });
  });
  after(() => server.stop());

  describe('with a pager', () => {
    beforeEach(async () => {
      const extras = [['s', 'base', `http://127.0.0.1:${server.port}`]];
      await mobile('startActivity', { component: `${session.appId}/.PagerActivity`, extras });
      await byText('Court 1').waitForExist();
    });

    it('scrolls a RecyclerView in a fragment, with code from several dex files', async () => {
      assert.ok(readFileSync(await testApp('jetpack')).includes('classes2.dex'));
      const list = `new UiScrollable(new UiSelector().resourceId("${session.appId}:id/courts"))`;
      await session.browser.$(`android=${list}.scrollTextIntoView("Court 70")`).click();
      await hear('opened Court 70');
    });

    it('swipes a pager to a page that OkHttp fills, and stays there after a rotation', async () => {
      const { elementId } = await session.browser.$('id=pager').getElement();
      await mobile('swipeGesture', { elementId, direction: 'left', percent: 0.7 });
      await byText('Dry all day').waitForExist();
      await session.browser.setOrientation('LANDSCAPE');
      await byText('Dry all day').waitForExist();
      assert.equal(await byText('Court 1').isExisting(), false);
    });

    it('opens AppCompat’s menu and dialog', async () => {
      await session.browser.$('~More options').click();
      await byText('About').click();
      assert.equal(await session.browser.$('id=android:id/message').getText(), 'Made for tests');
      await byText('CLOSE').click();
      assert.equal(await byText('Court 1').isExisting(), true);
    });
  });

  describe('with SDKs that start with it', () => {
    const start = (action: string) =>
      mobile('startActivity', {
        component: `${session.appId}/.SdkActivity`,
        extras: [['s', 'do', action]],
        stop: true,
      });

    it('gets Roboto for a downloadable font, by every route, and still finds no Play services', async () => {
      await start('fonts');
      await hear(
        'framework: 400 upright, draws true',
        'compat: 400 upright, draws true',
        'Play services: missing',
        'requested: 700 italic, draws true',
        'emoji: left to the system, which has a glyph: true',
      );
      assert.equal(await byText('Set in Lobster').isDisplayed(), true);
    });

    it('makes, sets up, shows and destroys a WebView', async () => {
      await start('configure');
      await hear(
        'default agent: Mozilla/5.0 (Linux; Android 15; Backcourt Build/',
        'package: com.android.webview',
        'listeners: false',
        'same agent: true',
        'settings: Ads/1 true',
        'WebView already initialized',
        'destroyed after about:blank',
      );
      assert.deepEqual(await session.browser.$('android.webkit.WebView').getSize(), { width: 720, height: 100 });
    });

    it('keeps cookies by domain, path, scheme and age, for as long as the app’s data', async () => {
      await start('set-cookies');
      await hear('foreign accepted: false');
      await start('cookies');
      await hear(
        'https://id.example.test/auth/token gets auth=3; host=1; site=a,b=.',
        'http://id.example.test/auth gets host=1; site=a,b=.',
        'https://id.example.test/authors gets host=1; site=a,b=.',
        'www.example.test gets site=a,b=.',
        'https://notexample.test gets null.',
        'https://www.bare.test/ gets bare=5.',
      );
      await start('suffix');
      await hear('www.example.test gets null.');
      await start('sign-out');
      await hear('origins: {}', 'left: site=a,b=', 'any left: false');
      await start('set-cookies');
      await hear('foreign accepted');
      await mobile('clearApp', { appId: session.appId });
      await start('cookies');
      await hear('www.example.test gets null.');
    });

    it('is refused a page or a script by name', async () => {
      await start('load');
      await hear(
        'Report  : The embedded device cannot run a WebView that loads https://id.example.test/login. Use an emulator',
        'Report  : The embedded device cannot run a WebView that loads https://id.example.test/post.',
        'Report  : The embedded device cannot run a WebView that loads a page from text.',
        'Report  : The embedded device cannot run JavaScript in a WebView.',
      );
    });
  });
});

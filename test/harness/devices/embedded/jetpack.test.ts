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
  beforeEach(async () => {
    const extras = [['s', 'base', `http://127.0.0.1:${server.port}`]];
    await mobile('startActivity', { component: `${session.appId}/.PagerActivity`, extras });
    await byText('Court 1').waitForExist();
  });
  after(() => server.stop());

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

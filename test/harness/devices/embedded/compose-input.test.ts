import assert from 'node:assert/strict';
import { attach, Key } from 'webdriverio';
import { appSession } from '../../../support/app-session.js';
import { testApp } from '../../../support/test-apps.js';

describe('input to Compose on the embedded device', () => {
  const app = appSession(() => testApp('current'));
  let browser: WebdriverIO.Browser;
  const mobile = (command: string, args = {}) => browser.executeScript(`mobile: ${command}`, [args]);
  const tagged = (tag: string) => browser.$(`android=new UiSelector().resourceId("${tag}")`);

  before(async () => {
    const { sessionId, capabilities, options } = app.session.driver as WebdriverIO.Browser;
    const { protocol, hostname, port, path } = options;
    const connection = { protocol, hostname, port, path, logLevel: 'silent' } as const;
    browser = await attach({ sessionId, capabilities, ...connection, options: connection });
  });

  beforeEach(async () => {
    const { server } = app.session;
    server.stub('GET /courts', { json: Array.from({ length: 60 }, (_, id) => ({ id, name: `Court ${id}` })) });
    server.stub('GET /me', { status: 401 });
    await app.session.launch();
  });

  it('types keys, pastes, copies and performs an editor action in a text field', async () => {
    await app.tap('account');
    await tagged('email').click();
    await browser.keys(['Ax', Key.Backspace, '@', Key.ArrowLeft]);
    await mobile('type', { text: 'ñn' });
    await browser.setClipboard(btoa('.test'), 'plaintext');
    await browser.keys([Key.End]);
    await browser.keys([Key.Control, 'v']);
    assert.equal(await tagged('email').getText(), 'Añn@.test');
    await browser.keys([Key.Control, 'a']);
    await browser.keys([Key.Control, 'c']);
    assert.equal(Buffer.from(await browser.getClipboard(), 'base64').toString(), 'Añn@.test');

    const active = async () => browser.$(await browser.getActiveElement());
    assert.equal(await (await active()).getAttribute('resource-id'), 'email');
    await mobile('performEditorAction', { action: 'next' });
    assert.equal(await (await active()).getAttribute('password'), 'true');
  });

  it('lets the app draw what a key or a tap did before it sends the next', async () => {
    const centreOf = async (tag: string) => {
      const { x, y, width, height } = await browser.getElementRect(await tagged(tag).elementId);
      return { x: Math.round(x + width / 2), y: Math.round(y + height / 2), duration: 0 };
    };
    const account = await centreOf('account');
    await app.tap('account');
    const email = await centreOf('email');
    await browser.back();
    const finger = browser.action('pointer', { parameters: { pointerType: 'touch' } });
    await finger.move(account).down().up().move(email).down().up().perform();
    assert.equal(await tagged('email').getAttribute('focused'), 'true');

    // An arrow moves within the text of the last frame, and hands that text back to the app.
    await browser.keys([...'abcdefgh'].flatMap((letter) => [letter, Key.ArrowLeft]));
    assert.equal(await tagged('email').getText(), 'hgfedcba');
  });

  it('selects a word by a long press', async () => {
    await app.tap('account');
    await tagged('email').setValue('first second');
    await mobile('longClickGesture', { element: await tagged('email').getElement(), x: 60, y: 70 });
    await mobile('type', { text: 'only' });
    assert.equal(await tagged('email').getText(), 'only second');
  });

  it('returns from a swipe only once a lazy list has come to rest', async () => {
    const list = await tagged('courts').getElement();
    await mobile('swipeGesture', { element: list, direction: 'up', percent: 0.3, speed: 5000 });
    const atReturn = await browser.getPageSource();
    assert.doesNotMatch(atReturn, /court_(0|59)"/);
    await app.session.idle();
    assert.ok(atReturn === (await browser.getPageSource()), 'The list moved on after the swipe had returned.');
  });

  it('flings, swipes and scrolls a lazy list', async () => {
    const list = await tagged('courts').getElement();
    assert.equal(await mobile('scrollGesture', { element: list, direction: 'down', percent: 0.5 }), true);
    assert.equal(await tagged('court_0').isExisting(), false);
    assert.equal(await mobile('flingGesture', { element: list, direction: 'down' }), false);
    assert.equal(await tagged('court_59').isExisting(), true);
    await browser.swipe({ scrollableElement: list, direction: 'down', percent: 0.5, duration: 300 });
    assert.equal(await tagged('court_59').isExisting(), false);
    await mobile('scroll', { strategy: '-android uiautomator', selector: 'new UiSelector().text("Court 1")' });
    assert.equal(await tagged('court_1').isExisting(), true);
  });
});

import assert from 'node:assert/strict';
import { Key } from 'webdriverio';
import { embeddedSession } from '../../../support/embedded-session.js';
import { testApp } from '../../../support/test-apps.js';

describe('input on the embedded device', () => {
  const session = embeddedSession(() => testApp('platform'));
  const { hear, mobile } = session;
  const find = (name: string) => session.browser.$(`~${name}`);
  const open = () => mobile('startActivity', { component: `${session.appId}/.InputActivity`, stop: true });
  const encode = (text: string) => Buffer.from(text).toString('base64');
  beforeEach(open);

  it('types every character of a US keyboard as keys, and refuses another before it types any', async () => {
    const ascii = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
    await find('Query').click();
    await session.browser.keys(ascii);
    await assert.rejects(session.browser.keys('a☃'), /No key of a US keyboard types "☃"/);
    assert.equal(await find('Query').getText(), ascii);
  });

  it('edits with named keys and modifiers, submits with Enter and moves on with Tab', async () => {
    const { browser } = session;
    await find('Query').click();
    await browser.keys(['cot', Key.ArrowLeft, 'urx', Key.Backspace]);
    await browser.keys([Key.Shift, 's']);
    await browser.keys('Enter');
    await hear('enter on [courSt]');
    await browser.keys(Key.Tab);
    assert.equal(await browser.$(await browser.getActiveElement()).getAttribute('content-desc'), 'Notes');
    await browser.keys([Key.Shift, Key.F1]);
    await browser.longPressKeyCode(131);
    await hear('F1 shift=true long=false', 'F1 shift=false long=true');
  });

  it('sets a value as UiAutomator2 does: a newline is text, \\n also presses Enter, and a slider takes a number', async () => {
    await find('Notes').setValue('one\n');
    assert.equal(await find('Notes').getText(), 'one\n');
    await find('Query').setValue('court 3\\n');
    await hear('enter on [court 3\\n]');
    await find('Volume').addValue(140);
    assert.equal(await find('Volume').getText(), '100.0');
    await assert.rejects(find('Volume').addValue('loud'), /takes a number, not "loud"/);
  });

  it('types at the cursor and performs editor actions, as an input method', async () => {
    await assert.rejects(mobile('performEditorAction', { action: 'search' }), /No text field has the focus/);
    await find('Query').click();
    await session.browser.keys(['[]', Key.ArrowLeft]);
    assert.equal(await mobile('type', { text: 'naïve ☃' }), true);
    await mobile('performEditorAction', { action: 'Search' });
    await mobile('performEditorAction', { action: 6 });
    await hear('action 3 on [[naïve ☃]]', 'action 6 on');
    await assert.rejects(mobile('performEditorAction', { action: 'serach' }), /"serach" is unknown.*search/);
  });

  it('selects a word by a long press', async () => {
    await find('Notes').setValue('first second');
    await mobile('longClickGesture', { element: await find('Notes').getElement(), x: 30, y: 40 });
    await mobile('type', { text: 'only' });
    assert.equal(await find('Notes').getText(), 'only second');
  });

  it('shares a clipboard with the app, which outlives it and is closed to it without the focus', async () => {
    const { browser } = session;
    await browser.setClipboard(encode('café'), 'plaintext');
    await hear('clip café');
    await open();
    await hear('clip before the focus: false');
    await find('Query').click();
    await browser.keys([Key.Control, 'v']);
    await browser.keys('!');
    await browser.keys([Key.Control, 'a']);
    await browser.keys([Key.Control, 'c']);
    assert.equal(await browser.getClipboard('plaintext'), encode('café!'));
    assert.equal(await find('Query').getText(), 'café!');
  });

  it('reads and answers an alert', async () => {
    const { browser } = session;
    await assert.rejects(browser.getAlertText(), { name: 'no such alert' });
    await find('Ask').click();
    assert.equal(await browser.getAlertText(), 'Book it?\nCourt 3 at nine');
    await assert.rejects(
      mobile('acceptAlert', { buttonLabel: 'Maybe' }),
      /no button "Maybe". It has: \[BOOK, SKIP, LATER]/,
    );
    await browser.acceptAlert();
    await find('Ask').click();
    await browser.dismissAlert();
    await find('Ask').click();
    await mobile('dismissAlert', { buttonLabel: 'LATER' });
    await hear('answer: book', 'answer: skip', 'answer: later');
  });

  it('taps, holds, drags and swipes so that Android’s detectors agree', async () => {
    const pad = await find('Pad').getElement();
    const { elementId } = pad;
    await mobile('doubleClickGesture', { elementId });
    await hear('pad: double tap');
    await mobile('dragGesture', { startX: 100, startY: 900, endX: 600, endY: 1500 });
    await hear('pad: long press', 'pad: lifted at 600, 1500');
    await mobile('swipeGesture', { elementId, direction: 'left', percent: 0.8, speed: 3000 });
    await hear('pad: fling at -3k, 0k');
    await assert.rejects(mobile('swipeGesture', { elementId, direction: 'left', percent: 80 }), /from 0 to 1,/);
    await pad.longPress({ duration: 700 });
    await hear('pad: long press');
    await session.browser.tap({ x: 50, y: 1550 });
    await hear('pad: tap', 'pad: lifted at 50, 1550');
    await session.browser.swipe({ from: { x: 360, y: 1500 }, to: { x: 360, y: 1100 }, duration: 200 });
    await hear('pad: fling at 0k, -2k');
    await pad.dragAndDrop(await find('Ask').getElement());
    const { x, y, width, height } = await session.browser.getElementRect((await find('Ask').getElement()).elementId);
    await hear(`pad: lifted at ${x + width / 2}, ${Math.round(y + height / 2)}`);
  });

  it('starts a new touch when an earlier command, in a process that has gone, left a finger down', async () => {
    const finger = () => session.browser.action('pointer', { parameters: { pointerType: 'touch' } });
    await finger().move({ x: 100, y: 1200 }).down().perform(true);
    await open();
    await finger().move({ x: 200, y: 1300 }).down().up().perform();
    await hear('Start proc', 'Start proc', 'pad: tap', 'pad: lifted at 200, 1300');
  });

  it('pinches, by gesture and with several pointers', async () => {
    await find('Pad').zoom({ scale: 0.7, duration: 500 });
    await hear('pad: 2 fingers, larger');
    await find('Pad').pinch({ scale: 0.7, duration: 500 });
    await hear('pad: 2 fingers, smaller');
    const finger = (x: number, y: number) =>
      session.browser
        .action('pointer', { parameters: { pointerType: 'touch' } })
        .move({ x: 360, y: 1150, duration: 0 })
        .down()
        .move({ x, y, duration: 200 })
        .up();
    await session.browser.actions([finger(20, 1550), finger(700, 1550), finger(360, 700)]);
    await hear('pad: 3 fingers, larger');
  });
});

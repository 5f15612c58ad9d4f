import assert from 'node:assert/strict';
import { told } from '../../support/story.js';
import { socket } from '../trace/stream-story.js';
import { useReport } from './opened.js';
import { polled, refreshed } from './stories.js';

const error = { message: 'It broke.' };

describe("the report's timeline, in Chromium", () => {
  const { browser, pane, heading, open } = useReport();
  const press = (name) => pane().getByRole('button', { name }).click();
  const texts = async (selector) =>
    (await pane().locator(selector).allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());
  const frame = () => browser.page.evaluate('new Promise(requestAnimationFrame)');

  it("reads from top to bottom, with every time on the test's clock", async () => {
    const findings = [{ rule: 'refresh-storm', message: 'Twice.', harm: '', fix: '', requests: [2] }];
    await open([{ title: 'refresh', recording: refreshed, findings }]);
    await press('request 2 at 0:02.011');
    await pane().locator('.event').getByText('0:02.012').waitFor();
    assert.deepEqual(await texts('.lanes .lane:not(.pool)'), [
      '0:00.001 launch',
      '0:02.005 1 GET /me 401 401',
      '0:02.011 2 POST /token 200 200',
      '0:02.017 1 GET /me attempt 2, retry on auth 200 200',
    ]);
    await pane().getByText('on loan, at most 1 KiB, at 0:02.013').waitFor();

    await open([{ title: 'live', recording: told((story) => socket(story.pass(61_000), '/live', { heard: ['hi'] })) }]);
    await pane().getByText('1 message').click();
    assert.match(await pane().getByRole('listitem').first().innerText(), /^1:01\.\d{3}/);
  });

  it('zooms by buttons, keys, the wheel and a drag, with ticks that follow and a way back', async () => {
    await open([{ title: 'refresh', recording: refreshed }]);
    const { keyboard, mouse } = browser.page;
    const bar = pane().locator('.span.by-app').nth(1);
    const whole = await bar.boundingBox();
    const ticks = await texts('.ticks span');
    const ofToken = pane().locator('[title^="App: attempt 1, 200"]');
    const [x, y] = [whole.x + whole.width / 2, whole.y + 3];
    const zooms = {
      button: () => press('Zoom in'),
      key: () => keyboard.press('+'),
      async wheel() {
        await mouse.move(x, y);
        await keyboard.down('Control');
        await mouse.wheel(0, -100);
        await keyboard.up('Control');
      },
      async drag() {
        await mouse.move(whole.x - 5, y);
        await mouse.down();
        await mouse.move(whole.x + whole.width + 5, y, { steps: 3 });
        await mouse.up();
      },
    };
    const all = (isOff) => pane().getByRole('button', { name: 'Show all', disabled: isOff }).waitFor();
    for (const [name, zoom] of Object.entries(zooms)) {
      await zoom();
      await all(false);
      assert.ok((await ofToken.boundingBox()).width > 1.9 * whole.width, name);
      assert.notDeepEqual(await texts('.ticks span'), ticks, name);
      assert.doesNotMatch(await pane().locator('.pool svg').getAttribute('viewBox'), /^0 0 100 /);
      await (name === 'key' ? keyboard.press('0') : press('Show all'));
      await all(true);
      assert.deepEqual([await texts('.ticks span'), await ofToken.boundingBox()], [ticks, whole]);
    }
    assert.equal(await pane().locator('.call[open]').count(), 0);

    await press('Zoom in');
    const before = await ofToken.boundingBox();
    await keyboard.press(']');
    await frame();
    assert.ok((await ofToken.boundingBox()).x < before.x);
  });

  it('folds an hour of polls around the one that differs, and leads into a fold', async () => {
    const findings = [
      {
        rule: 'retry-burst',
        message: 'Soon.',
        harm: '',
        fix: '',
        requests: Array.from({ length: 30 }, (_, n) => 100 - n),
      },
    ];
    await open([{ title: 'polls', recording: polled, findings }]);
    await heading('polls');
    assert.deepEqual(await texts('.call .number'), ['1', '59', '60', '61', '70', '71', '100', '101', '120']);
    for (const tick of await texts('.ticks span')) assert.match(tick, /^\d+:[03]0$/);
    await press('request 95 at');
    await pane().locator('.call[open] .number').getByText('95').waitFor();
    await press('Show 57 repeated rows');
    assert.equal(await pane().locator('.call').count(), 67);
  });

  it('outlines the view that is pointed at, and ties each screen to its step', async () => {
    const picture = async (height) =>
      (await browser.page.screenshot({ clip: { x: 0, y: 0, width: 400, height } })).toString('base64');
    const [screenshot, first] = [await picture(800), await picture(700)];
    const view = (className, depth, [left, top, right, bottom], rest = {}) => ({
      className,
      depth,
      bounds: { left, top, right, bottom },
      ...rest,
    });
    const views = [
      view('android.widget.FrameLayout', 0, [0, 0, 400, 800]),
      view('android.widget.Button', 1, [100, 400, 300, 600], { id: 'pay', text: '<b>Pay', selector: 'id=pay' }),
    ];
    const recording = told((story) => story.step('launch').step('clock').step('tap'));
    const stepScreens = [
      { at: recording.steps[0].at, screenshot: first },
      { at: recording.steps[2].at, screenshot },
    ];
    await open([{ title: 'pays', recording, error, screenshot, views, stepScreens }]);

    await pane().getByRole('option', { name: 'Button pay "<b>Pay"' }).hover();
    await pane().getByRole('status').getByText('id=pay').waitFor();
    const image = pane().getByAltText('The views on the screen');
    const [screen, outline] = [await image.boundingBox(), await pane().locator('.outlined i').boundingBox()];
    const scaled = [outline.x - screen.x, outline.y - screen.y, outline.width, outline.height];
    assert.deepEqual(
      scaled.map((px) => Math.round((40 * px) / screen.width)),
      [10, 40, 20, 20],
    );
    await image.hover({ position: { x: 5, y: 5 } });
    await pane().getByRole('option', { name: 'FrameLayout', selected: true }).waitFor();
    await pane().getByRole('listbox').press('ArrowDown');
    await pane().getByRole('status').getByText('id=pay').waitFor();

    assert.deepEqual(await texts('.shot'), ['0:00.001 screen launch', '0:00.003 screen tap']);
    await pane().locator('.frames').getByText('launch').click();
    assert.ok((await pane().getByAltText('The screen after launch').getAttribute('src')).endsWith(first));
    assert.equal(await pane().getByText('Not captured').count(), 0);
  });

  it('says so when a failure has no views or screens, and why if that is known', async () => {
    await open([{ title: 'bare', recording: refreshed, error, notCaptured: { stepScreens: 'It costs too much.' } }]);
    await heading('The views at the end');
    assert.deepEqual(await texts('h3 + p'), ['It costs too much.', 'Not captured.']);
  });
});

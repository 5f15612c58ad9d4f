// How long a click in the page of `backcourt open` takes to show, against a tap and a screenshot through Appium.
/* global document, MutationObserver, OffscreenCanvas, requestAnimationFrame */
import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { setTimeout as pass } from 'node:timers/promises';
import { sample } from '../../dist/common/paths.js';
import { elementKey } from '../../dist/harness/devices/driver.js';
import { openPage } from '../../dist/harness/open/host.js';
import { launchChromium } from '../../test/support/chromium.ts';
import { courts, testApp } from './in-process.js';
import { median, timed } from './measure.js';
import { withAppium } from './through-appium.js';

const rounds = 5;
const clicks = 9;
/** After a person's pause, the clicks of a turn are spread over one period of the page's looks at the screen. */
const pauseMs = (click) => 700 + (250 * click) / clicks;

/** In each app, a view that opens a screen with another title. */
export const clickables = {
  'the sample app': { apk: () => sample.apk, fixtures: () => [sample.fixtures], view: '//*[@content-desc="Lab"]' },
  'the Compose app': {
    apk: () => testApp('current'),
    fixtures: () => [courts()],
    view: '//*[@resource-id="settings"]',
  },
};

const elementOf = async (driver, view) => (await driver.findElement('xpath', view))[elementKey];

async function tapsMs(session, view) {
  const { driver } = session;
  const times = [];
  await session.launch();
  for (let click = 0; click < clicks; click++) {
    const element = await elementOf(driver, view);
    // The device would otherwise give its last PNG again, which the page, having shown this screen since, cannot get.
    await driver.takeScreenshot();
    await pass(pauseMs(click));
    times.push(await timed(() => driver.elementClick(element).then(() => driver.takeScreenshot())));
    assert.deepEqual(await driver.findElements('xpath', view), []);
    await driver.back();
    await session.idle();
  }
  return times;
}

/** Runs in the page. A picture in which only a scroll bar or a pressed button has changed does not count. */
function watchForNewTitle(image) {
  const titleOf = () => {
    const context = new OffscreenCanvas(360, 110).getContext('2d');
    context.drawImage(image, 0, 0);
    return context.getImageData(0, 0, 360, 110).data;
  };
  const before = titleOf();
  let clickedAt;
  document.addEventListener('pointerup', (event) => (clickedAt = event.timeStamp), { once: true, capture: true });
  const ms = new Promise((resolve) => {
    const observer = new MutationObserver(async () => {
      await image.decode();
      await new Promise(requestAnimationFrame);
      const shownAt = performance.now();
      if (titleOf().every((byte, index) => byte === before[index])) return;
      observer.disconnect();
      resolve(shownAt - clickedAt);
    });
    observer.observe(image, { attributeFilter: ['src'] });
    setTimeout(resolve, 30_000, NaN);
  });
  return { ms };
}

async function clicksMs(session, view, browser) {
  const { driver } = session;
  // The page's address and its unsaved steps would get among the results.
  const quiet = ['log', 'error'].map((name) => mock.method(console, name, () => {}));
  const [open, page] = [await openPage(session, { browser: false }), await browser.newPage()];
  try {
    await page.goto(open.url);
    const image = page.getByRole('application').locator('img');
    const times = [];
    for (let click = 0; click < clicks; click++) {
      while ((await driver.findElements('xpath', view)).length === 0) await pass(100);
      await session.idle();
      const { x, y, width, height } = await driver.getElementRect(await elementOf(driver, view));
      const box = await image.boundingBox();
      const scale = box.width / (await image.evaluate(({ naturalWidth }) => naturalWidth));
      await page.mouse.move(box.x + (x + width / 2) * scale, box.y + (y + height / 2) * scale);
      await pass(pauseMs(click));
      const watch = await image.evaluateHandle(watchForNewTitle);
      await page.mouse.down();
      await page.mouse.up();
      times.push(await watch.evaluate(({ ms }) => ms));
      assert.ok(times.at(-1) > 0, 'The page did not show the new screen after the click.');
      await page.getByRole('button', { name: 'Back', exact: true }).click();
    }
    return times;
  } finally {
    await page.close();
    await open.close();
    quiet.forEach((method) => method.mock.restore());
  }
}

export async function clickRatio({ apk, fixtures, view }) {
  const browser = await launchChromium();
  return withAppium(await apk(), { fixtures: fixtures() }, async (session) => {
    const turns = { tap: tapsMs, click: clicksMs };
    const times = { tap: [], click: [] };
    // The first round warms the JVM, and is not counted. The order swaps, so a drift favours neither.
    for (let round = 0; round <= rounds; round++) {
      for (const name of round % 2 === 0 ? ['tap', 'click'] : ['click', 'tap']) {
        await session.reset();
        const measured = await turns[name](session, view, browser);
        if (round > 0) times[name].push(measured);
      }
    }
    const ratios = times.click.map((each, round) => median(each) / median(times.tap[round]));
    const summary = (name) => {
      const all = times[name].flat();
      return `${Math.round(median(all))} ms (at most ${Math.round(Math.max(...all))})`;
    };
    const range = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
    return {
      ratio: median(ratios),
      figure: `${summary('click')} against ${summary('tap')}; the rounds' ratios were ${range}`,
    };
  }).finally(() => browser.close());
}

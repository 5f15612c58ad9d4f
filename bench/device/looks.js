// The soak's part for a screen that is watched, as by the page of `backcourt open`.
import assert from 'node:assert/strict';
import { sample } from '../../dist/common/paths.js';
import { family, roles } from '../../test/support/processes.ts';
import { courts, kibibyte, testApp, withSession } from './in-process.js';

const look = async (driver) => [await driver.getScreenshot(), await driver.getPageSource()];

async function leavesNoTrace(session, device, driver) {
  await session.launch();
  const { ELEMENT } = await driver.findElement('xpath', '//*[@clickable="true"]');
  const after = async (count) => {
    for (let round = 0; round < count; round++) {
      // After a view's picture, the device has to encode the screen anew.
      if (round % 10 === 0) await driver.getElementScreenshot(ELEMENT);
      await look(driver);
    }
    await session.idle();
    const { heapBytes, threads } = await device.usage();
    const { rssBytes } = family(process.pid).find(({ command }) => roles.jvm.test(command));
    const app = { screen: await look(driver), events: session.timeline().events.length };
    return { usage: { heapBytes, rssBytes, threads }, app };
  };
  const [early, late] = [await after(500), await after(1500)];
  console.table({ 'after 500': early.usage, 'after 2,000': late.usage });
  assert.deepEqual(late.app, early.app);
  assert.ok(late.usage.threads <= early.usage.threads + 2, 'threads grew');
  for (const name of ['heapBytes', 'rssBytes']) assert.ok(late.usage[name] <= early.usage[name] * 1.05, `${name} grew`);
}

async function leavesTimeAlone(session, device, driver) {
  let [isWatched, count] = [true, 0];
  const watching = (async () => {
    for (; isWatched; count++) await look(driver);
  })();
  try {
    session.server.stub('GET /mark', { status: 204 });
    session.server.stub('GET /late', kibibyte);
    await session.launch({ extras: { mode: 'volley/poll', ms: '30000' } });
    await session.runFor(3_615_000);
    await session.idle();
  } finally {
    isWatched = false;
    await watching;
  }
  const polls = session
    .timeline()
    .requests.filter(({ url, outcome }) => url.endsWith('/late') && outcome === 'delivered');
  console.log(`${polls.length} polls in an hour of app time, during ${count} looks`);
  assert.equal(polls.length, 121);
}

export async function looks() {
  await withSession(await testApp('late-work'), {}, leavesTimeAlone);
  await withSession(sample.apk, { fixtures: [sample.fixtures] }, leavesNoTrace);
  await withSession(await testApp('current'), { fixtures: [courts()] }, leavesNoTrace);
}

// npm run soak -- [restarts] [requests] [looks] [kills]. It exits with 1 if a check fails. docs/performance.md says what each asks.
import assert from 'node:assert/strict';
import { setTimeout as pass } from 'node:timers/promises';
import { buildToRun } from '../../scripts/lib/build.js';
import { family, roles, survivors } from '../../test/support/processes.ts';

await buildToRun();
// These import what has just been built.
const { sample } = await import('../../dist/common/paths.js');
const { Random } = await import('../../dist/server/model/random.js');
const commands = await import('./commands.js');
const { kibibyte, testApp, withSession } = await import('./in-process.js');
const { looks } = await import('./looks.js');
const { timed } = await import('./measure.js');

function restarts() {
  return withSession(sample.apk, { fixtures: [sample.fixtures] }, async (session, device) => {
    const usageAfter = async (count) => {
      for (let round = 0; round < count; round++) await session.reset().then(() => session.launch());
      await session.reset();
      // The device's log is a ring of 8 MB, which takes about a thousand restarts to fill.
      await device.clearLogcat();
      return { ...(await device.usage()), harnessHandles: process.getActiveResourcesInfo().length };
    };
    // The first restarts load the framework's own classes and fill its caches.
    const [early, late] = [await usageAfter(100), await usageAfter(1000)];
    console.table({ 'after 100': early, 'after 1,100': late });
    for (const name of ['threads', 'openFiles', 'harnessHandles'])
      assert.ok(late[name] <= early[name] + 2, `${name} grew`);
    for (const name of ['heapBytes', 'classes', 'classBytes'])
      assert.ok(late[name] <= early[name] * 1.05, `${name} grew`);
  });
}

async function requests() {
  await withSession(await testApp('load'), {}, async (session) => {
    const costOf = (count) =>
      timed(async () => {
        await session.reset();
        session.server.stub('GET /load', kibibyte);
        await session.launch({ extras: { url: 'https://api.example.test/load', count } });
        const whole = session
          .timeline()
          .requests.filter(({ outcome, arrivals }) => outcome === 'delivered' && arrivals.length === 1);
        assert.equal(whole.length, count);
      });
    await costOf(1000);
    const [thousand, tenThousand] = [await costOf(1000), await costOf(10_000)];
    console.log(
      `1,000 requests: ${Math.round(thousand)} ms; 10,000: ${Math.round(tenThousand)} ms, ${(tenThousand / thousand).toFixed(1)} times`,
    );
    assert.ok(tenThousand <= 12 * thousand, 'the cost grows too fast');
  });
}

const clearFailure = { jvm: /JVM has died|did not boot/, appium: /Appium/, worker: /SIGKILL/, cli: /(?:)/ };

async function kills() {
  const seed = Number(process.env.SEED ?? 1);
  const random = new Random(seed);
  const wholeMs = await timed(() => commands.test(2).succeeds());
  for (const role of Object.keys(roles).flatMap((name) => [name, name, name])) {
    const run = commands.test(2);
    const afterMs = Math.round(random.next() * wholeMs * 0.8);
    await pass(afterMs);
    let started, victim;
    while (
      run.child.exitCode === null &&
      !(victim = (started = family(run.child.pid)).find(({ command }) => roles[role].test(command)))
    )
      await pass(20);
    if (victim) process.kill(victim.pid, 'SIGKILL');
    const code = await Promise.race([run.ended, pass(wholeMs * 2 + 30_000, 'a hang', { ref: false })]);
    console.log(`${role} killed after ${afterMs} ms (seed ${seed}): ended with ${code}`);
    assert.notEqual(code, 'a hang', run.output());
    // A JVM that is killed while no test uses it is replaced, and the run passes.
    if (code !== 0) assert.match(run.output(), clearFailure[role]);
    assert.deepEqual(await survivors(started), []);
  }
  await commands.test(1).succeeds();
}

const checks = { restarts, requests, looks, kills };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(checks)) {
  console.log(`== ${name}`);
  await checks[name]().catch((error) => {
    console.error(error);
    process.exitCode = 1;
  });
}

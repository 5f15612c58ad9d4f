// npm run soak -- [restarts] [compose] [requests] [looks] [kills] [flakes] [--rounds N] [--runs N]. It exits with 1 if a check
// fails. --rounds is for the first two parts, and --runs for the last. docs/performance.md says what each part asks.
import assert from 'node:assert/strict';
import { setTimeout as pass } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { buildToRun } from '../../scripts/lib/build.js';
import { family, roles, survivors } from '../../test/support/processes.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string' }, runs: { type: 'string' } },
});
const counts = {};
for (const [name, text] of Object.entries(values)) {
  assert.match(text, /^[1-9]\d*$/, `--${name} takes a whole number from 1, not ${text}.`);
  counts[name] = Number(text);
}

await buildToRun();
// These import what has just been built.
const { Random } = await import('../../dist/server/model/random.js');
const commands = await import('./commands.js');
const { flakes } = await import('./flakes.js');
const { kibibyte, testApp, withSession } = await import('./in-process.js');
const { compose, restarts } = await import('./leaks.js');
const { looks } = await import('./looks.js');
const { timed } = await import('./measure.js');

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

/** A run can be over before the moment that was drawn. That is no trial, so another is begun. */
async function runWithKill(role, drawMs) {
  for (;;) {
    const [run, afterMs] = [commands.test(2), drawMs()];
    for (await pass(afterMs); run.child.exitCode === null; await pass(20)) {
      const started = family(run.child.pid);
      const victim = started.find(({ command }) => roles[role].test(command));
      if (!victim) continue;
      process.kill(victim.pid, 'SIGKILL');
      return { run, afterMs, started };
    }
    await run.succeeds();
  }
}

async function kills() {
  const seed = Number(process.env.SEED ?? 1);
  const random = new Random(seed);
  const wholeMs = await timed(() => commands.test(2).succeeds());
  for (const role of Object.keys(roles).flatMap((name) => [name, name, name])) {
    const { run, afterMs, started } = await runWithKill(role, () => Math.round(random.next() * wholeMs * 0.8));
    const code = await Promise.race([run.ended, pass(wholeMs * 2 + 30_000, 'a hang', { ref: false })]);
    console.log(`${role} killed after ${afterMs} ms (seed ${seed}): ended with ${code}`);
    assert.notEqual(code, 'a hang', run.output());
    // A JVM or a spare worker that is killed while no test uses it is replaced, and the run passes.
    if (code !== 0) assert.match(run.output(), clearFailure[role]);
    assert.deepEqual(await survivors(started), []);
  }
  await commands.test(1).succeeds();
}

const checks = { restarts, compose, requests, looks, kills, flakes };
const names = Object.keys(checks);
for (const name of positionals)
  assert.ok(names.includes(name), `There is no part ${name}. Choose from ${names.join(', ')}.`);
for (const name of positionals.length > 0 ? positionals : names) {
  console.log(`== ${name}`);
  await checks[name](counts).catch((error) => {
    console.error(error);
    process.exitCode = 1;
  });
}

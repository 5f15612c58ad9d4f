import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import fc from 'fast-check';
import { shellWord } from '../../../harness/devices/driver.js';
import { Probes } from '../../../harness/session/probes.js';

describe("the harness's end of the control line", () => {
  let probes, port, logcat, broken;

  beforeEach(async () => {
    logcat = [];
    broken = [];
    probes = new Probes({ getLogs: async () => logcat.splice(0).map((message) => ({ message })) }, () => ({}));
    probes.on('broken', ({ message }) => broken.push(message));
    port = await probes.listen();
  });
  afterEach(() => probes.close());

  /** A probe that has logged `last` events, and still holds those from `keptFrom` on. */
  async function probe({ last, keptFrom = 1, v = 1, lagMs = 0 }) {
    const socket = connect(port, '127.0.0.1');
    const lines = createInterface({ input: socket });
    socket.write(`{"v":${v},"type":"hello"}\n`);
    const [settings] = await Promise.race([once(lines, 'line'), once(socket, 'close').then(() => ['{}'])]);
    const { run } = JSON.parse(settings);
    const event = (seq, inRun = run) => ({
      v: 1,
      run: inRun,
      seq,
      at: seq,
      type: 'log',
      message: `${seq}`,
      thread: 'main',
    });
    const resends = [];
    lines.on('line', (line) => {
      const { id, command, from } = JSON.parse(line);
      if (command === 'resend') resends.push(from);
      const kept = Array.from({ length: last }, (_, index) => event(index + 1)).slice(Math.max(from, keptFrom) - 1);
      socket.write(
        `${JSON.stringify({ id, result: command === 'resend' ? kept : { last, askedAt: Date.now() - lagMs } })}\n`,
      );
    });
    const line = (...args) => `12-25 10:00:00.000  1  1 I backcourt: ${JSON.stringify(event(...args))}`;
    return { socket, resends, line, event };
  }
  const numbers = () => probes.events().map(({ seq }) => seq);

  it('takes events from logcat, whatever their order, and ignores repeats and other runs', async () => {
    const { line, resends } = await probe({ last: 3 });
    logcat.push(line(4, 'earlier'), line(2), line(1), line(1), 'some other line', line(3));
    await probes.barrier([]);
    assert.deepEqual([numbers(), resends, probes.log], [[1, 2, 3], [], ['some other line']]);
  });

  it("moves events onto the harness's clock when the probe's runs behind", async () => {
    await probe({ last: 1, lagMs: 3_600_000 });
    await probes.barrier([]);
    assert.equal(Math.round(probes.events()[0].at / 60_000), 60);
  });

  it('asks again from the first line that was lost or cut', async () => {
    const { line, resends } = await probe({ last: 4 });
    logcat.push(line(1), line(2).slice(0, 60), line(4));
    await probes.barrier([]);
    assert.deepEqual([numbers(), resends, broken], [[1, 2, 3, 4], [2], []]);
  });

  it('says so when an event is gone for good', async () => {
    const { line } = await probe({ last: 4, keptFrom: 3 });
    logcat.push(line(1));
    await probes.barrier([]);
    assert.match(broken[0], /event 2 of 4 was lost from logcat and cannot be recovered/);
  });

  it('says so when a process dies with a gap in its record', async () => {
    const { line, socket } = await probe({ last: 3 });
    logcat.push(line(1), line(3));
    socket.destroy();
    const [error] = await once(probes, 'broken');
    assert.match(error.message, /event 2 of 3 was lost/);
  });

  it('hears of a crash without being asked', async () => {
    const { socket, event } = await probe({ last: 1 });
    socket.end(`${JSON.stringify({ type: 'flush', events: [{ ...event(1), type: 'crash', error: 'Boom' }] })}\n`);
    assert.equal((await once(probes, 'crash'))[0].error, 'Boom');
  });

  it('refuses a newer probe', async () => {
    await probe({ last: 0, v: 2 });
    assert.match(broken[0], /probe is newer than this backcourt/);
  });
});

describe('a word for the device shell', () => {
  it('comes out of sh as it went in', function () {
    if (process.platform === 'win32') this.skip();
    const words = fc.sample(fc.string({ unit: fc.constantFrom(...' \t\n\'"\\$`;&|*?#~(){}aé=') }), {
      seed: 1,
      numRuns: 300,
    });
    const echoed = execFileSync('sh', ['-c', `printf '%s\\0' ${words.map(shellWord).join(' ')}`], { encoding: 'utf8' });
    assert.deepEqual(echoed.split('\0').slice(0, -1), words);
  });
});

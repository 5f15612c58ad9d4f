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
    probes = new Probes(
      { getLogs: async () => logcat.splice(0).map((message) => ({ message })) },
      'com.example',
      () => ({}),
      Date.now,
    );
    probes.on('broken', ({ message }) => broken.push(message));
    port = await probes.listen();
  });
  afterEach(() => probes.close());

  /** A probe that numbers its events up to `last`, and sends the `sent` ones ahead of its answer to a barrier. */
  async function probe({ last, sent = [] as number[], v = 2, lagMs = 0 }) {
    const socket = connect(port, '127.0.0.1');
    const lines = createInterface({ input: socket });
    const send = (message) => socket.write(`${JSON.stringify(message)}\n`);
    send({ v, type: 'hello' });
    const [settings] = await Promise.race([once(lines, 'line'), once(socket, 'close').then(() => ['{}'])]);
    const { run, offline } = JSON.parse(settings);
    const event = (seq, inRun = run) => ({ v: 1, run: inRun, seq, at: seq, type: 'log', thread: 'main' });
    lines.on('line', (line) => {
      send({ type: 'events', events: sent.splice(0).map((seq) => event(seq)) });
      send({ id: JSON.parse(line).id, result: { last, askedAt: Date.now() - lagMs } });
    });
    const line = (seq, inRun?) => `12-25 10:00:00.000  1  1 I backcourt: ${JSON.stringify(event(seq, inRun))}`;
    return { socket, lines, send, line, event, offline };
  }
  const numbers = () => probes.events().map(({ seq }) => seq);

  it('takes events from the line, and leaves logcat unread', async () => {
    await probe({ last: 3, sent: [1, 2, 3] });
    logcat.push('some line');
    await probes.barrier([]);
    assert.deepEqual([numbers(), logcat, broken], [[1, 2, 3], ['some line'], []]);
  });

  it('takes the last events of a dead process from logcat, and ignores repeats and other runs', async () => {
    const { line, socket } = await probe({ last: 1, sent: [1] });
    await probes.barrier([]);
    logcat.push(line(4, 'earlier'), line(1), line(3), line(2), line(2));
    socket.destroy();
    await once(probes, 'vanished');
    await probes.barrier([]);
    assert.deepEqual([numbers(), broken], [[1, 2, 3, 4], []]);
    assert.equal(probes.events()[3].type, 'exit');
  });

  for (const type of ['crash', 'exit']) {
    it(`adds no exit to a process that reported its ${type}`, async () => {
      const { send, event, socket } = await probe({ last: 1 });
      send({ type: 'events', events: [{ ...event(1), type }] });
      socket.end();
      await once(probes, 'vanished');
      await probes.barrier([]);
      assert.deepEqual(numbers(), [1]);
    });
  }

  it('adds no exit to a process that the test ended', async () => {
    const { socket } = await probe({ last: 0 });
    probes.disconnect();
    await once(socket, 'close');
    await probes.barrier([]);
    assert.deepEqual(numbers(), []);
  });

  it("gives only this test's log, when the last test had a process of its own", async () => {
    const first = await probe({ last: 1, sent: [1] });
    await probes.barrier([]);
    probes.disconnect();
    probes.forget();
    const second = await probe({ last: 1, sent: [1] });
    logcat.push('earlier', first.line(1), 'starting', second.line(1), 'running');
    await probes.pump();
    assert.deepEqual(probes.log, ['starting', 'running']);
  });

  it("gives only this test's log, when the last test had the same process", async () => {
    const { line } = await probe({ last: 1, sent: [1] });
    await probes.barrier([]);
    probes.forget();
    logcat.push('earlier', line(1), 'tapped', line(2), 'running');
    await probes.pump();
    assert.deepEqual(probes.log, ['tapped', 'running']);
  });

  it("keeps of the device's log what is about the app, even from a process that never connected", async () => {
    const line = (pid: number, text: string) => `12-25 10:00:00.000 ${pid} ${pid} I ${text}`;
    const own = [
      line(500, 'ActivityManager: Start proc 41:com.example:sync/u0a1 for service'),
      line(41, 'Sync    : begun'),
      line(60, 'DEBUG   : *** *** ***'),
      line(60, 'DEBUG   : pid: 41, tid: 41, name: sync  >>> com.example:sync <<<'),
    ];
    const others = [
      line(500, 'ActivityManager: Start proc 42:com.example.bank/u0a2 for activity'),
      line(42, 'Bank    : balance'),
      line(900, 'appium  : typing a password in com.example:id/password'),
    ];
    logcat.push(...others, ...own);
    await probes.pump();
    assert.deepEqual(probes.log, own);
  });

  it("moves events onto the harness's clock when the probe's runs behind", async () => {
    await probe({ last: 1, sent: [1], lagMs: 3_600_000 });
    await probes.barrier([]);
    assert.equal(Math.round(probes.events()[0].at / 60_000), 60);
  });

  it('says so when the probe dropped an event', async () => {
    await probe({ last: 4, sent: [1, 3, 4] });
    await probes.barrier([]);
    assert.match(broken[0], /event 2 of 4 was lost and cannot be recovered/);
  });

  it('says so when an event that the probe counted never came', async () => {
    await probe({ last: 2, sent: [1] });
    await probes.barrier([], { collect: true });
    assert.match(broken[0], /event 2 of 2 was lost/);
  });

  it('says so when a process dies with a gap in its record', async () => {
    const { line, socket } = await probe({ last: 3 });
    logcat.push(line(1), line(3));
    socket.destroy();
    const [error] = await once(probes, 'broken');
    assert.match(error.message, /event 2 of 3 was lost/);
  });

  it('hears of a crash without being asked', async () => {
    const { send, event } = await probe({ last: 1 });
    send({ type: 'events', events: [{ ...event(1), type: 'crash', error: 'Boom' }] });
    assert.equal((await once(probes, 'crash'))[0].error, 'Boom');
  });

  it('tells a running process that it is offline, and a later one in its greeting', async () => {
    const running = await probe({ last: 0 });
    const heard: string[] = [];
    running.lines.on('line', (line) => heard.push(line));
    await probes.setOffline(true);
    assert.deepEqual(heard, ['{"id":1,"command":"offline","offline":true}']);
    assert.deepEqual([running.offline, (await probe({ last: 0 })).offline], [false, true]);
  });

  it('refuses a probe of another version', async () => {
    await probe({ last: 0, v: 3 });
    await probe({ last: 0, v: 1 });
    assert.match(broken[0], /probe is newer than this backcourt/);
    assert.match(broken[1], /probe is older than this backcourt/);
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

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { sample } from '../../../../common/paths.js';
import { startDevices, type RunningDevices } from '../../../../harness/devices/start.js';
import { connect } from '../../../../harness/session/connect.js';
import type { Session } from '../../../../harness/session/session.js';
import { awkward, usePhones } from '../../../support/phones.js';

describe('a session through adb', function () {
  this.timeout(300_000);
  const desk = usePhones();
  let running: RunningDevices;
  let session: Session;
  const open = () => connect(running.devices[0], { fixtures: sample.fixtures });

  function useApp(app: string) {
    before(async () => {
      running = await startDevices({ app, device: desk.phone.serial });
      session = await open();
    });
    beforeEach(() => session.reset());
    afterEach(() => void (desk.phone.faults = {}));
    after(async () => {
      await session?.close();
      await running?.stop();
    });
  }

  describe('with an app that shows what it was given', () => {
    before(() => awkward.build());
    useApp(awkward.apk);

    async function shown() {
      const [id] = Object.values(await session.driver.findElement('accessibility id', 'Echo'));
      return JSON.parse(await session.driver.getElementText(id));
    }

    it("gets any text through the device's shell as an extra", async () => {
      const extras = {
        'a key': '{"a": "b  c"}',
        empty: '',
        quotes: `it's "so"\\`,
        signs: '$HOME `id` ; & | (x) * ~ #\nżó 🎾',
      };
      await session.launch({ extras });
      assert.deepEqual((await shown()).slice(1), Object.entries(extras).flat());
    });

    it('grants runtime permissions again after clearing data', async () => {
      await session.reset();
      await session.launch();
      assert.deepEqual(await shown(), [true]);

      await session.beforeProcessEnds();
      await desk.phone.device.clearData(awkward.id);
      await session.launch();
      assert.deepEqual(await shown(), [false], 'clearing alone revokes them');
    });

    it('sees long log lines cut as a device cuts them', async () => {
      await session.launch({ extras: { lines: 1, text: 'x'.repeat(5000) } });
      let line;
      while (!(line = (await session.deviceLog()).find((entry) => / Echo +: /.test(entry))));
      assert.equal(line.split(': ')[1].length, 4068 - 'Echo'.length - 3);
    });
  });

  describe('with the sample app', () => {
    useApp(sample.apk);

    const isEvent = (line: string) => line.includes('backcourt: {');
    /** The launch of the feed, without what differs from run to run. */
    async function launchStory() {
      await session.launch();
      const { requests } = session.timeline();
      return requests
        .map(({ url, cache, attempts, outcome }) => [url, cache, attempts.length, outcome].join(' '))
        .sort();
    }
    const wholeStory = ['feed', 'photos/clay.png', 'photos/grass.png', 'photos/hard.png'].map(
      (path) => `https://api.example.test/${path} miss 1 delivered`,
    );

    it('gets every event although logcat has died', async () => {
      const died = new Promise<void>((resolve) => {
        desk.phone.faults.logcat = (lines) => (lines.some(isEvent) ? (resolve(), 'die') : lines);
      });
      assert.deepEqual(await launchStory(), wholeStory);
      await died;
      await session.reset();
      assert.deepEqual(await launchStory(), wholeStory);
    });

    it('cuts an open connection when it goes offline, though adb reverse works in airplane mode', async () => {
      const held = session.server.hold('GET /feed');
      await session.launch();
      await held.arrived;
      await session.setOffline(true);
      await session.idle();
      assert.equal((await desk.phone.device.connectivity()).airplaneMode, true);
      assert.deepEqual(
        session.timeline().requests.map(({ outcome }) => outcome),
        ['error'],
      );

      await session.reset();
      assert.deepEqual(await launchStory(), wholeStory);
    });

    it('proves that the app reaches the mock, and leaves no trace of that', async () => {
      desk.phone.reversed.connections.clear();
      await session.attach();
      assert.equal(desk.phone.reversed.connections.get(session.server.port), 1);
      assert.deepEqual(session.server.journal.entries(), []);
    });

    it("names the link to the mock's port when that is broken", async () => {
      desk.phone.faults.dropConnection = (hostPort) => hostPort === session.server.port;
      const link = `from the app to the mock's port, by adb reverse tcp:\\d+ tcp:${session.server.port} \\(the connection ended`;
      await assert.rejects(session.attach(), new RegExp(link));
      await assert.rejects(session.reset(), /no longer attached/);
      desk.phone.faults = {};
      await session.attach();
    });

    it('names the link to the control line when that is broken', async () => {
      // Only a new WebDriver session has a new logcat, in which the probe says what went wrong.
      await session.close();
      desk.phone.faults.dropConnection = () => true;
      await assert.rejects(open(), /from the app to the control line, by adb reverse .* \(.*closed the control line/);
      desk.phone.faults = {};
      session = await open();
    });

    it('fails the test at once when the device is unplugged, even with no app running', async () => {
      const lost = once(session.failure, 'abort');
      await desk.adb.run('disconnect', desk.phone.serial);
      await lost;
      assert.match(session.failure.reason.message, /^The device 127\.0\.0\.1:\d+ was lost: .*not connected/);
      await desk.adb.run('connect', desk.phone.serial);
    });
  });
});

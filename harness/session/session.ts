import { Undo } from '../../common/processes/undo.js';
import { duration } from '../../common/text.js';
import { startServer, type MockServer } from '../../server/index.js';
import type { Device, PastScreens } from '../devices/device.js';
import type { Driver } from '../devices/driver.js';
import { requireSameBuild } from '../instrument/mapping.js';
import { MappingFile } from '../mapping/file.js';
import type { Step, Timeline } from '../trace/types.js';
import { AttachedDevice } from './attached-device.js';
import { FailureWatch } from './failure-watch.js';
import type { LaunchOptions } from './intent.js';
import { LateInput } from './late-input.js';
import { launchApp } from './launch.js';
import { OpenExchanges } from './open-exchanges.js';
import { OpenStreams } from './open-streams.js';
import { Probes, type ProbeGreeting } from './probes.js';
import { Stillness } from './stillness.js';
import { TestTrace } from './test-trace.js';
import { AppTime, type PendingTimer, type RunOptions } from './time.js';

export { NotIdleError } from './stillness.js';

export interface SessionOptions {
  /** Fixture files or folders that every test starts with. */
  fixtures?: string | string[];
  /** An OpenAPI file that all traffic is checked against. */
  contract?: string;
  /** Whether the mock offers HTTP/2 to clients that connect over TLS. Off by default. */
  http2?: boolean;
  /** How long the app may stay busy before a test fails. 30,000 by default. */
  idleTimeoutMs?: number;
}

/** A test of 10,000 requests must keep its whole journal, or its timeline could not be built. */
const journal = { maxEntries: 200_000, maxBytes: 512 * 1024 * 1024 };

/** One app on one device, with a mock server of its own. Everything here goes through WebDriver and the control line. */
export class Session {
  idleTimeoutMs = 30_000;
  /** Whether idle skips the time for which the app only waits: for a slow reply, or asleep in a call. */
  skipsWaits = false;
  /** Whether a crash ends the test at once. Otherwise it is only an event on the timeline. */
  crashIsFatal = (): boolean => false;
  /** Runs before each thing that the user does. The audit cuts the network from here. */
  beforeAction?: () => Promise<void>;
  /** Runs while `lastStep` is still the step before. */
  beforeStep?: () => Promise<void>;
  /** Whoever made the WebDriver client calls this around each of its commands. */
  readonly lateInput: LateInput;
  readonly #probes: Probes;
  readonly #failure: FailureWatch;
  readonly #open: OpenExchanges;
  readonly #streams: OpenStreams;
  readonly #stillness: Stillness;
  readonly #time: AppTime;
  #attached!: AttachedDevice;
  #trace: TestTrace;
  #isAsTimeLeftIt?: () => boolean;

  private constructor(
    readonly driver: Driver,
    readonly device: Device,
    readonly server: MockServer,
    ca: string,
    mapping: MappingFile | undefined,
    /** Each part goes on if another fails, since the device may be gone. */
    readonly close: () => Promise<void>,
  ) {
    const settings = (): ProbeGreeting => ({
      epochMs: this.now(),
      skippedMs: server.core.timers.skippedMs,
      nowMs: server.clock.now(),
      ca,
      proxyPort: this.#attached.controls?.proxyPort ?? server.port,
      mockPort: server.port,
    });
    this.#probes = new Probes(driver, device.app.packageName, settings, () => this.now());
    this.#probes.mapping = mapping;
    this.#failure = new FailureWatch(this.#probes, {
      deviceName: device.name,
      checkDevice: () => this.#attached.check(),
      crashIsFatal: () => this.crashIsFatal(),
    });
    this.lateInput = new LateInput(this.#probes, device.app.packageName);
    this.#open = new OpenExchanges(server);
    this.#streams = new OpenStreams(server);
    this.#stillness = new Stillness(this.#probes, this.#open, this.#streams, {
      limitMs: () => this.idleTimeoutMs,
      check: () => this.#failure.throwIfFailed(),
    });
    this.#time = new AppTime(server, this.#probes, this.#stillness, this.runsTimers);
    this.#trace = new TestTrace(server);
  }

  /** @param undo what else is to end with the session, or if it cannot be opened. */
  static open(driver: Driver, device: Device, options: SessionOptions = {}, undo = new Undo()): Promise<Session> {
    return undo.onFailureOf(async () => {
      const mapping = device.app.mapping === undefined ? undefined : new MappingFile(device.app.mapping);
      undo.add(() => mapping?.close());
      // The app may have been built again since the run began.
      if (mapping) requireSameBuild(mapping, 'the running app', device.app.mapIds);
      const server = await startServer({
        fixtures: [options.fixtures ?? []].flat(),
        contract: options.contract,
        http2: options.http2,
        journal,
      });
      undo.add(() => server.stop());
      const session = new Session(driver, device, server, await server.caCertificate(), mapping, undo.run);
      session.idleTimeoutMs = options.idleTimeoutMs ?? session.idleTimeoutMs;
      const ports = { control: await session.#probes.listen(), mock: server.port };
      const onLost = (cause: Error): void => session.#failure.loseDevice(cause);
      session.#attached = new AttachedDevice(device, { driver, app: device.app, ports, onLost });
      undo.add(() => session.#attached.detach());
      undo.add(() => session.#probes.close());
      await session.attach();
      return session;
    });
  }

  /** Aborts, with the cause, when this test can no longer be judged: a crash, a lost event or a lost device. */
  get failure(): AbortSignal {
    return this.#failure.signal;
  }

  /** Set where airplane mode has to stay as it is. Going offline then only cuts the connections to the mock. */
  get fixedAirplaneMode(): boolean | undefined {
    return this.#attached.controls?.fixedAirplaneMode;
  }

  get pastScreens(): PastScreens | undefined {
    return this.#attached.controls?.pastScreens;
  }

  get lastStep(): Step | undefined {
    return this.#trace.steps.at(-1);
  }

  get eventCount(): number {
    return this.#probes.events().length;
  }

  /** Points the device at this session. Needed again after the WebDriver session was replaced. */
  async attach(): Promise<void> {
    this.server.setOffline(false);
    await this.#probes.setOffline(false);
    await this.#attached.attach(this.#probes);
  }

  /** No app process, no app data, a server as it started, and a device that is upright and online. */
  async reset(options: { keepData?: boolean } = {}): Promise<void> {
    this.#probes.disconnect();
    await this.#probes.recovered();
    await this.#probes.setOffline(false);
    await this.#attached.reset(options);
    this.server.reset();
    this.#time.reset();
    this.#open.clear();
    this.#streams.clear();
    await this.beginTest();
  }

  /** Lets the app be used again after a crash, with its timeline kept. */
  forgetFailure(): void {
    this.#failure.forget();
  }

  /** Starts a new timeline, and leaves the app and the server as they are. */
  async beginTest(): Promise<void> {
    this.forgetFailure();
    if (this.#probes.running) await this.collect();
    this.#probes.forget();
    this.#trace = new TestTrace(this.server);
    if (this.#attached.offline) this.#trace.note('offline', 'still offline');
  }

  /** Starts a new process of the app, with its data kept, and waits until it is idle. */
  async launch(options: LaunchOptions = {}): Promise<void> {
    await launchApp(this, this.#probes, options);
    await this.idle();
  }

  /** Ends the process as the system does when it needs memory. The app's data stays. */
  async kill(): Promise<void> {
    await this.beforeProcessEnds();
    await this.#attached.terminateApp();
  }

  /** Ends the process and deletes the app's data. Its permissions are as they were at the start. */
  async clearData(): Promise<void> {
    await this.beforeProcessEnds();
    await this.#attached.clearApp();
    this.#trace.note('device', 'clear data');
  }

  /** Events die with the process, so they are fetched first. */
  async beforeProcessEnds(): Promise<void> {
    if (!this.#probes.running) return;
    await this.beforeStep?.();
    await this.collect();
    this.#probes.disconnect();
    this.#trace.note('kill', 'kill');
  }

  get isOffline(): boolean {
    return this.#attached.offline;
  }

  async setOffline(offline: boolean): Promise<void> {
    await this.connectivityChanges(offline);
    await this.#attached.setAirplaneMode(offline);
  }

  /**
   * Call before airplane mode is switched. That leaves `adb reverse` working, so the server has to cut the connections too.
   * It does so only while the probe knows why, so that a client which connects again fails as it would on a phone.
   */
  async connectivityChanges(offline: boolean): Promise<void> {
    if (offline === this.#attached.offline) return;
    this.#attached.offline = offline;
    await this.beforeStep?.();
    this.#trace.note(offline ? 'offline' : 'online', offline ? 'go offline' : 'go online');
    if (!offline) this.server.setOffline(false);
    await this.#probes.setOffline(offline);
    if (this.#attached.offline) this.server.setOffline(true);
  }

  orientationChanges(): void {
    this.#attached.rotated = true;
  }

  async advanceClock(ms: number): Promise<void> {
    await this.beforeStep?.();
    this.server.clock.advance(ms);
    this.#trace.note('clock', `clock ${ms < 0 ? '' : '+'}${ms / 1000} s`);
    await this.#probes.setClock(() => this.server.clock.now());
  }

  /** App time, which is the timeline's. */
  now(): number {
    return this.#time.now();
  }

  /** If not, `runFor` takes real time. */
  get runsTimers(): boolean {
    return !this.device.app.lacksTimerHooks;
  }

  /** Runs the app's and the server's timers in order. It ends at rest, which need not be idle. */
  async runFor(ms: number, { label, ...options }: RunOptions & { label?: string } = {}): Promise<void> {
    await this.beforeStep?.();
    if (this.#trace.steps.some(({ type }) => type === 'tap' || type === 'device')) this.#time.partTaps(ms);
    this.#trace.note('wait', label ?? `run ${duration(ms)}`);
    const trace = this.#trace;
    trace.endsAtRest = true;
    const until: RunOptions['until'] = (rest) => {
      trace.watched();
      return options.until?.(rest) ?? false;
    };
    await this.#time.runFor(ms, { ...options, until }).finally(() => trace.watched());
    const watches = [this.#open.watchWaits(), this.#streams.watch()];
    this.#isAsTimeLeftIt = () => watches.every((isUnchanged) => isUnchanged());
  }

  pendingTimers(): Promise<PendingTimer[]> {
    return this.#time.pending();
  }

  /** Call just before doing what a user would do. */
  async act(type: 'launch' | 'tap' | 'type' | 'device', label: string, { mayKill = false } = {}): Promise<void> {
    if (this.#attached.isClearing) return;
    await this.beforeAction?.();
    // No gesture outlives its process.
    if (this.#probes.running && (type === 'tap' || type === 'device')) await this.#time.outlastDoubleTap();
    await this.beforeStep?.();
    this.#trace.note(type, label, mayKill);
  }

  /** Resolves once nothing can move without a held reply, a timer or the user, and every event so far is here. */
  async idle(): Promise<void> {
    if (this.skipsWaits && this.runsTimers) await this.#time.skipWaits(this.idleTimeoutMs);
    await this.#stillness.idle();
    this.#trace.endsAtRest = false;
    this.#trace.watched();
  }

  /** As `idle`, for a claim. Right after a run of time that is about that moment, so a wait that the run left is not sat out. */
  async settled(): Promise<void> {
    const isAfterRun = this.#trace.endsAtRest && this.#trace.steps.at(-1)?.type === 'wait';
    if (isAfterRun) await this.#stillness.rest();
    if (isAfterRun && this.#isAsTimeLeftIt?.()) this.#trace.watched();
    else await this.idle();
  }

  /** What keeps the app from being idle now, if anything. It does not wait, and fetches the events so far. */
  async busy(): Promise<string | undefined> {
    const busy = await this.#stillness.busy();
    if (!busy) this.#trace.endsAtRest = false;
    this.#trace.watched();
    return busy;
  }

  /** Fetches the events so far, without waiting for idle. */
  async collect(): Promise<void> {
    await this.#probes.barrier(this.#open.heldTags(), { collect: true });
    this.#trace.watched();
  }

  /** As of the last `idle` or `collect`. */
  timeline(): Timeline {
    const timeline = this.#trace.timeline(this.#probes.events());
    const { mapIds, mapping } = this.device.app;
    return mapping || mapIds.length > 0 ? { ...timeline, build: { mapIds, isRetraced: !!mapping } } : timeline;
  }

  /** Whether the app has crashed, or has ended in another way and not come back. */
  get hasDied(): boolean {
    const events = this.#probes.events();
    return (!this.#probes.running && events.at(-1)?.type === 'exit') || events.some(({ type }) => type === 'crash');
  }

  /** The latest logcat lines of this test, without the probe's. */
  async deviceLog(): Promise<string[]> {
    await this.#probes.pump();
    return this.#probes.log;
  }

  /** Ends the test if its device has gone. That is one cause of a closed control line, and of any failed command. */
  checkDevice(): Promise<void> {
    return this.#failure.checkDevice();
  }
}

import { once } from 'node:events';
import { EnvironmentError } from '../../common/errors.js';
import type { MockServer } from '../../server/index.js';
import { mobile, type Driver } from '../devices/driver.js';
import type { Device } from '../devices/rig.js';
import { checkPresent, wire, type DeviceControls } from '../devices/wiring.js';
import type { InstrumentedApp } from '../instrument/instrument.js';
import { buildTimeline } from '../trace/timeline.js';
import type { Step, Timeline } from '../trace/types.js';
import { launchIntent, type LaunchOptions } from './intent.js';
import { OpenExchanges } from './open-exchanges.js';
import { Probes } from './probes.js';
import { proveReach } from './reach.js';

export interface SessionOptions {
  /** How long the app may stay busy. 30,000 by default. */
  idleTimeoutMs?: number;
}

/** The app was still busy at the time limit. Its timeline so far is sound. */
export class NotIdleError extends Error {}

/** The app died of an uncaught exception. Its timeline is whole. */
export class CrashError extends Error {}

const connectTimeoutMs = 30_000;

/** One app on one device, wired to one mock server. Everything here goes through WebDriver and the control line. */
export class Session {
  readonly app: InstrumentedApp;
  idleTimeoutMs: number;
  readonly #probes: Probes;
  readonly #open: OpenExchanges;
  /** Finds out whether a process that vanished took its device with it. */
  #deviceCheck?: Promise<void>;
  #wiring?: DeviceControls;
  #ports = { control: 0, mock: 0 };
  #ca = '';
  #failure = new AbortController();
  #steps: Step[] = [];
  #startedAt = Date.now();
  #firstExchangeId = 1;
  #changed = { connectivity: false, orientation: false };
  /** Whether a crash ends the test at once. Otherwise it is only an event on the timeline. */
  crashIsFatal = (): boolean => true;
  /** Runs before each thing that the user does. The audit cuts the network from here. */
  beforeAction?: () => Promise<void>;

  private constructor(
    readonly driver: Driver,
    readonly server: MockServer,
    readonly slot: Device,
    options: SessionOptions,
  ) {
    this.idleTimeoutMs = options.idleTimeoutMs ?? 30_000;
    this.app = slot.app;
    this.#probes = new Probes(driver, () => ({
      ...{ epochMs: Date.now(), nowMs: server.clock.now(), ca: this.#ca },
      ...{ proxyPort: this.#wiring?.proxyPort ?? server.port, mockPort: server.port },
    }));
    this.#probes.on('broken', (error) => this.#failure.abort(error));
    this.#probes.on('vanished', () => void (this.#deviceCheck = this.checkDevice()));
    this.#probes.on('crash', ({ thread, stack }) => {
      if (this.crashIsFatal())
        this.#failure.abort(new CrashError(`The app crashed on thread ${thread}:\n${stack.trim()}`));
    });
    this.#open = new OpenExchanges(server);
  }

  static async open(driver: Driver, server: MockServer, slot: Device, options: SessionOptions = {}): Promise<Session> {
    const session = new Session(driver, server, slot, options);
    session.#ca = await server.caCertificate();
    session.#ports = { control: await session.#probes.listen(), mock: server.port };
    try {
      await session.rewire();
    } catch (error) {
      await session.close();
      throw error;
    }
    return session;
  }

  /** Aborts, with the cause, when this test can no longer be judged: a crash, a lost event or a lost device. */
  get failure(): AbortSignal {
    return this.#failure.signal;
  }

  /** Points the device at this harness. Needed again after the WebDriver session was replaced. */
  async rewire(): Promise<void> {
    await this.#wiring?.close().catch(() => undefined);
    const { driver, app, slot } = this;
    this.#wiring = undefined;
    const wiring = await wire(slot.link, { driver, app, ports: this.#ports, onLost: (cause) => this.#lose(cause) });
    this.server.setOffline(false);
    await proveReach(driver, this.#probes, slot, wiring).catch(async (broken: unknown) => {
      await wiring.close();
      throw broken;
    });
    this.#wiring = wiring;
  }

  /** Set where airplane mode has to stay as it is. Going offline then only cuts the connections to the mock. */
  get fixedAirplaneMode(): boolean | undefined {
    return this.#wiring?.fixedAirplaneMode;
  }

  /** No app process, no app data, a server as it started, and a device that is upright and online. */
  async reset({ keepData = false } = {}): Promise<void> {
    this.#probes.disconnect();
    await checkPresent(this.slot);
    if (!this.#wiring) throw new EnvironmentError(`The device ${this.slot.name} is no longer wired to the mock.`);
    if (keepData) await this.#terminate();
    else {
      await mobile(this.driver, 'clearApp', { appId: this.app.packageName });
      await this.#wiring.afterClear();
    }
    await this.#restoreDevice();
    this.server.reset();
    this.#open.clear();
    await this.beginTest();
  }

  /** Starts a new timeline, and leaves the app and the server as they are. */
  async beginTest(): Promise<void> {
    this.#failure = new AbortController();
    this.#deviceCheck = undefined;
    if (this.#probes.running) await this.collect();
    this.#probes.forget();
    this.#steps = [];
    this.#startedAt = Date.now();
    this.#firstExchangeId = (this.server.journal.entries().at(-1)?.id ?? 0) + 1;
  }

  /** Starts a new process of the app, with its data kept, and waits until it is idle. */
  async launch(options: LaunchOptions = {}): Promise<void> {
    const intent = launchIntent(this.app, options);
    if (this.#probes.running) await this.kill();
    await this.act('launch', `launch ${options.deepLink ?? options.activity ?? ''}`.trim());
    const output = String(await mobile(this.driver, 'startActivity', intent).catch((error) => this.#explain(error)));
    if (/^Error/m.test(output)) throw new Error(`The app did not start: ${output.trim()}`);
    await this.#probeConnected();
    await this.idle();
  }

  /** Ends the process as the system does when it needs memory. The app's data stays. */
  async kill(): Promise<void> {
    await this.beforeProcessEnds();
    await this.#terminate();
  }

  /** Events die with the process, so they are fetched first. */
  async beforeProcessEnds(): Promise<void> {
    if (!this.#probes.running) return;
    await this.collect();
    this.#probes.disconnect();
    this.#note('kill', 'kill');
  }

  async setOffline(offline: boolean): Promise<void> {
    this.connectivityChanges(offline);
    await this.#setAirplaneMode(offline);
  }

  /** Airplane mode leaves `adb reverse` working, so the server has to cut the connections too. */
  connectivityChanges(offline: boolean): void {
    if (offline === this.#changed.connectivity) return;
    this.#changed.connectivity = offline;
    this.#note(offline ? 'offline' : 'online', offline ? 'go offline' : 'go online');
    this.server.setOffline(offline);
  }

  orientationChanges(): void {
    this.#changed.orientation = true;
  }

  async advanceClock(ms: number): Promise<void> {
    this.server.clock.advance(ms);
    this.#note('clock', `clock ${ms < 0 ? '' : '+'}${ms / 1000} s`);
    await this.#probes.setClock(() => this.server.clock.now());
  }

  /** Call just before doing what a user would do. */
  async act(type: 'launch' | 'tap' | 'type' | 'device', label: string): Promise<void> {
    await this.beforeAction?.();
    this.#note(type, label);
  }

  #note(type: Step['type'], label: string): void {
    this.#steps.push({ at: Date.now(), type, label });
  }

  /** Resolves once nothing can move without a held reply, a timer or the user, and every event so far is here. */
  async idle(): Promise<void> {
    const deadline = performance.now() + this.idleTimeoutMs;
    for (;;) {
      const held = this.#open.heldTags();
      const busy = (await this.#probes.barrier(held)) ?? (await this.#open.busy(held));
      await this.#deviceCheck;
      this.failure.throwIfAborted();
      if (!busy) return;
      if (performance.now() > deadline) {
        await this.collect();
        throw new NotIdleError(`The app was not idle after ${this.idleTimeoutMs} ms: ${busy}.`);
      }
    }
  }

  /** Fetches the events so far, without waiting for idle. */
  async collect(): Promise<void> {
    await this.#probes.barrier(this.#open.heldTags(), { collect: true });
  }

  /** As of the last `idle` or `collect`. */
  timeline(): Timeline {
    const { journal } = this.server;
    if (journal.dropped >= this.#firstExchangeId) throw journal.droppedError("This test's timeline cannot be built");
    const exchanges = journal.entries().filter(({ id }) => id >= this.#firstExchangeId);
    return buildTimeline({
      startedAt: this.#startedAt,
      events: this.#probes.events(),
      exchanges,
      steps: [...this.#steps],
    });
  }

  /** The latest logcat lines of this test, without the probe's. */
  async deviceLog(): Promise<string[]> {
    await this.#probes.pump();
    return this.#probes.log;
  }

  /** Each part goes on if another fails, since the device may be gone. */
  async close(): Promise<void> {
    await this.#probes.close();
    if (await this.isPresent()) {
      await this.#terminate().catch(() => undefined);
      await this.#restoreDevice().catch(() => undefined);
    }
    await this.#wiring?.close().catch(() => undefined);
  }

  isPresent(): Promise<boolean> {
    return checkPresent(this.slot).then(
      () => true,
      () => false,
    );
  }

  /** Ends the test if its device has gone. That is one cause of a closed control line, and of any failed command. */
  async checkDevice(): Promise<void> {
    const failure = this.#failure;
    await checkPresent(this.slot)
      .then(() => mobile(this.driver, 'queryAppState', { appId: this.app.packageName }))
      .catch((cause: Error) => this.#lose(cause, failure));
  }

  #lose(cause: Error, failure = this.#failure): void {
    const device = `The device ${this.slot.name}`;
    failure.abort(new EnvironmentError(`${device} was lost: ${cause.message.replace(device, 'it')}`, { cause }));
  }

  async #setAirplaneMode(on: boolean): Promise<void> {
    if (this.fixedAirplaneMode === undefined) await this.#wiring?.setAirplaneMode(on);
  }

  async #probeConnected(): Promise<void> {
    if (this.#probes.events().some(({ at }) => at >= (this.#steps.at(-1)?.at ?? 0)) || this.#probes.running) return;
    const signal = AbortSignal.any([this.failure, AbortSignal.timeout(connectTimeoutMs)]);
    await once(this.#probes, 'connected', { signal }).catch(async () => {
      this.failure.throwIfAborted();
      const log = (await this.deviceLog()).slice(-20).join('\n');
      throw new Error(
        `The app started, but its probe did not reach the control line on ${this.slot.name}. Run: backcourt doctor\n${log}`,
      );
    });
  }

  /** A command that fails because the app crashed says less than the crash does. */
  async #explain(error: unknown): Promise<string> {
    await this.collect();
    this.failure.throwIfAborted();
    if (this.#probes.events().some(({ type }) => type === 'crash')) return '';
    throw error;
  }

  async #terminate(): Promise<void> {
    await mobile(this.driver, 'terminateApp', { appId: this.app.packageName, timeout: 5000 });
  }

  async #restoreDevice(): Promise<void> {
    if (this.#changed.connectivity) await this.#setAirplaneMode(false);
    if (this.#changed.orientation) await this.driver.setOrientation('PORTRAIT');
    this.#changed = { connectivity: false, orientation: false };
  }
}

import { setTimeout as pause } from 'node:timers/promises';
import { ofType } from '../trace/events.js';
import type { Session } from '../session/session.js';
import { eventsSinceLaunch } from '../trace/timeline.js';
import type { Timeline } from '../trace/types.js';
import type { Plan } from './actions.js';
import type { DeviceState } from './protocol.js';
import { Recording, type Deed, type Moment } from './recording.js';
import { LiveScreen } from './screen.js';

const lookMs = { settling: 20, watched: 200, unwatched: 1000 };
/** A step that comes sooner than this after the last is taken to have waited for the app, as the spec's will. */
const patienceMs = 400;
/** An app is busy for a moment with each of its timers, which is no news. */
const longBusyMs = 1500;

interface Observer {
  isWatched(): boolean;
  onScreen(screen: LiveScreen): void;
  onTrace(): void;
  /** Must not fail, since the trouble may be that `onTrace` has. */
  onTrouble(): void;
}

/** An app that a person is using. Steps take their turns, and between them the screen and the timeline are followed. */
export class LiveApp {
  readonly screen: LiveScreen;
  recording = new Recording();
  /** The same object for as long as nothing has happened. */
  timeline: Timeline;
  /** What it was built from. */
  #sources: unknown[] = [];
  #serverChanges = 0;
  readonly #onServerChange = (): void => void this.#serverChanges++;
  /** What keeps the app from being idle. */
  #busy?: { what: string; since: number };
  #doing?: string;
  #error?: string;
  /** While set, no picture is taken that the user's own would have to wait for. */
  #isActing = false;
  #turns: Promise<unknown> = Promise.resolve();
  #loops: Promise<unknown> = Promise.resolve();
  readonly #closed = new AbortController();

  constructor(
    readonly session: Session,
    private readonly observer: Observer,
  ) {
    const isSecret = (text: string): boolean => this.recording.holdsSecret(text);
    this.screen = new LiveScreen(session, isSecret, () => observer.onScreen(this.screen));
    this.timeline = session.timeline();
  }

  get isIdle(): boolean {
    return !this.#busy && !this.#doing;
  }

  get state(): Pick<DeviceState, 'busy' | 'trouble'> {
    const busyMs = this.#busy ? performance.now() - this.#busy.since : 0;
    const events = eventsSinceLaunch(this.timeline);
    const [crash] = ofType(events, 'crash');
    const death = crash
      ? `The app crashed: ${crash.stack.split('\n')[0]}`
      : events.at(-1)?.type === 'exit' && 'The app has ended.';
    const stuck = busyMs > this.session.idleTimeoutMs && 'The app does not become idle, so a spec would fail here.';
    const isGone =
      this.screen.picture !== undefined && this.screen.targets.length === 0 && this.isIdle && this.recording.isSettled;
    return {
      busy: this.#doing ?? (busyMs > longBusyMs ? `Busy: ${this.#busy?.what}` : undefined),
      trouble: this.#error ?? (death || stuck || (isGone ? 'The app is not on screen. Restart it.' : undefined)),
    };
  }

  start(): void {
    this.session.server.on('exchange', this.#onServerChange).on('message', this.#onServerChange);
    this.#loops = Promise.all([
      this.#repeat(() => this.#look()),
      this.#repeat(() => this.inTurn(() => this.#observe())),
    ]);
  }

  /** Does not wait for a step that is under way, which ends with the session. */
  stop(): Promise<unknown> {
    this.#closed.abort();
    this.session.server.off('exchange', this.#onServerChange).off('message', this.#onServerChange);
    return Promise.race([this.#loops, pause(patienceMs)]);
  }

  inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#turns.then(() => (this.#closed.signal.throwIfAborted(), work()));
    this.#turns = result.catch(() => undefined);
    return result;
  }

  /** @param doing is shown during a step that may take long. The screen is followed meanwhile. */
  act(plan: () => Plan | Promise<Plan>, doing?: string): Promise<void> {
    return this.inTurn(async () => {
      await this.settled();
      this.#isActing = !doing;
      this.#doing = doing;
      try {
        const { deed, perform } = await plan();
        this.record(deed);
        if (doing) this.observer.onTrace();
        await perform().finally(() => this.screen.touched());
        await this.screen.takePicture();
        // A run of time may end in the middle of a call, and the next step goes on from there.
        if (deed.type === 'run') await this.#settle();
      } finally {
        this.#isActing = false;
        this.#doing = undefined;
      }
    });
  }

  /** Call in a turn. */
  record(deed: Deed, moment = this.moment()): void {
    this.recording.add(deed, moment);
  }

  /** Call in a turn. Gives the app a moment to finish the last step. */
  async settled(): Promise<void> {
    for (const end = performance.now() + patienceMs; !this.recording.isSettled && performance.now() < end;) {
      await this.#observe();
      if (!this.recording.isSettled) await pause(lookMs.settling);
    }
  }

  /** Call in a turn. The timeline and the views as they are now, once the app is idle or the time is up. */
  async refresh(limitMs: number): Promise<boolean> {
    // A step that has settled once does not keep the app from being busy again.
    for (const end = performance.now() + limitMs; ; await pause(lookMs.settling)) {
      // A claim also goes by how long nothing has happened.
      this.#sources = [];
      await this.#observe();
      if (!this.#busy || performance.now() >= end) break;
    }
    await this.screen.read();
    return !this.#busy;
  }

  moment(): Moment {
    const screen = this.screen.targets.map(({ selector, text }) => `${selector} ${text}`).join('\n');
    return { at: this.session.now(), timeline: this.session.timeline(), screen };
  }

  async #settle(): Promise<void> {
    await this.screen.read();
    this.recording.settle(this.moment());
  }

  async #observe(): Promise<void> {
    const busy = await this.session.busy();
    this.#busy = busy === undefined ? undefined : { what: busy, since: this.#busy?.since ?? performance.now() };
    if (!busy && !this.recording.isSettled) await this.#settle();
    this.#followTimeline();
    this.#error = (this.session.failure.reason as Error | undefined)?.message;
    this.observer.onTrace();
  }

  #followTimeline(): void {
    const { eventCount, lastStep, server } = this.session;
    const sources = [eventCount, lastStep, server.journal.lastId, this.#serverChanges, this.isIdle];
    if (sources.every((source, index) => source === this.#sources[index])) return;
    this.timeline = this.session.timeline();
    this.#sources = sources;
  }

  async #look(): Promise<void> {
    if (!this.#isActing) await this.screen.takePicture();
    if (!this.#isActing) await this.screen.current();
    if (!this.#doing) return;
    // The timeline's own turn comes only after a long step.
    this.#followTimeline();
    this.observer.onTrace();
  }

  async #repeat(look: () => Promise<void>): Promise<void> {
    const { signal } = this.#closed;
    while (!signal.aborted) {
      const startedAt = performance.now();
      await look().catch(async (error: Error) => {
        if (signal.aborted) return;
        await this.session.checkDevice();
        this.#error = ((this.session.failure.reason as Error | undefined) ?? error).message;
        this.observer.onTrouble();
      });
      // At most half of the device's time goes to looking, unless this look has waited for a long step.
      const tookMs = Math.min(performance.now() - startedAt, lookMs.unwatched);
      const paceMs = this.observer.isWatched() ? lookMs.watched : lookMs.unwatched;
      await pause(Math.max(paceMs, tookMs), undefined, { signal }).catch(() => undefined);
    }
  }
}

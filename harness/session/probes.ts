import { randomBytes } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { pollUntil } from '../../common/processes/poll.js';
import type { AndroidProcesses } from '../devices/device.js';
import type { Driver } from '../devices/driver.js';
import { retraceEvent } from '../mapping/events.js';
import type { MappingFile } from '../mapping/file.js';
import { retraceLines, retraceText } from '../mapping/text.js';
import { parseLogLine, withAllFields, type ProbeEvent } from '../trace/events.js';
import { AppLog } from './app-log.js';
import { AppProcess } from './app-process.js';
import {
  ControlLine,
  lineVersion,
  type Input,
  type ProbeSettings,
  type SentStreams,
  type Silences,
  type Still,
  type Timer,
} from './control-line.js';

/** A crash reporter in the app may take some seconds before it hands the crash on to Android. */
const crashHandlerMs = 5000;
/** A barrier judges by the replies held when it was asked, so it is asked afresh this often. */
const barrierSliceMs = 25;

export type ProbeGreeting = Omit<ProbeSettings, 'run' | 'showsFrames' | 'offline'>;

interface BarrierOptions {
  collect?: boolean;
  streams?: SentStreams;
  /** Asks for rest in place of idle. */
  quietMs?: Silences;
  /** Gets the answer of each process that is not busy. */
  onStill?: (answer: Still) => void;
}

interface ProbesEvents {
  connected: [];
  /** A process ended without the test having asked. */
  vanished: [];
  crash: [ProbeEvent<'crash'>];
  /** The record can no longer be trusted. */
  broken: [Error];
}

/** The probes in the app's processes: their control lines and their events, and the device's log. */
export class Probes extends EventEmitter<ProbesEvents> {
  /** Set on real Android. */
  android?: AndroidProcesses;
  /** How long the device has been at its own work, or starved, as of the last barrier. Only its growth means anything. */
  excusedMs = 0;
  /** While this is set, it gets each new line, and the process behind it is not followed. */
  divert?: (line: ControlLine) => void;
  /** All that the app says comes through this class, so here it gets the names of its source. */
  mapping?: MappingFile;
  readonly #log: AppLog;
  readonly #processes = new Map<string, AppProcess>();
  readonly #sockets = new Set<Socket>();
  readonly #listener = createServer((socket) => this.#admit(socket));
  /** Settles once logcat has been searched for the last events of each process that died, and each crash has run its course. */
  #recovery = Promise.resolve();
  #offline = false;

  constructor(
    private readonly driver: Driver,
    packageName: string,
    private readonly settings: () => ProbeGreeting,
    private readonly now: () => number,
  ) {
    super();
    this.#log = new AppLog(packageName);
  }

  /** This test's latest logcat lines about the app that are not events, as of the last `pump`. */
  get log(): string[] {
    return this.mapping ? retraceLines(this.mapping, this.#log.lines) : this.#log.lines;
  }

  async listen(): Promise<number> {
    await once(this.#listener.listen(0, '127.0.0.1'), 'listening');
    return (this.#listener.address() as AddressInfo).port;
  }

  get running(): boolean {
    return this.#alive().length > 0;
  }

  /** This test's events. Each process keeps its own order. */
  events(): ProbeEvent[] {
    const all = [...this.#processes.values()].flatMap((process) => process.currentEvents());
    return this.#processes.size > 1 ? all.sort((a, b) => a.at - b.at) : all;
  }

  /**
   * Asks every process whether it is idle, and returns what one is still doing. When they are idle, or with
   * `collect`, the harness then holds every event up to their answers.
   */
  async barrier(held: string[], options: BarrierOptions = {}): Promise<string | undefined> {
    const { collect, streams = {}, quietMs, onStill } = options;
    let busy: string | undefined;
    for (const process of this.#alive()) {
      const sentAt = this.now();
      const answer = await process.ask(
        'barrier',
        { held, streams, quietMs, waitMs: collect ? 0 : barrierSliceMs },
        this.android,
      );
      if (!answer) continue;
      process.compareClocks(sentAt, answer.askedAt);
      this.excusedMs = answer.excusedMs ?? 0;
      busy ??= answer.busy;
      if (collect || !answer.busy) this.#checkComplete(process, answer.last);
      if (!answer.busy) onStill?.({ ...answer, next: answer.next && this.#onOurClock(answer.next, process) });
    }
    await this.recovered();
    return busy && this.mapping ? retraceText(this.mapping, busy) : busy;
  }

  /** Resolves once the end of each process that has died or crashed is on record. */
  async recovered(): Promise<void> {
    for (let awaited; awaited !== this.#recovery;) await (awaited = this.#recovery);
  }

  /** Only the oldest process is to come to the front, since a later one may never have a window. */
  async expect(input: Input): Promise<void> {
    const told = input === 'front' ? this.#alive().slice(0, 1) : this.#alive();
    await Promise.all(told.map((process) => process.ask('expect', { input }, this.android)));
  }

  async isScreenChanging(): Promise<boolean> {
    return (await Promise.all(this.#alive().map((process) => process.ask('screen', {}, this.android)))).includes(true);
  }

  async setClock(now: () => number): Promise<void> {
    await Promise.all(this.#alive().map((process) => process.ask('clock', { nowMs: now() }, this.android)));
  }

  async skip(ms: number): Promise<void> {
    await Promise.all(this.#alive().map((process) => process.ask('skip', { ms }, this.android)));
  }

  /** The soonest of each process. */
  async timers(most: number): Promise<Timer[]> {
    const timersOf = async (process: AppProcess): Promise<Timer[]> =>
      ((await process.ask('timers', { most }, this.android)) ?? []).map((timer) => this.#onOurClock(timer, process));
    return (await Promise.all(this.#alive().map(timersOf))).flat();
  }

  /** A process that starts later is told in its greeting. */
  async setOffline(offline: boolean): Promise<void> {
    this.#offline = offline;
    await Promise.all(this.#alive().map((process) => process.ask('offline', { offline }, this.android)));
  }

  /** Call before the test ends the app, so that its end is not taken for a failure. */
  disconnect(): void {
    for (const process of this.#alive()) {
      process.alive = false;
      process.line.close();
    }
  }

  /** Starts the record of a new test. */
  forget(): void {
    this.#log.forget(this.#alive().map(({ pid }) => pid));
    for (const process of this.#processes.values()) {
      if (process.alive) process.skipped = process.events.length;
      else this.#processes.delete(process.run);
    }
  }

  /** Reads logcat, which nobody may have read since earlier tests. A device that is gone gives nothing. */
  async pump(): Promise<void> {
    const entries = (await this.driver.getLogs('logcat').catch(() => [])) as { message: string }[];
    let lines: string[] = [];
    for (const { message } of entries) {
      const event = parseLogLine(message);
      const process = event && this.#processes.get(event.run);
      if (!event) lines.push(message);
      else if (process && event.seq > process.skipped) this.#accept(process, [event]);
      // An event of an earlier test shows that the lines before it are of earlier tests too.
      else {
        lines = [];
        this.#log.lines = [];
      }
    }
    this.#log.add(lines);
  }

  async close(): Promise<void> {
    this.disconnect();
    for (const socket of this.#sockets) socket.destroy();
    await new Promise((resolve) => this.#listener.close(resolve));
  }

  #alive(): AppProcess[] {
    return [...this.#processes.values()].filter(({ alive }) => alive);
  }

  #onOurClock({ dueAt, what }: Timer, process: AppProcess): Timer {
    const named = what.replace(/\S+$/, (type) => this.mapping?.originalName(type) ?? type);
    return { dueAt: dueAt + process.lagMs, what: named };
  }

  #admit(socket: Socket): void {
    this.#sockets.add(socket.on('close', () => this.#sockets.delete(socket)));
    const line = new ControlLine(socket);
    line.once('hello', (version, pid) => {
      this.#log.follow(pid);
      if (version !== lineVersion) {
        const problem = `The app's probe is ${version > lineVersion ? 'newer' : 'older'} than this backcourt`;
        this.emit('broken', new Error(`${problem}. Use the original APK, or upgrade.`));
        return line.close();
      }
      if (this.divert) return this.divert(line);
      const process = new AppProcess(randomBytes(4).toString('hex'), line, pid);
      this.#processes.set(process.run, process);
      line.on('events', (events) => this.#accept(process, events));
      line.on('close', () => this.#ended(process));
      const showsFrames = this.android === undefined;
      line.greet({ ...this.settings(), run: process.run, showsFrames, offline: this.#offline });
      this.emit('connected');
    });
  }

  #ended(process: AppProcess): void {
    if (!process.alive) return;
    process.alive = false;
    const at = this.now();
    this.emit('vanished');
    // Logcat has one cursor, so two readers at once would steal from each other.
    this.#recovery = this.#recovery.then(async () => {
      await this.pump();
      this.#checkComplete(process, process.lastSeen);
      process.noteEnd(at);
    });
  }

  /** Android keeps an app that crashes again alive behind a dialog. One whose own handler saves it is left alone. */
  async #endBehindDialog(process: AppProcess): Promise<void> {
    const { android } = this;
    const { pid } = process;
    if (!android || pid === undefined) return;
    const hasEnded = async (): Promise<boolean> => {
      if (process.alive && (await android.stateOf(pid)) === 'crashed' && process.alive) await android.stop();
      return !process.alive;
    };
    // A device that has gone is reported elsewhere.
    await pollUntil(hasEnded, crashHandlerMs).catch(() => undefined);
  }

  #checkComplete(process: AppProcess, last: number): void {
    if (process.events.length >= last || !this.#processes.has(process.run)) return;
    const event = `The app's event ${process.events.length + 1} of ${last}`;
    this.emit('broken', new Error(`${event} was lost and cannot be recovered, so this test cannot be judged.`));
  }

  #accept(process: AppProcess, told: ProbeEvent[]): void {
    const { mapping } = this;
    const events = told.map(withAllFields);
    for (const event of process.accept(mapping ? events.map((each) => retraceEvent(mapping, each)) : events)) {
      if (event.type === 'crash') {
        this.#recovery = this.#recovery.then(() => this.#endBehindDialog(process));
        this.emit('crash', event);
      }
      if (event.type === 'probe-fault') {
        this.emit('broken', new Error(`The probe failed inside the app, so its record has a hole:\n${event.stack}`));
      }
    }
  }
}

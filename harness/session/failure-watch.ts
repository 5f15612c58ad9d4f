import { EnvironmentError } from '../../common/errors.js';
import type { Probes } from './probes.js';

interface Watched {
  deviceName: string;
  /** Rejects unless the device takes a command. */
  checkDevice(): Promise<void>;
  crashIsFatal(): boolean;
}

/** Knows when a test can no longer be judged: after a crash, a lost event or a lost device. */
export class FailureWatch {
  #failure = new AbortController();
  /** Finds out whether a process that vanished took its device with it. */
  #deviceCheck?: Promise<void>;

  constructor(
    probes: Probes,
    private readonly watched: Watched,
  ) {
    probes.on('broken', (error) => this.#failure.abort(error));
    probes.on('vanished', () => {
      this.#deviceCheck = this.checkDevice();
    });
    probes.on('crash', ({ thread, stack }) => {
      if (watched.crashIsFatal())
        this.#failure.abort(new Error(`The app crashed on thread ${thread}:\n${stack.trim()}`));
    });
  }

  get signal(): AbortSignal {
    return this.#failure.signal;
  }

  forget(): void {
    this.#failure = new AbortController();
    this.#deviceCheck = undefined;
  }

  async throwIfFailed(): Promise<void> {
    await this.#deviceCheck;
    this.signal.throwIfAborted();
  }

  async checkDevice(): Promise<void> {
    // The answer may come when the next test has begun.
    const failure = this.#failure;
    await this.watched.checkDevice().catch((cause: Error) => this.loseDevice(cause, failure));
  }

  loseDevice(cause: Error, failure = this.#failure): void {
    const device = `The device ${this.watched.deviceName}`;
    failure.abort(new EnvironmentError(`${device} was lost: ${cause.message.replace(device, 'it')}`, { cause }));
  }
}

import { EventEmitter, once } from 'node:events';
import { checkPresent } from '../devices/attach.js';
import type { Device } from '../devices/device.js';

/** Lends each worker a device to itself. A device that has gone would fail every file at once, so it is passed over. */
export class Lending {
  readonly #lent = new Map<string, Device>();
  readonly #returns = new EventEmitter().setMaxListeners(0);
  #lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly devices: Device[],
    private readonly check = (device: Device): Promise<void> => checkPresent(device),
  ) {}

  /** Waits for a device if need be. Rejects once all of them are gone. */
  lend(worker: string): Promise<Device> {
    // In the order asked, so that which file runs on which device does not depend on which check returns first.
    const turn = this.#lastTurn.then(() => this.#lendNext(worker));
    this.#lastTurn = turn.catch(() => undefined);
    return turn;
  }

  async #lendNext(worker: string): Promise<Device> {
    for (;;) {
      const returned = once(this.#returns, 'return');
      const checks = await Promise.allSettled(this.devices.map(this.check));
      const present = this.devices.filter((_, index) => checks[index]?.status === 'fulfilled');
      if (present.length === 0) throw (checks[0] as PromiseRejectedResult).reason;
      const free = present.find((device) => ![...this.#lent.values()].includes(device));
      if (free) {
        this.#lent.set(worker, free);
        return free;
      }
      await returned;
    }
  }

  /** Returns whether the worker had a device. */
  takeBack(worker: string): boolean {
    const hadOne = this.#lent.delete(worker);
    this.#returns.emit('return');
    return hadOne;
  }
}

import { InputError } from '../../common/errors.js';

/** Wall time as replies and tokens see it: real time plus every step so far. It moves no timer. */
export class Clock {
  #offsetMs = 0;

  get offsetMs(): number {
    return this.#offsetMs;
  }

  now(): number {
    return Date.now() + this.#offsetMs;
  }

  advance(ms: number): void {
    if (typeof ms !== 'number' || Number.isNaN(new Date(this.now() + ms).getTime())) {
      throw new InputError(`The clock cannot advance by ${String(ms)}. Give a number of milliseconds.`);
    }
    this.#offsetMs += ms;
  }

  reset(): void {
    this.#offsetMs = 0;
  }
}

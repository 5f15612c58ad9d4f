const hexDigits = '0123456789abcdef';

/** A seeded source (a Weyl sequence through a 32-bit mixer), so that a test sees the same values on every run. */
export class Random {
  readonly #seed: number;
  #state: number;

  constructor(seed = 1) {
    this.#seed = this.#state = seed;
  }

  /** From 0 up to, and not including, 1. */
  next(): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = this.#state;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** Both ends included. */
  integer(min: number, max: number): number {
    return min + Math.floor(this.next() * (max - min + 1));
  }

  uuid(): string {
    let text = '';
    for (const mark of 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx') {
      text += mark === 'x' || mark === 'y' ? hexDigits[mark === 'x' ? this.integer(0, 15) : this.integer(8, 11)] : mark;
    }
    return text;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  reset(): void {
    this.#state = this.#seed;
  }
}

import type { HeaderMap } from '../../common/exchange/exchange.js';
import { setField } from '../model/json.js';

/** Reply headers: found in any case, and sent as they were spelt. */
export class ReplyHeaders {
  readonly #lines = new Map<string, [name: string, values: string[]]>();

  constructor(given: Record<string, string | number | string[]> = {}) {
    for (const [name, value] of Object.entries(given)) {
      const earlier = this.#lines.get(name.toLowerCase())?.[1] ?? [];
      this.#lines.set(name.toLowerCase(), [
        name,
        earlier.concat(Array.isArray(value) ? value.map(String) : String(value)),
      ]);
    }
  }

  get(name: string): string | undefined {
    return this.#lines.get(name.toLowerCase())?.[1].join(', ');
  }

  set(name: string, value: string): void {
    this.#lines.set(name.toLowerCase(), [name, [value]]);
  }

  setIfAbsent(name: string, value: string): void {
    if (!this.#lines.has(name.toLowerCase())) this.set(name, value);
  }

  delete(name: string): void {
    this.#lines.delete(name.toLowerCase());
  }

  /** Name, value, name, value, as `writeHead` takes them. */
  toList(): string[] {
    const list: string[] = [];
    for (const [name, values] of this.#lines.values()) for (const value of values) list.push(name, value);
    return list;
  }

  toMap(): HeaderMap {
    const map: HeaderMap = {};
    for (const [key, [, all]] of this.#lines) setField(map, key, all.length === 1 ? all[0] : all);
    return map;
  }
}

import type { ServerResponse } from 'node:http';
import type { OpenUpdate } from './protocol.js';

/** Tells each page of what has changed, a line of JSON at a time. A slow page skips pictures, and never falls behind. */
export class Feed {
  /** Each field as JSON. */
  readonly #fields = new Map<string, string>();
  readonly #pages = new Set<() => void>();

  get isWatched(): boolean {
    return this.#pages.size > 0;
  }

  publish(update: OpenUpdate): void {
    for (const [name, value] of Object.entries(update))
      if (value !== undefined) this.#fields.set(name, JSON.stringify(value));
    for (const send of this.#pages) send();
  }

  serve(response: ServerResponse): void {
    let sent = new Map<string, string>();
    const send = (): void => {
      if (response.writableNeedDrain) return;
      const changed = [...this.#fields].filter(([name, json]) => sent.get(name) !== json);
      sent = new Map(this.#fields);
      if (changed.length > 0) response.write(`{${changed.map(([name, json]) => `"${name}":${json}`).join()}}\n`);
    };
    response.setHeader('Content-Type', 'application/x-ndjson');
    this.#pages.add(send);
    response.on('drain', send).once('close', () => this.#pages.delete(send));
    send();
  }
}

import { limits } from '../model/limits.js';
import type { StreamData } from './pipe.js';

/** Messages from the app that nobody has taken yet, oldest first. */
export class Inbox {
  readonly #messages: StreamData[] = [];
  #bytes = 0;
  #overflowed = false;

  put(data: StreamData): void {
    this.#overflowed ||= this.#messages.length >= limits.keptMessages || this.#bytes >= limits.keptMessageBytes;
    if (this.#overflowed) return;
    this.#messages.push(data);
    this.#bytes += data.length;
  }

  /** Throws on reaching a gap, since the message after it is not the next. */
  take(): StreamData | undefined {
    const data = this.#messages.shift();
    if (data === undefined && this.#overflowed) {
      throw new Error('The next message was not kept: too many came before they were taken. Take them sooner.');
    }
    this.#bytes -= data?.length ?? 0;
    return data;
  }
}

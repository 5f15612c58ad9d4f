import type { Exchange, JournalRequest } from '../../common/exchange/exchange.js';
import { MockRequest, type Arrival } from '../model/request.js';

interface Chunk {
  bytes: Buffer;
  usedBytes: number;
  newestId: number;
}

/** Where an exchange's text is, with the parts that JSON cannot hold. Most of these are shared with a stub. */
interface Slot {
  chunk: Chunk;
  start: number;
  end: number;
  body: Buffer;
  pattern: MockRequest['pattern'];
  response: Exchange['response'];
}

type Stored = [
  fields: Omit<Exchange, 'request' | 'response'>,
  request: Omit<JournalRequest, 'body'>,
  arrival?: Arrival,
];

const chunkBytes = 256 * 1024;

/**
 * Finished exchanges as JSON, in buffers that are used again and again. Kept as objects, a busy journal's entries
 * all outlive their first collection, and V8 answers that by growing its heap to several times their size.
 */
export class Archive {
  /** Oldest first. */
  readonly #chunks: Chunk[] = [];
  /** Each is filled anew, not replaced, for the same reason. */
  readonly #slots: Partial<Slot>[] = [];

  /** Returns false for an exchange that is too large. Ids up to `droppedId` may be overwritten. */
  put(index: number, exchange: Exchange, droppedId: number): boolean {
    const { request, response, ...fields } = exchange;
    const { method, url, headers, arrival } = request as MockRequest;
    const text = JSON.stringify([fields, { method, url, headers }, arrival] satisfies Stored);
    const mostBytes = 3 * text.length;
    if (mostBytes > chunkBytes) return false;
    const chunk = this.#chunkWithRoom(mostBytes, droppedId);
    const slot = (this.#slots[index] ??= {});
    slot.chunk = chunk;
    slot.start = chunk.usedBytes;
    chunk.usedBytes += chunk.bytes.write(text, chunk.usedBytes);
    chunk.newestId = Math.max(chunk.newestId, exchange.id);
    slot.end = chunk.usedBytes;
    slot.body = request.body;
    slot.pattern = (request as MockRequest).pattern;
    slot.response = response;
    return true;
  }

  /** A copy of what was put. */
  get(index: number): Exchange {
    const slot = this.#slots[index] as Slot;
    const [fields, line, arrival] = JSON.parse(slot.chunk.bytes.toString('utf8', slot.start, slot.end)) as Stored;
    const request = MockRequest.from({ ...line, body: slot.body });
    const exchange = { ...fields, request, response: slot.response };
    request.bindRoute(slot.pattern);
    request.bindExchange(exchange, arrival);
    return exchange;
  }

  forget(index: number): void {
    const slot = this.#slots[index];
    if (slot) slot.chunk = slot.body = slot.response = undefined;
  }

  #chunkWithRoom(bytes: number, droppedId: number): Chunk {
    const newest = this.#chunks.at(-1);
    if (newest && newest.usedBytes + bytes <= chunkBytes) return newest;
    const free = (this.#chunks[0]?.newestId ?? Infinity) <= droppedId ? this.#chunks.shift() : undefined;
    const chunk = { bytes: free?.bytes ?? Buffer.allocUnsafeSlow(chunkBytes), usedBytes: 0, newestId: 0 };
    this.#chunks.push(chunk);
    return chunk;
  }
}

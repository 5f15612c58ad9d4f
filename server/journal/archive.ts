import type { Exchange, HeaderMap } from '../../common/exchange/exchange.js';
import { MockRequest, type Arrival } from '../model/request.js';

interface Chunk {
  bytes: Buffer;
  usedBytes: number;
  newestId: number;
}

/** One of an exchange's fields. Its numbers are kept by slot, since writing a time as text costs as much as a URL. */
interface Column {
  name: keyof Exchange;
  numbers: number[];
}

type Stored = [method: string, url: string, headers: HeaderMap, arrival: Arrival | null, values: unknown[]];

/** In the text, stands for the number in the column. */
const numberMark = 0;
const chunkBytes = 256 * 1024;

/**
 * Finished exchanges as JSON, in buffers that are used again and again. Kept as objects, a busy journal's entries
 * all outlive their first collection, and V8 answers that by growing its heap to several times their size.
 */
export class Archive {
  /** Oldest first. */
  readonly #chunks: Chunk[] = [];
  /** The other fields of an exchange, as they were first met. Storing values without names halves the cost. */
  readonly #columns: Column[] = [];
  // By slot, where the text is, and what JSON cannot hold. An object for each slot would grow the heap too.
  readonly #chunkOf: (Chunk | undefined)[] = [];
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  readonly #bodies: (Buffer | undefined)[] = [];
  readonly #patterns: MockRequest['pattern'][] = [];
  readonly #responses: Exchange['response'][] = [];

  /** Returns false for an exchange that is too large. Ids up to `droppedId` may be overwritten. */
  put(slot: number, exchange: Exchange, droppedId: number): boolean {
    const request = exchange.request as MockRequest;
    const values: unknown[] = [];
    let name: keyof Exchange;
    for (name in exchange) {
      if (name === 'request' || name === 'response') continue;
      // Nearly every exchange has its fields in the same order.
      const place = this.#columns[values.length]?.name === name ? values.length : this.#placeOf(name);
      const value = exchange[name];
      if (typeof value === 'number') (this.#columns[place] as Column).numbers[slot] = value;
      values[place] = typeof value === 'number' ? numberMark : value;
    }
    const text = JSON.stringify([request.method, request.url, request.headers, request.arrival, values]);
    const mostBytes = 3 * text.length;
    if (mostBytes > chunkBytes) return false;
    const chunk = this.#chunkWithRoom(mostBytes, droppedId);
    this.#chunkOf[slot] = chunk;
    this.#starts[slot] = chunk.usedBytes;
    chunk.usedBytes += chunk.bytes.write(text, chunk.usedBytes);
    chunk.newestId = Math.max(chunk.newestId, exchange.id);
    this.#ends[slot] = chunk.usedBytes;
    this.#bodies[slot] = request.body;
    this.#patterns[slot] = request.pattern;
    this.#responses[slot] = exchange.response;
    return true;
  }

  /** A copy of what was put. */
  get(slot: number): Exchange {
    const text = (this.#chunkOf[slot] as Chunk).bytes.toString('utf8', this.#starts[slot], this.#ends[slot]);
    const [method, url, headers, arrival, values] = JSON.parse(text) as Stored;
    const request = MockRequest.from({ method, url, headers, body: this.#bodies[slot] });
    const fields = Object.fromEntries(
      this.#columns.map(({ name, numbers }, place) => {
        const value = values[place] ?? undefined;
        return [name, value === numberMark ? numbers[slot] : value];
      }),
    );
    const exchange = { ...fields, request, response: this.#responses[slot] } as unknown as Exchange;
    request.bindRoute(this.#patterns[slot]);
    request.bindExchange(exchange, arrival ?? undefined);
    return exchange;
  }

  forget(slot: number): void {
    this.#chunkOf[slot] = this.#bodies[slot] = this.#responses[slot] = undefined;
  }

  #placeOf(name: keyof Exchange): number {
    const place = this.#columns.findIndex((column) => column.name === name);
    return place >= 0 ? place : this.#columns.push({ name, numbers: [] }) - 1;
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

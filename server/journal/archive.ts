import type { Exchange, HeaderMap } from '../../common/exchange/exchange.js';
import { MockRequest, type Arrival } from '../model/request.js';
import { SharedResponse } from '../model/shared-response.js';

interface Chunk {
  bytes: Buffer;
  usedBytes: number;
  newestId: number;
}

type Stored = [
  method: string,
  url: string,
  targetLength: number,
  headers: HeaderMap,
  arrival: Arrival | null,
  bodyError: string | null,
  values: unknown[],
];

/** Stands for a number, whose bytes follow the text: writing a time as text costs as much as a URL. */
const numberMark = 0;
const numberBytes = 8;
const lengthBytes = 4;
const chunkBytes = 256 * 1024;

/**
 * Finished exchanges as JSON, in buffers that are used again and again. Kept as objects, a busy journal's entries
 * all outlive their first collection, and V8 answers that by growing its heap to several times their size.
 */
export class Archive {
  /** Oldest first. */
  readonly #chunks: Chunk[] = [];
  /** The other fields of an exchange, as they were first met. Storing values without names halves the cost. */
  readonly #names: (keyof Exchange)[] = [];
  /** The numbers of the exchange that is being put, by the place of their field. */
  readonly #numbers: number[] = [];
  // By slot, where the text is, and what JSON cannot hold. An object for each slot would grow the heap too.
  readonly #chunkOf: (Chunk | undefined)[] = [];
  readonly #starts: number[] = [];
  readonly #bodies: (Buffer | undefined)[] = [];
  readonly #rawBodies: (Buffer | undefined)[] = [];
  readonly #patterns: MockRequest['pattern'][] = [];
  readonly #responses: Exchange['response'][] = [];
  readonly #replyHeaders: (HeaderMap | undefined)[] = [];

  /** Returns false for an exchange that is too large. Ids up to `droppedId` may be overwritten. */
  put(slot: number, exchange: Exchange, droppedId: number): boolean {
    const request = exchange.request as MockRequest;
    const values: unknown[] = [];
    let name: keyof Exchange;
    for (name in exchange) {
      if (name === 'request' || name === 'response') continue;
      // Nearly every exchange has its fields in the same order.
      const place = this.#names[values.length] === name ? values.length : this.#placeOf(name);
      const value = exchange[name];
      if (typeof value === 'number') this.#numbers[place] = value;
      values[place] = typeof value === 'number' ? numberMark : value;
    }
    const { method, url, target, headers, arrival, bodyError } = request;
    const text = JSON.stringify([method, url, target.length, headers, arrival, bodyError, values]);
    const mostBytes = lengthBytes + 3 * text.length + numberBytes * values.length;
    if (mostBytes > chunkBytes) return false;
    const chunk = this.#chunkWithRoom(mostBytes, droppedId);
    this.#chunkOf[slot] = chunk;
    this.#starts[slot] = chunk.usedBytes;
    chunk.newestId = Math.max(chunk.newestId, exchange.id);
    const length = chunk.bytes.write(text, chunk.usedBytes + lengthBytes);
    chunk.usedBytes = chunk.bytes.writeUInt32LE(length, chunk.usedBytes) + length;
    values.forEach((value, place) => {
      if (value === numberMark) chunk.usedBytes = chunk.bytes.writeDoubleLE(this.#numbers[place] ?? 0, chunk.usedBytes);
    });
    this.#bodies[slot] = request.body;
    this.#rawBodies[slot] = request.rawBody;
    this.#patterns[slot] = request.pattern;
    const { response } = exchange;
    this.#responses[slot] = response instanceof SharedResponse ? response.origin : response;
    this.#replyHeaders[slot] = response?.headers;
    return true;
  }

  /** A copy of what was put. */
  get(slot: number): Exchange {
    const { bytes } = this.#chunkOf[slot] as Chunk;
    const start = this.#starts[slot] as number;
    const end = start + lengthBytes + bytes.readUInt32LE(start);
    const text = bytes.toString('utf8', start + lengthBytes, end);
    const [method, url, targetLength, headers, arrival, bodyError, values] = JSON.parse(text) as Stored;
    const request = new MockRequest(method, url.slice(0, -targetLength), url.slice(-targetLength), headers);
    request.bindBody({ body: this.#bodies[slot], rawBody: this.#rawBodies[slot], bodyError: bodyError ?? undefined });
    let numbersRead = 0;
    const fields = Object.fromEntries(
      this.#names.map((name, place) => {
        const value = values[place] ?? undefined;
        return [name, value === numberMark ? bytes.readDoubleLE(end + numberBytes * numbersRead++) : value];
      }),
    );
    const kept = this.#responses[slot];
    const response = kept instanceof SharedResponse ? kept.withHeaders(this.#replyHeaders[slot] as HeaderMap) : kept;
    const exchange = { ...fields, request, response } as unknown as Exchange;
    request.bindRoute(this.#patterns[slot]);
    request.bindExchange(exchange, arrival ?? undefined);
    return exchange;
  }

  forget(slot: number): void {
    this.#chunkOf[slot] = this.#bodies[slot] = this.#rawBodies[slot] = undefined;
    this.#responses[slot] = this.#replyHeaders[slot] = undefined;
  }

  #placeOf(name: keyof Exchange): number {
    const place = this.#names.indexOf(name);
    return place >= 0 ? place : this.#names.push(name) - 1;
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

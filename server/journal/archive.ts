import type { Exchange, JournalResponse } from '../../common/exchange/exchange.js';
import { MockRequest } from '../model/request.js';

interface Chunk {
  bytes: Buffer;
  usedBytes: number;
  newestId: number;
}

const chunkBytes = 256 * 1024;
const lengthBytes = 4;

/**
 * Finished exchanges as text, in buffers that are used again and again. Kept as objects, a busy journal's entries
 * all outlive their first collection, and V8 answers that by growing its heap to several times their size.
 */
export class Archive {
  /** Oldest first. */
  readonly #chunks: Chunk[] = [];
  readonly #chunkOf: (Chunk | undefined)[] = [];
  readonly #offsets: number[] = [];
  readonly #bodies: (Buffer | undefined)[] = [];
  readonly #responses: (JournalResponse | undefined)[] = [];

  /** Returns false for an exchange that is too large. Ids up to `droppedId` may be overwritten. */
  put(slot: number, exchange: Exchange, droppedId: number): boolean {
    const { id, connection, indexOnConnection, request, receivedAt, respondedAt, endedAt, state, stub, tag } = exchange;
    const { fault, unmatched, error, token } = exchange;
    const notes = (fault ?? unmatched ?? error ?? token) === undefined ? undefined : { fault, unmatched, error, token };
    const since = (time: number | undefined): number | undefined => time && time - receivedAt;
    // prettier-ignore
    const text = JSON.stringify([
      connection, indexOnConnection, receivedAt, since(respondedAt), since(endedAt), state, stub, tag, notes,
      request.method, request.url, request.headers,
    ]);
    const mostBytes = lengthBytes + 3 * text.length;
    if (mostBytes > chunkBytes) return false;
    const chunk = this.#chunkWithRoom(mostBytes, droppedId);
    const length = chunk.bytes.write(text, chunk.usedBytes + lengthBytes);
    chunk.bytes.writeUInt32LE(length, chunk.usedBytes);
    this.#chunkOf[slot] = chunk;
    this.#offsets[slot] = chunk.usedBytes;
    this.#bodies[slot] = request.body;
    this.#responses[slot] = exchange.response;
    chunk.usedBytes += lengthBytes + length;
    chunk.newestId = Math.max(chunk.newestId, id);
    return true;
  }

  /** A copy of what was put. */
  get(slot: number, id: number): Exchange {
    const [{ bytes }, offset] = [this.#chunkOf[slot] as Chunk, this.#offsets[slot] as number];
    const text = bytes.toString('utf8', offset + lengthBytes, offset + lengthBytes + bytes.readUInt32LE(offset));
    const [connection, indexOnConnection, receivedAt, responded, ended, state, stub, tag, notes, method, url, headers] =
      JSON.parse(text) as Packed;
    const request = MockRequest.from({ method, url, headers, body: this.#bodies[slot] });
    const at = (sinceMs: number | null): number | undefined => (sinceMs === null ? undefined : receivedAt + sinceMs);
    return {
      ...{ id, connection, indexOnConnection, tag: tag ?? undefined, request, response: this.#responses[slot], state },
      ...{ receivedAt, respondedAt: at(responded), endedAt: at(ended), stub: stub ?? undefined, ...notes },
    };
  }

  forget(slot: number): void {
    this.#chunkOf[slot] = this.#bodies[slot] = this.#responses[slot] = undefined;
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

type Packed = [
  connection: number,
  indexOnConnection: number,
  receivedAt: number,
  respondedAfterMs: number | null,
  endedAfterMs: number | null,
  state: Exchange['state'],
  stub: string | null,
  tag: string | null,
  notes: Pick<Exchange, 'fault' | 'unmatched' | 'error' | 'token'> | null,
  method: string,
  url: string,
  headers: Exchange['request']['headers'],
];

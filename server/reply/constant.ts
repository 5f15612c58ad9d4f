import { LRUCache } from 'lru-cache';
import type { HeaderMap, JournalResponse } from '../../common/exchange/exchange.js';
import { SharedResponse } from '../model/shared-response.js';
import type { Rendered } from './render.js';

interface Head {
  list: string[];
  map: HeaderMap;
  /** The map with the latest date that was asked for. */
  dated?: HeaderMap;
}

/** Many stubs have the same headers, and can share one copy. */
const heads = new LRUCache<string, Head, Head>({ max: 1000, memoMethod: (_key, _stale, { context }) => context });

/** A reply that is the same every time, kept ready to send. */
export class ConstantResponse extends SharedResponse {
  readonly #head: Head;
  readonly #content: string | Buffer;

  /** The stub's own `text` is sent as it is when it is ASCII, so that its bytes are not held a second time. */
  constructor({ response, headerList, gzip, body: sent }: Rendered, text: string | undefined) {
    const { status, headers, body, bodyBytes } = response;
    const head = heads.memo(headerList.join('\n'), { context: { list: headerList, map: headers } });
    const plain = text?.length === bodyBytes ? text : body;
    super(status, head.map, bodyBytes, plain);
    this.#head = head;
    // zlib's result is a slice of 16 KiB or more, all of which it would keep.
    this.#content = gzip ? sent.bytes.toString('latin1') : plain;
  }

  get headerList(): string[] {
    return this.#head.list;
  }

  get content(): string | Buffer {
    return this.#content;
  }

  /** With the Date that Node adds as it sends the reply. */
  withDate(date: string): JournalResponse {
    const head = this.#head;
    if (head.dated?.date !== (head.map.date ?? date)) head.dated = { date, ...head.map };
    return this.withHeaders(head.dated);
  }
}

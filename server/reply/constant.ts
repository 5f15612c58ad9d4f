import { LRUCache } from 'lru-cache';
import type { HeaderMap, JournalResponse } from '../../common/exchange/exchange.js';
import type { Rendered } from './render.js';

interface Head {
  list: string[];
  map: HeaderMap;
}

/** Many stubs have the same headers, and can share one copy. */
const heads = new LRUCache<string, Head, Head>({ max: 1000, memoMethod: (_key, _stale, { context }) => context });

/** A reply that is the same every time, kept ready to send. */
export class ConstantResponse implements JournalResponse {
  readonly status: number;
  readonly headers: HeaderMap;
  readonly bodyBytes: number;
  declare readonly body: Buffer;
  readonly #headerList: string[];
  readonly #plain: string | Buffer;
  readonly #content: string | Buffer;

  static readonly #body: PropertyDescriptor = {
    enumerable: true,
    get(this: ConstantResponse): Buffer {
      return typeof this.#plain === 'string' ? Buffer.from(this.#plain) : this.#plain;
    },
  };

  /** The stub's own `text` is sent as it is when it is ASCII, so that its bytes are not held a second time. */
  constructor({ response, headerList, gzip, body: sent }: Rendered, text: string | undefined) {
    const { status, headers, body, bodyBytes } = response;
    const head = heads.memo(headerList.join('\n'), { context: { list: headerList, map: headers } });
    this.status = status;
    this.headers = head.map;
    this.#headerList = head.list;
    this.bodyBytes = bodyBytes;
    this.#plain = text?.length === bodyBytes ? text : body;
    // zlib's result is a slice of 16 KiB or more, all of which it would keep.
    this.#content = gzip ? sent.bytes.toString('latin1') : this.#plain;
    Object.defineProperty(this, 'body', ConstantResponse.#body);
  }

  get headerList(): string[] {
    return this.#headerList;
  }

  get content(): string | Buffer {
    return this.#content;
  }
}

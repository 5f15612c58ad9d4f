import type { HeaderMap, JournalResponse } from '../../common/exchange/exchange.js';
import type { Rendered } from './render.js';

interface Head {
  list: string[];
  map: HeaderMap;
}

/** Many stubs have the same headers, and can share one copy. */
const heads = new Map<string, Head>();
const rememberedHeads = 1000;

function sharedHead({ headerList: list, response }: Rendered): Head {
  const key = list.join('\n');
  if (heads.size >= rememberedHeads) heads.clear();
  const head = heads.get(key) ?? { list, map: response.headers };
  heads.set(key, head);
  return head;
}

/** A reply that is the same every time, kept ready to send. */
export class ConstantResponse implements JournalResponse {
  readonly status: number;
  readonly headers: HeaderMap;
  readonly bodyBytes: number;
  declare readonly body: Buffer;
  readonly #headerList: string[];
  readonly #content: string | Buffer;

  static readonly #body: PropertyDescriptor = {
    enumerable: true,
    get(this: ConstantResponse): Buffer {
      return typeof this.#content === 'string' ? Buffer.from(this.#content) : this.#content;
    },
  };

  /** The stub's own `text` is sent as it is when it is ASCII, so that its bytes are not held a second time. */
  constructor(rendered: Rendered, text: string | undefined) {
    const { status, body, bodyBytes } = rendered.response;
    this.status = status;
    ({ list: this.#headerList, map: this.headers } = sharedHead(rendered));
    this.bodyBytes = bodyBytes;
    this.#content = text?.length === bodyBytes ? text : body;
    Object.defineProperty(this, 'body', ConstantResponse.#body);
  }

  get headerList(): string[] {
    return this.#headerList;
  }

  get content(): string | Buffer {
    return this.#content;
  }
}

import type { HeaderMap, JournalResponse } from '../../common/exchange/exchange.js';

/** A journal's response whose body is shared with its stub, and becomes bytes only when it is read. */
export class SharedResponse implements JournalResponse {
  declare readonly body: Buffer;
  readonly #plain: string | Buffer;
  readonly #origin: SharedResponse;

  static readonly #body: PropertyDescriptor = {
    enumerable: true,
    get(this: SharedResponse): Buffer {
      return typeof this.#plain === 'string' ? Buffer.from(this.#plain) : this.#plain;
    },
  };

  constructor(
    readonly status: number,
    readonly headers: HeaderMap,
    readonly bodyBytes: number,
    plain: string | Buffer,
    origin?: SharedResponse,
  ) {
    this.#origin = origin ?? this;
    this.#plain = plain;
    Object.defineProperty(this, 'body', SharedResponse.#body);
  }

  /** The one that the stub holds, which differs at most in its headers. */
  get origin(): SharedResponse {
    return this.#origin;
  }

  withHeaders(headers: HeaderMap): SharedResponse {
    if (headers === this.headers) return this;
    return new SharedResponse(this.status, headers, this.bodyBytes, this.#plain, this.#origin);
  }
}

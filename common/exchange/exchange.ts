/** Lower-case names. A repeated header's values are joined as `node:http` joins them. */
export type HeaderMap = Record<string, string | string[]>;

export interface JournalRequest {
  method: string;
  /** Absolute, as the client meant it: a proxied request keeps its own scheme and host. */
  url: string;
  headers: HeaderMap;
  /** With its Content-Encoding undone, although `headers` still names it. */
  body: Buffer;
  /** The body as it was sent. */
  readonly rawBody?: Buffer;
  /** Set when `body` is not the whole, decoded body: why not. */
  bodyError?: string;
}

export interface JournalResponse {
  status: number;
  headers: HeaderMap;
  /** Before gzip. Empty for a streamed file, whose size is still in `bodyBytes`. */
  body: Buffer;
  bodyBytes: number;
}

/** What the token issuer or one of its guards decided about a request. */
export interface TokenNote {
  action: 'sign-in' | 'refresh' | 'revoke' | 'guard';
  /** `ok`, or why not. */
  result: 'ok' | 'missing' | 'expired' | 'revoked' | 'invalid' | 'reused' | 'insufficient-scope';
  subject?: string;
}

/** @internal Why no stub answered a request, as things stood then. */
export interface Miss {
  /** The description of the stub that came closest, and its file. Left out when there were no stubs. */
  closest?: string;
  file?: string;
  differences: string[];
}

/** One request and what became of it. Times are epoch milliseconds, with the time that `runFor` skipped and no clock step. */
export interface Exchange {
  /** From 1, in order of arrival. */
  id: number;
  connection: number;
  /** 0 for the first request on a connection. */
  indexOnConnection: number;
  /** The value of the `X-Backcourt-Attempt` header, which is not in `request.headers`. */
  tag?: string;
  request: JournalRequest;
  response?: JournalResponse;
  /** `aborted`: the client left, or the server was reset, before the reply was whole. */
  state: 'open' | 'held' | 'done' | 'aborted';
  receivedAt: number;
  respondedAt?: number;
  endedAt?: number;
  /** The stub or dispatcher that answered, described for people. */
  stub?: string;
  /** The kind of fault that was played. */
  fault?: string;
  /** Set when nothing answered: the text that names the closest stub. */
  unmatched?: string;
  /** @internal What `unmatched` was written from. */
  miss?: Miss;
  /** Set when a function threw, or a stub could not be matched or rendered. It may be set after the exchange ended. */
  error?: string;
  token?: TokenNote;
}

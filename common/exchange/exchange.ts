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

/** A WebSocket message or a server-sent event. It has `text`, or `base64` when it is binary. */
export interface StreamMessage {
  at: number;
  from: 'app' | 'server';
  text?: string;
  base64?: string;
  /** Of a server-sent event. */
  event?: string;
  id?: string;
}

export interface StreamEnd {
  by: 'app' | 'server';
  /** `drop`: with no goodbye. `limit`: a message was too large. `reset`: the server was reset, stopped or offline. */
  how: 'close' | 'drop' | 'limit' | 'reset';
  /** Of a WebSocket's close frame. */
  code?: number;
  reason?: string;
}

/** What passed on a WebSocket or an event stream. It is plain JSON. */
export interface StreamLog {
  kind: 'websocket' | 'event-stream';
  /** The earliest, as far as the limits allow. */
  messages: StreamMessage[];
  /** How many later messages passed but were not kept. A claim about all of them cannot be judged then. */
  omitted?: number;
  /** Of an event stream: the last `retry:` that the server sent. */
  retryMs?: number;
  /** Since when the server has neither sent nor read. */
  stalledAt?: number;
  end?: StreamEnd;
}

/** @internal Why no stub answered a request, as things stood then. */
export interface Miss {
  /** The description of the stub that came closest, and its file. Left out when there were no stubs. */
  closest?: string;
  file?: string;
  differences: string[];
}

/** How an exchange stands to the server's `contract`. Each list holds sentences, and is left out when empty. */
export interface ContractVerdict {
  /** Of the request. `elsewhere`: it is for a server that the contract does not describe. */
  result: 'fits' | 'breaks' | 'unchecked' | 'elsewhere';
  /** Such as `GET /posts/{id}`. */
  operation?: string;
  /** What the request breaks. */
  breaches?: string[];
  /** What of the request could not be checked. */
  unchecked?: string[];
  /** What the reply breaks, which is the stub's doing. Set when the exchange ends. */
  drift?: string[];
  /** What of the reply could not be checked. */
  replyUnchecked?: string[];
}

/** @internal Another reply that the contract allows in place of the one that a request got. */
export interface ReplyVariant {
  kind: 'optional-missing' | 'nulls' | 'empty-lists' | 'declared-errors';
  /** What sets it apart, such as `without author.avatar`. */
  label: string;
  reply: { status: number; headers?: HeaderMap; contentType?: string; json?: unknown; text?: string; times?: number };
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
  /** Absent for HTTP/1. */
  protocol?: 'h2';
  request: JournalRequest;
  response?: JournalResponse;
  /** Set once a stream has begun. The exchange is `open` until it ends, and `response.bodyBytes` counts its events' bytes. */
  stream?: StreamLog;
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
  /** Set on a server that has a `contract`. */
  contract?: ContractVerdict;
  /** @internal The audit sets them, on its clean run. */
  variants?: ReplyVariant[];
}

import type { MockRequest } from './request.js';

/** A test on one value. Text, a number or a boolean means "equals". Of an object, every field given must hold. */
export type ValueMatcher = string | number | boolean | RegExp | ValueRules;

export interface ValueRules {
  equals?: string | number | boolean;
  contains?: string;
  prefix?: string;
  /** A JavaScript pattern, found anywhere in the value unless anchored. A dot also matches a line break. */
  regex?: string;
  /** Applies to `equals`, `contains`, `prefix` and `regex`. */
  ignoreCase?: boolean;
  /** Applies to `equals`, `contains` and `prefix`. */
  ignoreLineBreaks?: boolean;
  /** `true`: the value is missing. `false`: it is present. An empty body counts as missing. */
  absent?: boolean;
  not?: ValueMatcher;
  all?: ValueMatcher[];
  any?: ValueMatcher[];
  /** For a repeated header or parameter: each of these fits one of its values. */
  includes?: ValueMatcher[];
  /** As `includes`, with as many values as matchers. */
  exactly?: ValueMatcher[];
  /** A URL-encoded form with just these fields, in any order. */
  form?: Record<string, string | string[]>;
  /** These bytes. */
  base64?: string;
  /** JSON equal to this, in any key order. */
  json?: unknown;
  ignoreArrayOrder?: boolean;
  /** Lets `json` tolerate extra keys and extra array items, at every depth. */
  ignoreExtra?: boolean;
  /** An RFC 9535 query that finds something; with `value`, something that fits it. */
  jsonPath?: string;
  /** As `jsonPath`, in the dialect that WireMock uses. */
  jaywayPath?: string;
  value?: ValueMatcher;
}

export interface PartMatch {
  name?: ValueMatcher;
  fileName?: ValueMatcher;
  headers?: Record<string, ValueMatcher>;
  body?: ValueMatcher;
  /** Every part must fit, not only one. */
  every?: boolean;
}

export interface MatchRules {
  /** The short form, such as `POST api.example.test/posts/:id?draft=1`. */
  route?: string;
  method?: string | string[];
  scheme?: 'http' | 'https';
  host?: ValueMatcher;
  /** A recording's `host` or `host:port`. Fits requests for it, and those sent to `localhost` or an IP address. */
  site?: string;
  clientIp?: ValueMatcher;
  port?: number;
  /** Text is a pattern with `:name` and `*`. Any other matcher runs on the path as it was sent. */
  path?: string | RegExp | ValueRules;
  /** Runs on the path and query as they were sent. */
  url?: string | RegExp | ValueRules;
  params?: Record<string, ValueMatcher>;
  query?: Record<string, ValueMatcher>;
  /** No query parameter may be present but those named. */
  exactQuery?: boolean;
  headers?: Record<string, ValueMatcher>;
  cookies?: Record<string, ValueMatcher>;
  body?: ValueMatcher;
  /** The body is JSON that contains this. */
  json?: unknown;
  form?: Record<string, ValueMatcher>;
  /** No form field may be present but those named. */
  exactForm?: boolean;
  multipart?: PartMatch[];
}

/** A route such as `GET /feed`, a pattern for the path, or a set of rules that must all hold. */
export type Match = string | RegExp | MatchRules;

export const faultKinds = [
  'close-at-start',
  'stall-at-start',
  'fail-handshake',
  'close-during-upload',
  'ignore-upload',
  'continue',
  'close',
  'reset',
  'stall',
  'junk',
  'truncate',
  'stall-body',
  'bad-chunk',
  'false-length',
  'close-at-end',
  'shutdown-input',
  'shutdown-output',
  'shutdown-server',
] as const;

export type FaultKind = (typeof faultKinds)[number];

export interface FaultDetail {
  kind: FaultKind;
  /** For `truncate` and `stall-body`: how much of the body is sent. Half by default. */
  afterBytes?: number;
  /** For `false-length`: the Content-Length to claim. 100 too many by default. */
  lengthBytes?: number;
}

export type Fault = FaultKind | FaultDetail;

/** Milliseconds, or a distribution drawn from the server's seeded random source. */
export type Delay =
  number | { minMs: number; maxMs: number } | { medianMs: number; sigma: number; maxMs?: number; plusMs?: number };

export interface Throttle {
  bytes: number;
  periodMs: number;
}

/** Asks for a bearer token from the server's issuer, optionally with these space-separated scopes. */
export type Auth = boolean | { scope?: string };

export interface Reply {
  status?: number;
  statusText?: string;
  /** A list gives one header line per item. */
  headers?: Record<string, string | number | string[]>;
  text?: string;
  json?: unknown;
  base64?: string;
  bytes?: Uint8Array;
  /** A payload file. */
  fixture?: string;
  /** Sends a JSON payload file without the white space between its tokens. */
  minify?: boolean;
  /** `false` leaves out the Content-Type that would be inferred from the body. */
  contentType?: string | false;
  /** Renders the body, the header values and `fixture` with Handlebars. `wiremock`: with its helpers and model. */
  template?: boolean | 'wiremock';
  /** What `{{parameters.NAME}}` reads in a `wiremock` template. */
  parameters?: Record<string, unknown>;
  maxAgeSeconds?: number;
  staleWhileRevalidateSeconds?: number;
  expiresInSeconds?: number;
  /** Sends validators, and 304 when the request's validator fits. */
  revalidate?: boolean | 'etag' | 'last-modified';
  auth?: Auth;
  delayMs?: Delay;
  bodyDelayMs?: Delay;
  throttle?: Throttle;
  uploadThrottle?: Throttle;
  /** Sends the body in this many equal pieces, with a pause before each. */
  dribble?: { pieces: number; totalMs: number };
  /** Chunked framing, in chunks of at most this size. */
  chunkBytes?: number;
  /** `true`: when the client accepts it. */
  gzip?: boolean | 'always';
  fault?: Fault;
  /** How many requests get this reply. The last of a sequence repeats for ever unless it has `times`. */
  times?: number;
}

export type MaybeReply = Reply | undefined | Promise<Reply | undefined>;

/** Returning nothing passes the request on to whatever would have answered otherwise. */
export type Dispatcher = (request: MockRequest) => MaybeReply | void | Promise<void>;

/** `next` gives the reply that the request would have got. */
export type Interceptor = (request: MockRequest, next: () => Promise<Reply>) => MaybeReply;

export type Responder = Reply | Reply[] | Dispatcher;

export interface StubOptions {
  id?: string;
  name?: string;
  /** The lowest wins. 5 by default. */
  priority?: number;
  /** The state machine that `state` and `nextState` refer to. Each begins in the state `start`. */
  scenario?: string;
  /** The stub takes part only in this state. */
  state?: string;
  nextState?: string;
  /** Guards every reply of the stub. */
  auth?: Auth;
  /** Kept for your own tools, and never read. */
  metadata?: unknown;
}

export interface StubDefinition extends StubOptions {
  request: Match;
  reply: Responder;
}

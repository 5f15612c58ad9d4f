import type { Client, Detail } from './clients.js';

/** `interceptor` is the app's own interceptor proceeding again. The client itself decides on the others. */
export type RetryReason = 'timeout' | 'auth' | 'server' | 'connection' | 'network' | 'redirect' | 'interceptor';

interface ErrorFields {
  /** Its kind, such as `TimeoutError`, or else its class. */
  error?: string;
  /** The full name of the class that was thrown, where the client has no kinds of its own. */
  exception?: string;
  detail?: string;
}

interface PoolFields {
  pool: number;
  /** The request that the thread was fetching, if any. */
  request?: number;
  /** Absent when null was returned. */
  buffer?: number;
  bytes: number;
  /** What the pool held afterwards. */
  pooledBytes: number;
  limitBytes: number;
}

interface EventFields {
  start: object;
  request: {
    request: number;
    /** Absent in what the first release saved, which is all Volley's. */
    client?: Client;
    /** What the adapter can tell of this call. Absent for a Volley that has kept its names, which tells all. */
    gives?: Detail[];
    method: string;
    url: string;
    /** This and the rest are Volley's. Where a client does not tell them, they are 0, false and empty. */
    queue: number;
    cacheable: boolean;
    /** Absent when it is the URL. */
    cacheKey?: string;
    priority: string;
    /** The request's class. */
    kind: string;
  };
  /** The two lifetimes are what remained of the entry's; negative once past, and absent if it never had one. */
  cache: {
    request: number;
    /** `unsatisfiable` is the 504 that a client makes up for `only-if-cached`. Only Volley tells of `stored`. */
    result: 'miss' | 'hit' | 'expired' | 'stale' | 'unreadable' | 'stored' | 'unsatisfiable';
    /** What was looked up, where a redirect or an interceptor made it differ from the request's. */
    url?: string;
    /** Where the client's cache sees headers: the CRC-32 of the `Authorization` that the look-up had, if any. */
    authorizationCrc?: number;
    freshForMs?: number;
    usableForMs?: number;
    /** On a hit for anything but a GET: the CRC-32 of the body that it would have sent. */
    bodyCrc?: number;
    /** HttpURLConnection learns what its cache did only from the reply. The call's earlier events of these types were untrue. */
    withdraws?: ('cache' | 'attempt')[];
  };
  /** It waits for an equal request that is in flight. */
  joined: { request: number };
  /** A network thread took it. */
  dispatch: {
    request: number;
    /** OkHttp: it came by `enqueue`, so an unchecked exception has no caller to catch it. */
    enqueued?: boolean;
    /** OkHttp: which `OkHttpClient` made the call, from 1 in each process. */
    instance?: number;
  };
  /** It is still queued, while each call that runs has long been blocked in the app's own code. */
  starved: { request: number; behind: number[] };
  /** `timeoutMs` is -1 if it is not known yet. `method` and `url` are set where they differ from the request's. */
  attempt: { request: number; attempt: number; timeoutMs: number; bodyBytes?: number; method?: string; url?: string };
  /** OkHttp's read timeout shows only once it is connected. `openBody` says that a `body` event is owed. */
  response: { request: number; attempt: number; status: number; timeoutMs?: number; openBody?: boolean };
  failure: { request: number; attempt: number; error: string; timeoutMs?: number };
  /** A reply's body has been read to its end, closed, or has failed. */
  body: { request: number; attempt: number; bytes: number } & ErrorFields;
  retry: { request: number; reason: RetryReason };
  'give-up': { request: number; reason: RetryReason };
  /** `sent` and `read` are set when a UTF-8 character came out of the parser as ISO-8859-1. */
  parse: {
    request: number;
    main: boolean;
    status: number;
    /** -1 where the converter read from a stream that the probe did not count. */
    bodyBytes: number;
    sent?: string;
    read?: string;
  } & ErrorFields;
  /**
   * In a converter's result, a model whose `fields` have a minifier's names and no values. `renamed` says that its class
   * has such a name too, and `path` is the keys that lead to it.
   */
  'blank-model': { request: number; model: string; renamed: boolean; fields: string[]; path: string[] };
  /** A library has listed the fields of this class, which has only a minifier's names for them. Once for each class. */
  'short-model': { model: string };
  /** Retrofit refused a service method whose generic type is gone, so no request was made. */
  'stripped-service': { service: string; method: string; path?: string; error: string };
  /** The client handed over a result or an error. Only Volley's `main` is the thread of the app's listener. */
  deliver: {
    request: number;
    main: boolean;
    /** From a client that hands over any reply, whatever its status, and before its body has been read. */
    status?: number;
    /** The `Content-Encoding` that the reply still had. */
    encoding?: string;
    /** Of an exception that is no `IOException`. */
    stack?: string;
  } & ErrorFields;
  cancel: { request: number };
  finish: { request: number; cancelled: boolean };
  worker: { queue: number; role: 'cache' | 'network'; name: string; state: 'started' | 'ended' };
  /** A thread waits for a request's result. */
  block: { main: boolean; timeoutMs?: number };
  unblock: { timedOut: boolean };
  'pool-take': PoolFields & { askedBytes: number; reused: boolean };
  'pool-return': PoolFields & { kept: boolean; evicted: number[] };
  /** Code outside any attempt raised an error that speaks of certificate pins. */
  'pin-refusal': { error: string };
  /** Idle has stopped waiting for work that does not end. `work` says which, such as `thread Game is running`. */
  'not-awaited': { work: string; afterMs: number };
  log: { message: string };
  crash: { error: string; stack: string };
  /**
   * The process ended unasked, and not by a crash. `call` is how the app ended it, such as `System.exit(1)`. Without one
   * the harness saw the process go, as after a kill from outside or a native crash.
   */
  exit: { call?: string; stack?: string };
  'probe-fault': { stack: string };
}

export type EventType = keyof EventFields;

/** One line of the probe. `run` names the app's process, `seq` counts from 1 in it, and `at` is app time, from the epoch. */
export type ProbeEvent<T extends EventType = EventType> = {
  [Type in T]: { v: number; run: string; seq: number; at: number; thread: string; type: Type } & EventFields[Type];
}[T];

export function ofType<T extends EventType>(events: readonly ProbeEvent[], ...types: T[]): ProbeEvent<T>[] {
  return events.filter((event) => (types as EventType[]).includes(event.type)) as ProbeEvent<T>[];
}

/** A spec may count on these fields, which a Volley with its names always tells and other clients may not. */
const untold: Partial<Record<EventType, object>> = {
  request: { queue: 0, cacheable: false, priority: '', kind: '' },
  attempt: { timeoutMs: -1 },
  parse: { bodyBytes: -1 },
};

export function withAllFields(event: ProbeEvent): ProbeEvent {
  const defaults = untold[event.type];
  // On Node 20 a spread of both takes ten times as long, and this runs on the mock's thread.
  return defaults ? Object.assign({}, defaults, event) : event;
}

/** The value of a field that is -1 when it is not known. */
export const ifKnown = (value: number): number | undefined => (value < 0 ? undefined : value);

/** Finds the event in a raw logcat line. A line that was cut, or is not the probe's, gives nothing. */
export function parseLogLine(line: string): ProbeEvent | undefined {
  const start = /\bbackcourt *(?:\( *\d+\))?: (?=\{"v":\d+,"run":)/.exec(line);
  if (!start) return undefined;
  try {
    return JSON.parse(line.slice(start.index + start[0].length)) as ProbeEvent;
  } catch {
    return undefined;
  }
}

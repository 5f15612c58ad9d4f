export type RetryReason = 'timeout' | 'auth' | 'server' | 'connection' | 'network' | 'redirect';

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
    queue: number;
    method: string;
    url: string;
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
    result: 'miss' | 'hit' | 'expired' | 'stale' | 'unreadable' | 'stored';
    freshForMs?: number;
    usableForMs?: number;
    /** On a hit for anything but a GET: the CRC-32 of the body that it would have sent. */
    bodyCrc?: number;
  };
  /** It waits for an equal request that is in flight. */
  joined: { request: number };
  /** A network thread took it. */
  dispatch: { request: number };
  attempt: { request: number; attempt: number; timeoutMs: number; bodyBytes?: number };
  response: { request: number; attempt: number; status: number };
  failure: { request: number; attempt: number; error: string };
  retry: { request: number; reason: RetryReason };
  'give-up': { request: number; reason: RetryReason };
  /** `sent` and `read` are set when a UTF-8 character came out of the parser as ISO-8859-1. */
  parse: {
    request: number;
    main: boolean;
    status: number;
    bodyBytes: number;
    error?: string;
    detail?: string;
    sent?: string;
    read?: string;
  };
  deliver: { request: number; main: boolean; error?: string; detail?: string };
  cancel: { request: number };
  finish: { request: number; cancelled: boolean };
  worker: { queue: number; role: 'cache' | 'network'; name: string; state: 'started' | 'ended' };
  /** A thread waits for a request's result. */
  block: { main: boolean; timeoutMs?: number };
  unblock: { timedOut: boolean };
  'pool-take': PoolFields & { askedBytes: number; reused: boolean };
  'pool-return': PoolFields & { kept: boolean; evicted: number[] };
  /** Code outside any Volley attempt raised an error that speaks of certificate pins. */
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

/** One line of the probe. `run` names the app's process, `seq` counts from 1 in it, and `at` is real epoch time. */
export type ProbeEvent<T extends EventType = EventType> = {
  [Type in T]: { v: number; run: string; seq: number; at: number; thread: string; type: Type } & EventFields[Type];
}[T];

export function ofType<T extends EventType>(events: readonly ProbeEvent[], ...types: T[]): ProbeEvent<T>[] {
  return events.filter((event) => (types as EventType[]).includes(event.type)) as ProbeEvent<T>[];
}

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

import type { Exchange } from '../../common/exchange/exchange.js';
import type { Client, Detail } from './clients.js';
import type { ProbeEvent, RetryReason } from './events.js';

/** Something that the test did. */
export interface Step {
  at: number;
  type: 'launch' | 'kill' | 'tap' | 'type' | 'clock' | 'offline' | 'online' | 'device' | 'wait';
  label: string;
  /** For a command that Android may answer by killing the app, such as taking a permission away. */
  mayKill?: boolean;
}

/** What the two witnesses and the test recorded. A timeline is computed from this alone. */
export interface Trace {
  startedAt: number;
  /** Until when the app was watched. A saved trace does not say. */
  endedAt?: number;
  /** Time was run forward and then stopped, perhaps in the middle of a call, and idle has not been awaited since. */
  endsAtRest?: boolean;
  events: ProbeEvent[];
  exchanges: Exchange[];
  steps: Step[];
  /** The streams that were open when the test began, each with only the messages that have passed since. */
  earlierStreams?: Exchange[];
  /** How many of the exchanges came before the test last reset the server. Rules see them, and counts do not. */
  beforeReset?: number;
  /** Of a minified app: the ids of its mapping, and whether that has been applied to the events. */
  build?: { mapIds: string[]; isRetraced: boolean };
}

export interface Attempt {
  /** From 1. */
  number: number;
  /** Set where a redirect or an interceptor made it differ from the request's. */
  method?: string;
  url?: string;
  startedAt: number;
  /** When the app had the status or the error. */
  endedAt?: number;
  timeoutMs?: number;
  /** Why the attempt before it was repeated. */
  reason?: RetryReason;
  status?: number;
  /** The exception, when there was no status. */
  error?: string;
  /** More than one when a client below the one that is followed took a redirect, or resent it by itself. */
  arrivals: Exchange[];
}

export type CacheDecision = 'miss' | 'hit' | 'expired' | 'stale' | 'merged' | 'off';

export interface TimelineRequest {
  /** From 1, in the order added. */
  number: number;
  /** `server` for the traffic of a client that the probe does not follow. */
  seenBy: 'app' | 'server';
  /** Null when only the server saw it. A call that passes through two clients is the outer one's. */
  client: Client | null;
  /** What is known of it from inside the client. A claim that needs more cannot be judged. */
  gives: Detail[];
  method: string;
  url: string;
  /** What it runs, if it is GraphQL. Of a POST, that is known only once it has arrived. */
  operation?: string;
  addedAt: number;
  endedAt?: number;
  cache: CacheDecision;
  attempts: Attempt[];
  arrivals: Exchange[];
  /** Where only the server saw it, `delivered` means just that a reply under 400 was sent whole. */
  outcome: 'delivered' | 'error' | 'cancelled' | 'pending';
  /** The last status that the app received. After a revalidation it is 304, whatever the client made of that. */
  status: number | null;
  /** The kind of error that it ended in, such as `TimeoutError`, or the class of one that has no kind. */
  error?: string;
  /** The class that was thrown, such as `java.net.SocketTimeoutException`. Volley throws the kinds themselves. */
  exception?: string;
  deliveries: ProbeEvent<'deliver'>[];
  /** The first is the `request` event. Empty when only the server saw it. */
  events: ProbeEvent[];
}

export interface PoolView {
  limitBytes: number;
  takes: ProbeEvent<'pool-take'>[];
  returns: ProbeEvent<'pool-return'>[];
  allocatedBytes: number;
  /** The size of each buffer that was pushed out to stay within the limit, in order. */
  evictedBytes: number[];
  peakBytes: number;
  /** The sizes of the buffers that it holds now, least recently returned first. */
  contents: number[];
}

export interface Timeline extends Trace {
  requests: TimelineRequest[];
  /** In order of first use. */
  pools: PoolView[];
}

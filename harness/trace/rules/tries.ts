// One go at a request: a whole call, or one attempt within a call.
import type { Exchange } from '../../../common/exchange/exchange.js';
import { hasOnlyErrors } from '../../../common/graphql/replies.js';
import { ofType } from '../events.js';
import type { Attempt, Step, Timeline, TimelineRequest } from '../types.js';
import { userActions } from './repeats.js';
import { header } from './rule.js';

export interface Try {
  request: TimelineRequest;
  startedAt: number;
  /** When the app could first know how it went. Absent while it is under way. */
  endedAt?: number;
  hasFailed: boolean;
  arrival?: Exchange;
}

/** How soon one try followed another. A timer at a fixed rate keeps the period, and one with a fixed delay the pause. */
export interface Pace {
  /** From start to start. */
  periodMs: number;
  /** From the end of the first. */
  pauseMs: number;
}

/** Timers fire a little early on some devices, and times are whole milliseconds. */
export const timerSlackMs = 20;

/** The steps after which the same request may have a new cause. */
export const newCauses: Step['type'][] = [...userActions, 'clock', 'offline', 'online'];

const isFailure = ({ error, status = 0, arrivals }: Attempt): boolean =>
  !!error || status >= 400 || hasOnlyErrors(arrivals.at(-1));

export function tryOfAttempt(request: TimelineRequest, attempt: Attempt): Try {
  const { startedAt, endedAt, arrivals } = attempt;
  return { request, startedAt, endedAt, hasFailed: isFailure(attempt), arrival: arrivals.at(-1) };
}

export function tryOfCall(request: TimelineRequest): Try {
  const { addedAt, attempts, arrivals, deliveries, events, outcome } = request;
  const last = attempts.at(-1);
  const endedAt = deliveries.at(-1)?.at ?? ofType(events, 'cancel')[0]?.at ?? request.endedAt;
  // An app's own timeout cancels the call.
  const wasGivenUp = outcome === 'cancelled' && !!last && last.status === undefined;
  const wentWrong =
    outcome === 'error' || !!request.error || wasGivenUp || (last ? isFailure(last) : hasOnlyErrors(arrivals.at(-1)));
  return {
    request,
    startedAt: addedAt,
    endedAt,
    hasFailed: endedAt !== undefined && wentWrong,
    arrival: arrivals.at(-1),
  };
}

export function paceOf(first: Try, second: Try): Pace {
  return {
    periodMs: second.startedAt - first.startedAt,
    pauseMs: Math.max(0, second.startedAt - (first.endedAt ?? second.startedAt)),
  };
}

export function retryAfterMs({ response }: Exchange): number {
  const value = header(response?.headers, 'retry-after') ?? '';
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  return Date.parse(value) - Date.parse(header(response?.headers, 'date') ?? '') || 0;
}

/** Until when the app ran on from this moment, with its process alive and none of these steps taken. */
export function watchedUntil(timeline: Timeline, from: number, ends: Step['type'][]): number {
  const { steps, events, exchanges, endedAt } = timeline;
  const step = steps.find(({ type, at }) => at > from && (type === 'kill' || type === 'launch' || ends.includes(type)));
  const death = events.find(({ type, at }) => at >= from && (type === 'crash' || type === 'exit'));
  const end = endedAt ?? Math.max(events.at(-1)?.at ?? from, exchanges.at(-1)?.receivedAt ?? from);
  return Math.min(step?.at ?? end, death?.at ?? end);
}

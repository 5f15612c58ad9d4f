// Volley delivers a whole result or an error. The other clients hand over any reply, as soon as its headers have come.
import type { ProbeEvent } from '../../trace/events.js';
import type { TimelineRequest } from '../../trace/types.js';

/** What the app was handed whole. A 4xx or 5xx among them has its kind as `error`. */
export function repliesOf({ deliveries, outcome }: TimelineRequest): ProbeEvent<'deliver'>[] {
  return deliveries.filter(({ status, error, exception }) => {
    if (status === undefined) return !error;
    return outcome !== 'cancelled' && !exception && (!error || status >= 400);
  });
}

/** A client's cache turns a 304 into the stored reply, so the app's status does not tell. */
export function wasNotModified({ attempts, arrivals }: TimelineRequest): boolean {
  const last = attempts.at(-1);
  return last?.status === 304 || (last?.status !== undefined && arrivals.at(-1)?.response?.status === 304);
}

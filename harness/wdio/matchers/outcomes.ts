import { plural } from '../../../common/text.js';
import { ofType } from '../../trace/events.js';
import type { TimelineRequest } from '../../trace/types.js';
import { aboutLatest, describeCount, fitsCount, type Claim, type Count } from './claim.js';

type Thread = 'main' | 'worker';

export interface FailureOptions {
  /** The error's class, such as `TimeoutError`. A subclass does not count as its parent. */
  error?: string;
  status?: number;
}

export interface DeliveryOptions {
  /** How many results the listener got. Errors do not count. */
  times?: Count;
  on?: Thread;
  parsedOn?: Thread;
  status?: number;
}

export interface CancellationOptions {
  /** Whether it had gone out to the network by then. */
  sent?: boolean;
}

const withStatus = (status?: number | null): string => (status ? `, status ${status}` : '');
const threads = (events: { main: boolean }[]): string[] => [
  ...new Set(events.map(({ main }) => (main ? 'main' : 'worker'))),
];
const allOn = (events: { main: boolean }[], thread?: Thread): boolean => !thread || String(threads(events)) === thread;

function ending({ outcome, error, status, attempts }: TimelineRequest): string {
  if (outcome === 'cancelled') return `cancelled ${attempts.length > 0 ? 'after' : 'before'} it was sent`;
  return (error ?? (outcome === 'pending' ? 'still pending' : 'a result')) + withStatus(status);
}

export const outcomeClaims = {
  toHaveFailed: (route: string, { error, status }: FailureOptions = {}): Claim =>
    aboutLatest(route, (error ?? 'an error') + withStatus(status), (request) => ({
      holds:
        request.outcome === 'error' &&
        request.error === (error ?? request.error) &&
        request.status === (status ?? request.status),
      received: ending(request),
    })),

  toHaveDelivered(route: string, { times = { atLeast: 1 }, on, parsedOn, status }: DeliveryOptions = {}): Claim {
    const where = (delivered?: string, parsed?: string): string =>
      (delivered ? ` on the ${delivered} thread` : '') + (parsed ? `, parsed on the ${parsed} thread` : '');
    return aboutLatest(route, describeCount(times, 'result') + where(on, parsedOn) + withStatus(status), (request) => {
      const results = request.deliveries.filter(({ error }) => !error);
      const parses = ofType(request.events, 'parse');
      const seen =
        plural(results.length, 'result') + where(threads(results).join(' and '), threads(parses).join(' and '));
      return {
        holds:
          fitsCount(results.length, times) &&
          allOn(results, on) &&
          allOn(parses, parsedOn) &&
          request.status === (status ?? request.status),
        received: request.outcome === 'delivered' ? seen + withStatus(request.status) : `${seen}; ${ending(request)}`,
      };
    });
  },

  toHaveCancelled(route: string, { sent }: CancellationOptions = {}): Claim {
    const when = sent === undefined ? '' : ` ${sent ? 'after' : 'before'} it was sent`;
    return aboutLatest(route, `cancelled${when}`, (request) => ({
      holds: request.outcome === 'cancelled' && (sent === undefined || sent === request.attempts.length > 0),
      received: ending(request),
    }));
  },
};

import { plural } from '../../../common/text.js';
import { ofType } from '../../trace/events.js';
import type { TimelineRequest } from '../../trace/types.js';
import { aboutLatest } from './claim.js';
import { atLeastOnce, fitsCount, describeCount } from './count.js';
import { matcher, optional } from './matcher.js';

type Thread = 'main' | 'worker';

const withStatus = (status?: number | null): string => (status ? `, status ${status}` : '');
const threads = (events: { main: boolean }[]): string =>
  [...new Set(events.map(({ main }) => (main ? 'main' : 'worker')))].join(' and ');
const allOn = (events: { main: boolean }[], thread?: Thread): boolean => !thread || threads(events) === thread;

function ending({ outcome, error, status, attempts }: TimelineRequest): string {
  if (outcome === 'cancelled') return `cancelled ${attempts.length > 0 ? 'after' : 'before'} it was sent`;
  return (error ?? (outcome === 'pending' ? 'still pending' : 'a result')) + withStatus(status);
}

const where = (delivered?: string, parsed?: string): string =>
  (delivered ? ` on the ${delivered} thread` : '') + (parsed ? `, parsed on the ${parsed} thread` : '');

export const outcomeMatchers = {
  /** It ended in an error. */
  toHaveFailed: matcher(
    {
      /** The error's class, such as `TimeoutError`. A subclass does not count as its parent. */
      error: optional<string>(),
      status: optional<number>(),
    },
    ({ error, status }, route: string) =>
      aboutLatest(route, (error ?? 'an error') + withStatus(status), (request) => ({
        holds:
          request.outcome === 'error' &&
          request.error === (error ?? request.error) &&
          request.status === (status ?? request.status),
        received: ending(request),
      })),
  ),

  /** Its listener got a result. */
  toHaveDelivered: matcher(
    {
      /** How many results the listener got. Errors do not count. */
      times: atLeastOnce,
      on: optional<Thread>(),
      parsedOn: optional<Thread>(),
      status: optional<number>(),
    },
    ({ times, on, parsedOn, status }, route: string) =>
      aboutLatest(route, describeCount(times, 'result') + where(on, parsedOn) + withStatus(status), (request) => {
        const results = request.deliveries.filter(({ error }) => !error);
        const parses = ofType(request.events, 'parse');
        const seen = plural(results.length, 'result') + where(threads(results), threads(parses));
        const fitsThreads = allOn(results, on) && allOn(parses, parsedOn);
        return {
          holds: fitsCount(results.length, times) && fitsThreads && request.status === (status ?? request.status),
          received: request.outcome === 'delivered' ? seen + withStatus(request.status) : `${seen}; ${ending(request)}`,
        };
      }),
  ),

  toHaveCancelled: matcher(
    {
      /** Whether it had gone out to the network by then. */
      sent: optional<boolean>(),
    },
    ({ sent }, route: string) => {
      const when = sent === undefined ? '' : ` ${sent ? 'after' : 'before'} it was sent`;
      return aboutLatest(route, `cancelled${when}`, (request) => ({
        holds: request.outcome === 'cancelled' && (sent === undefined || sent === request.attempts.length > 0),
        received: ending(request),
      }));
    },
  ),
};

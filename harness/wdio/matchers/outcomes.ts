import * as is from '../../../common/shape.js';
import { likelyWord, unknownWord } from '../../../common/spelling.js';
import { plural } from '../../../common/text.js';
import { ofType } from '../../trace/events.js';
import type { Timeline, TimelineRequest } from '../../trace/types.js';
import { aboutLatest } from './claim.js';
import { atLeastOnce, countShape, fitsCount, describeCount } from './count.js';
import { matcher } from './matcher.js';

const threadShape = is.oneOf('main', 'worker');
type Thread = is.TypeOf<typeof threadShape>;

const volleyErrors = [
  'AuthFailureError',
  'ClientError',
  'NetworkError',
  'NoConnectionError',
  'ParseError',
  'RedirectError',
  'ServerError',
  'TimeoutError',
  'VolleyError',
];

/** An app may have errors of its own, but one that neither Volley has nor this test has shown may be a slip of the pen. */
function doubtAbout(error: string, request: TimelineRequest, { requests }: Timeline): string | undefined {
  const known = [...new Set([...volleyErrors, ...requests.flatMap((other) => other.error ?? [])])];
  if (known.includes(error)) return undefined;
  return request.outcome === 'error' || likelyWord(error, known) ? unknownWord('The error', error, known) : undefined;
}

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
      error: is.filled,
      status: is.whole(100, 999),
    },
    ({ error, status }, route: string) =>
      aboutLatest(route, (error ?? 'an error') + withStatus(status), (request, timeline) => {
        const doubt = error && doubtAbout(error, request, timeline);
        if (doubt) return { holds: undefined, received: `${ending(request)}. ${doubt}` };
        const fits = request.error === (error ?? request.error) && request.status === (status ?? request.status);
        return { holds: request.outcome === 'error' && fits, received: ending(request) };
      }),
  ),

  /** Its listener got a result. */
  toHaveDelivered: matcher(
    {
      /** How many results the listener got. Errors do not count. */
      times: countShape,
      on: threadShape,
      parsedOn: threadShape,
      status: is.whole(100, 999),
    },
    ({ times = atLeastOnce, on, parsedOn, status }, route: string) =>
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
      sent: is.flag,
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

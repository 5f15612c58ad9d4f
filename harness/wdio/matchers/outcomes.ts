import { describeEnd, streamAskedFor } from '../../../common/exchange/stream.js';
import * as is from '../../../common/shape.js';
import { plural } from '../../../common/text.js';
import { hasOpenBody } from '../../trace/call.js';
import { ofType } from '../../trace/events.js';
import { streamOf } from '../../trace/stream.js';
import type { TimelineRequest } from '../../trace/types.js';
import { aboutLatest, noVerdict, type Route } from './claim.js';
import { atLeastOnce, boundOf, countShape, exceedsCount, fitsCount, describeCount } from './count.js';
import { doubtAbout, errorNamesOf } from './errors.js';
import { matcher } from './matcher.js';
import { lackOf } from './needs.js';
import { repliesOf } from './replies.js';

const threadShape = is.oneOf('main', 'worker');
type Thread = is.TypeOf<typeof threadShape>;

const withStatus = (status?: number | null): string => (status ? `, status ${status}` : '');
/** After a revalidation, both the 304 and the status of the stored reply fit. */
const hasStatus = (request: TimelineRequest, status?: number): boolean =>
  status === undefined || request.status === status || request.deliveries.at(-1)?.status === status;
const threads = (events: { main: boolean }[]): string =>
  [...new Set(events.map(({ main }) => (main ? 'main' : 'worker')))].join(' and ');
const allOn = (events: { main: boolean }[], thread?: Thread): boolean => !thread || threads(events) === thread;

function ending(request: TimelineRequest): string {
  const { outcome, error, exception, status, attempts } = request;
  if (outcome === 'cancelled') return `cancelled ${attempts.length > 0 ? 'after' : 'before'} it was sent`;
  if (error) return error + (exception ? ` (${exception})` : '') + withStatus(status);
  if (hasOpenBody(request)) return `a reply whose body is still open${withStatus(status)}`;
  return (outcome === 'pending' ? 'still pending' : 'a result') + withStatus(status);
}

/** An app often leaves the body of an error unread, and the call then never ends. */
const hasFailed = ({ outcome, error, client }: TimelineRequest): boolean =>
  outcome === 'error' || (outcome === 'pending' && client !== 'volley' && error !== undefined);

/** The client of an event stream checks its type above its HTTP call, where the probe sees nothing wrong. */
function wasEventStreamRefused({ arrivals, events, error }: TimelineRequest): boolean {
  const { request, response, stream } = arrivals.at(-1) ?? {};
  if (error || stream || !request || !response?.bodyBytes || streamAskedFor(request) !== 'event-stream') return false;
  const isUnread = ofType(events, 'body').at(-1)?.bytes === 0;
  return isUnread && !/^text\/event-stream/i.test(String(response.headers['content-type']));
}

const refusedEventStream = noVerdict(
  'The app asked for an event stream, got another type of reply and did not read it. Answer with backend.eventStream.',
);

function lostWebSocket(request: TimelineRequest): string | undefined {
  const { kind, end } = streamOf(request) ?? {};
  if (kind !== 'websocket' || !end || end.how === 'close') return undefined;
  return `The handshake worked, and the WebSocket was later ${describeEnd(end)}. The probe does not see what the app made of that. Assert on the screen.`;
}

const where = (delivered?: string, parsed?: string): string =>
  (delivered ? ` on the ${delivered} thread` : '') + (parsed ? `, parsed on the ${parsed} thread` : '');

export const outcomeMatchers = {
  /** It ended in an error. */
  toHaveFailed: matcher(
    {
      /** Its kind, such as `TimeoutError`, or the exception's class. A subclass does not count as its parent. */
      error: is.filled,
      status: is.whole(100, 999),
    },
    ({ error, status }, route: Route) =>
      aboutLatest(route, (error ?? 'an error') + withStatus(status), [], (request, timeline) => {
        if (wasEventStreamRefused(request)) return refusedEventStream;
        const lost = lostWebSocket(request);
        if (lost) return noVerdict(lost);
        const lack =
          error === 'ParseError' && !request.error && repliesOf(request).length > 0 && lackOf('parsing', request);
        if (lack) return noVerdict(lack);
        const doubt = error && doubtAbout(error, request, timeline);
        if (doubt) return { holds: undefined, received: `${ending(request)}. ${doubt}` };
        const fits = (!error || errorNamesOf(request).includes(error)) && hasStatus(request, status);
        return { holds: hasFailed(request) && fits, received: ending(request) };
      }),
  ),

  /** The app got a result. A 4xx or 5xx that its client hands over as a reply counts only when `status` names it. */
  toHaveDelivered: matcher(
    {
      /** How many results the app got. Errors do not count. */
      times: countShape,
      on: threadShape,
      parsedOn: threadShape,
      status: is.whole(100, 999),
    },
    ({ times = atLeastOnce, on, parsedOn, status }, route: Route) => {
      const expected = describeCount(times, 'result') + where(on, parsedOn) + withStatus(status);
      const claim = aboutLatest(route, expected, [on && 'threads', parsedOn && 'parsing'], (request) => {
        if (wasEventStreamRefused(request)) return refusedEventStream;
        if (hasOpenBody(request))
          return noVerdict(
            `The app has a reply with status ${request.status}, but has neither read its body to the end nor closed it. For a stream, use toHaveFetched.`,
          );
        const results = repliesOf(request).filter((reply) => !reply.error || reply.status === status);
        const parses = ofType(request.events, 'parse');
        const deliveredOn = request.gives.includes('threads') ? threads(results) : undefined;
        const seen = plural(results.length, 'result') + where(deliveredOn, threads(parses));
        const fitsThreads = allOn(results, on) && allOn(parses, parsedOn);
        return {
          holds: fitsCount(results.length, times) && fitsThreads && hasStatus(request, status),
          isOver: exceedsCount(results.length, times),
          received: request.outcome === 'delivered' ? seen + withStatus(request.status) : `${seen}; ${ending(request)}`,
        };
      });
      return { ...claim, bound: boundOf(times) };
    },
  ),

  toHaveCancelled: matcher(
    {
      /** Whether it had gone out to the network by then. */
      sent: is.flag,
    },
    ({ sent }, route: Route) => {
      const when = sent === undefined ? '' : ` ${sent ? 'after' : 'before'} it was sent`;
      return aboutLatest(route, `cancelled${when}`, ['cancelling'], (request) => ({
        holds: request.outcome === 'cancelled' && (sent === undefined || sent === request.attempts.length > 0),
        received: ending(request),
      }));
    },
  ),
};

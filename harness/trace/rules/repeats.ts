// Whether a request is the app repeating itself, as far as the server can tell.
import type { Exchange, JournalRequest } from '../../../common/exchange/exchange.js';
import { persistedContentOf } from '../../../common/graphql/replies.js';
import { operationsOf } from '../../../common/graphql/request.js';
import { groupBy } from '../../../common/lists.js';
import { ofType } from '../events.js';
import { nameOf } from '../target.js';
import type { Step, Timeline, TimelineRequest } from '../types.js';
import { actsOf, header, isHandshake, pairs, testActed } from './rule.js';

/** The server can learn that a client has given up a little after that client's next request has come. */
export const closeLagMs = 100;
/** A tap does not wait for the app, so two this close can both come before the first one's request. */
const doubleTapMs = 1000;

export const userActions: Step['type'][] = ['launch', 'tap', 'type', 'device'];

/** A form that is built again gets a new boundary, and is the same form. A persisted operation is the same with its document. */
export function contentOf(request: JournalRequest): string {
  const { headers, body } = request;
  const persisted = persistedContentOf(request);
  // The variables were read with their long numbers rounded.
  if (persisted)
    return `${persisted}${
      body
        .toString('latin1')
        .match(/[:,[]\s*-?\d{16,}/g)
        ?.join() ?? ''
    }`;
  if (request.method === 'GET' && operationsOf(request).length > 0) return request.url;
  const boundary = /boundary="?([^";]+)/i.exec(header(headers, 'content-type') ?? '')?.[1];
  return boundary ? body.toString('latin1').replaceAll(boundary, '') : body.toString('latin1');
}

function hasEndedBefore(first: TimelineRequest, second: TimelineRequest): boolean {
  // A cancelled call's own thread may notice only after the app has made the next one.
  const cancels = first.client === 'volley' ? [] : ofType(first.events, 'cancel');
  if (cancels.some(({ at }) => at <= second.addedAt)) return true;
  if (first.seenBy === 'app') return (first.attempts.at(-1)?.endedAt ?? Infinity) <= second.addedAt;
  const { state, respondedAt, endedAt = Infinity } = first.arrivals[0] ?? {};
  return (respondedAt ?? (state === 'aborted' ? endedAt - closeLagMs : endedAt)) <= second.addedAt;
}

function wasTappedTwice(timeline: Timeline, { addedAt }: TimelineRequest, earlier?: TimelineRequest): boolean {
  const [one, two] = actsOf(timeline)
    .filter(({ at }) => at <= addedAt)
    .slice(-2);
  const since = Math.max(addedAt - doubleTapMs, earlier?.addedAt ?? 0);
  return one?.type === 'tap' && two?.label === one.label && one.at > since;
}

export interface Likeness {
  /** Whether a request's body must be equal too. */
  comparesBodyOf(request: TimelineRequest): boolean;
  /** The steps after which the same request is a new one. */
  excuses: Step['type'][];
}

/** Each request that followed the end of an equal one, with nothing done by the test to cause it, after that one. */
export function repeatsIn(timeline: Timeline, likeness: Likeness): [TimelineRequest, TimelineRequest][] {
  const acts = { ...timeline, steps: timeline.steps.filter(({ type }) => likeness.excuses.includes(type)) };
  const arrived = timeline.requests.filter((request) => request.arrivals.length > 0 && !isHandshake(request));
  return groupBy(arrived, nameOf)
    .filter((group) => group.length > 1)
    .flatMap((group) =>
      groupBy(group, (each) =>
        each.operation || likeness.comparesBodyOf(each) ? contentOf((each.arrivals[0] as Exchange).request) : '',
      ),
    )
    .flatMap((equals) =>
      pairs(equals).filter(
        ([first, second], index) =>
          hasEndedBefore(first, second) &&
          !testActed(acts, first.addedAt, second.addedAt) &&
          !wasTappedTwice(timeline, first, equals[index - 1]),
      ),
    );
}

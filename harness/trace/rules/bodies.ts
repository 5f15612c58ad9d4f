// What the app does with the body of a reply that is handed to it at its headers.
import { ofType } from '../events.js';
import { nameOf } from '../target.js';
import type { Attempt, Timeline, TimelineRequest } from '../types.js';
import { hasProcessEnded, header, isReplyHeld, type Evidence, type Gap, type Rule } from './rule.js';

/** An app keeps these open for as long as it listens, or as its player is paused. */
const streamTypes =
  /^(text\/event-stream|multipart\/(x-mixed-replace|mixed)|audio\/|video\/|application\/(x-ndjson|jsonl|stream\+json|grpc))/i;

function needsNoClosing({ status, arrivals }: Attempt): boolean {
  const { response, request } = arrivals.at(-1) ?? {};
  // OkHttp frees the connection at once when a reply declares that it has no body.
  const isEmpty = status === 204 || request?.method === 'HEAD' || header(response?.headers, 'content-length') === '0';
  return status === 101 || isEmpty || streamTypes.test(header(response?.headers, 'content-type') ?? '');
}

/** The attempts whose bodies were open just before the event with this `seq`. */
function openAt({ events, attempts }: TimelineRequest, seq: number): Attempt[] {
  const before = events.filter((event) => event.seq < seq);
  return attempts.filter(
    (attempt) =>
      ofType(before, 'response').some((event) => event.openBody && event.attempt === attempt.number) &&
      !ofType(before, 'body').some((event) => event.attempt === attempt.number) &&
      !needsNoClosing(attempt),
  );
}

/** OkHttp 3.12 lets an interceptor proceed again with the last reply open. Later versions throw. */
function openAtSecondProceed(request: TimelineRequest): Attempt | undefined {
  const proceeds = [
    ...ofType(request.events, 'retry').filter(({ reason }) => reason === 'interceptor'),
    ...ofType(request.events, 'deliver').filter(({ exception }) => exception === 'java.lang.IllegalStateException'),
  ];
  return proceeds.flatMap(({ seq }) => openAt(request, seq))[0];
}

/** Cancelling closes the socket. */
function leftOpen(request: TimelineRequest): Attempt | undefined {
  return request.deliveries.length > 0 && request.outcome !== 'cancelled' ? openAt(request, Infinity)[0] : undefined;
}

/** Why the app might have gone on to close a body that is open. */
function excuseFor(timeline: Timeline, request: TimelineRequest, { arrivals }: Attempt): string | undefined {
  if (hasProcessEnded(timeline, request)) return 'its process ended';
  if (isReplyHeld(timeline)) return 'a reply was held';
  if (arrivals.at(-1)?.state === 'open') return 'the server was still sending it';
  const isBusy = ofType(timeline.events, 'not-awaited').some(({ at }) => at >= request.addedAt);
  return isBusy ? 'the app was still at work' : undefined;
}

export const bodyLeaked: Rule = {
  needs: 'bodies',
  clients: ['okhttp'],
  harm: 'Its connection cannot be used again, so sockets pile up and later calls must connect anew.',
  fix: 'Close every Response, with use or try-with-resources, also when only its status is read. In an interceptor, close it before the next proceed. With Retrofit, close a @Streaming body.',
  find: (timeline) =>
    timeline.requests.flatMap((request): (Evidence | Gap)[] => {
      const found = (what: string): Evidence[] => [{ text: `${nameOf(request)} ${what}.`, requests: [request] }];
      const passedOver = openAtSecondProceed(request);
      if (passedOver) return found(`got a ${passedOver.status}, and an interceptor went on without closing it`);
      const open = leftOpen(request);
      if (!open) return [];
      const excuse = excuseFor(timeline, request, open);
      if (excuse) return [{ request, why: `a body was open when ${excuse}` }];
      return found(`got a ${open.status} whose body was neither read to its end nor closed`);
    }),
};

function encodingOf({ deliveries, arrivals }: TimelineRequest): string | undefined {
  const { encoding, status = 0 } = deliveries.at(-1) ?? {};
  const isEmpty = arrivals.at(-1)?.response?.bodyBytes === 0 && status !== 200;
  return isEmpty || encoding?.toLowerCase() === 'identity' ? undefined : encoding;
}

/** A body that broke off fails its converter too, whatever its encoding. */
function couldNotParse({ events }: TimelineRequest): boolean {
  return ofType(events, 'parse').some(({ error }) => error) && !ofType(events, 'body').some(({ error }) => error);
}

export const gzipNotDecoded: Rule = {
  needs: 'bodies',
  clients: ['okhttp'],
  harm: 'The call works until the server starts to compress, and then fails every time.',
  fix: 'Do not set Accept-Encoding. OkHttp asks for gzip and decodes it, but only if the request has neither that header nor Range.',
  find: ({ requests }) =>
    requests.flatMap((request): (Evidence | Gap)[] => {
      const encoding = encodingOf(request);
      if (!encoding) return [];
      if (!couldNotParse(request))
        return [{ request, why: 'the app was given a compressed body, which it may have decoded itself' }];
      const text = `${nameOf(request)} reached its converter with Content-Encoding: ${encoding}, and failed with ${request.error}.`;
      return [{ text, requests: [request] }];
    }),
};

import type { Exchange } from '../../../common/exchange/exchange.js';
import type { PlainExchange } from '../../../common/exchange/json.js';
import { exchangeLine } from '../../../common/exchange/line.js';
import { messageCount } from '../../../common/exchange/stream.js';
import { statusTone, streamLabel, type Tone } from '../../../common/page/tone.js';
import { duration, plural } from '../../../common/text.js';
import { hasOpenBody } from '../../trace/call.js';
import { clientNames } from '../../trace/clients.js';
import { ofType, type ProbeEvent } from '../../trace/events.js';
import { streamOf } from '../../trace/stream.js';
import type { Attempt, CacheDecision, TimelineRequest } from '../../trace/types.js';
import { describeEvent } from '../event-text.js';
import { summariseRequest } from '../text.js';
import type { Axis } from './axis.js';
import { clockTime } from './clock.js';
import type { Happenings } from './order.js';
import type { Label, Line, RequestRow, TimedText } from './types.js';

/** Within one millisecond, what arrived comes after the app's events. */
const arrivalsRank = 1e9;

const label = (tone: Tone, text: string | number): Label => ({ tone, text: String(text) });

const cacheLabels: Record<CacheDecision, Label[]> = {
  hit: [label('info', 'cache hit')],
  stale: [label('info', 'stale hit')],
  merged: [label('info', 'merged')],
  expired: [label('plain', 'cache expired')],
  miss: [label('plain', 'cache miss')],
  off: [],
};

/** `java.net.SocketTimeoutException: Read timed out` reads `SocketTimeout`, but `IOException` stays whole. */
const shortName = (error: string): string =>
  (/(\w+)(?::|$)/.exec(error)?.[1] ?? error).replace(/(?<=\w{10})Exception$/, '');

export function requestRow(
  request: TimelineRequest,
  axis: Axis,
  happenings: Happenings,
  stored: (exchange: Exchange) => PlainExchange,
): Omit<RequestRow, 'suspect'> {
  const { attempts, arrivals, addedAt, endedAt } = request;
  const timed = (at: number, text: string): TimedText => ({ ms: axis.ms(at), text });
  const parts = partsOf(request);
  const lines = linesOf(request, parts, axis, happenings);
  return {
    kind: 'request',
    number: request.number,
    method: request.method,
    url: request.url,
    summary: summariseRequest(request),
    ms: axis.ms(addedAt),
    first: 0,
    count: lines.length,
    ...axis.stretch(addedAt, endedAt),
    lines,
    accounts: parts.map((part) => ({
      app: part.events.map((event) => timed(event.at, describeEvent(event, request.client))),
      server: part.arrivals.map((exchange) => timed(exchange.receivedAt, exchangeLine(exchange))),
    })),
    exchanges: parts.flatMap((part) =>
      part.arrivals.map((exchange, index) => {
        const attempt = attempts.length > 1 && `Attempt ${part.attempt?.number}`;
        const arrival = arrivals.length > 1 && part.arrivals.length > 1 && `arrival ${index + 1}`;
        return { title: [attempt, arrival].filter(Boolean).join(', '), exchange: stored(exchange) };
      }),
    ),
  };
}

/** One attempt, with the events that belong to it. */
interface Part {
  attempt?: Attempt;
  events: ProbeEvent[];
  arrivals: Exchange[];
}

function partsOf({ attempts, arrivals, events }: TimelineRequest): Part[] {
  if (attempts.length === 0) return [{ events, arrivals }];
  const parts = attempts.map((attempt): Part => ({ attempt, events: [], arrivals: attempt.arrivals }));
  let begun = 0;
  for (const event of events) {
    if (event.type === 'attempt') begun++;
    parts[Math.max(0, begun - 1)]?.events.push(event);
  }
  return parts;
}

function linesOf(request: TimelineRequest, parts: Part[], axis: Axis, happenings: Happenings): Line[] {
  const { addedAt, endedAt, attempts, deliveries, events, outcome, seenBy } = request;
  const lines = parts.map((part) => lineOf(request, part, axis));
  const [first, last] = [lines[0] as Line, lines.at(-1) as Line];
  // The two clocks can be a little apart, and a request's own lines keep their order.
  lines.reduce((before, line) => {
    if (line.ms <= before.ms) [line.ms, line.rank] = [before.ms, Math.max(before.rank, line.rank)];
    return line;
  });
  const bare = { server: [], bars: [], marks: [] };

  const addedMs = axis.ms(addedAt);
  const early = deliveries.find(({ at }) => at < (attempts[0]?.startedAt ?? 0));
  // A stale entry is handed over at once, however long its refresh then waits.
  if (happenings.hasStep(addedMs, first.ms) || (early && happenings.hasRequest(axis.ms(early.at), first.ms))) {
    const app = [...beginning(request), label('plain', 'sent later')];
    first.title = 'attempt 1';
    lines.unshift({ ...bare, ms: addedMs, rank: events[0]?.seq ?? 0, app });
  } else first.app.unshift(...beginning(request));

  const endMs = endedAt === undefined || streamOf(request) ? last.ms : axis.ms(endedAt);
  const isCutInto = (toMs: number): boolean =>
    happenings.hasStep(last.ms, toMs) || happenings.hasRequest(last.ms, toMs);
  if (endedAt === undefined || !isCutInto(endMs)) {
    last.app.push(...ending(request));
    return lines;
  }
  // What was not yet known moves down to when it was.
  const resultAt = attempts.at(-1)?.endedAt;
  const late = resultAt !== undefined && isCutInto(axis.ms(resultAt)) ? last.app.splice(-1) : [];
  const server = seenBy === 'server' ? last.server.splice(0) : [];
  last.app.push(label('plain', 'ends later'));
  const app = [
    ...late,
    ...(seenBy === 'app' && outcome === 'delivered' ? [label('plain', outcome)] : []),
    ...ending(request),
  ];
  const marks: Line['marks'] = [{ x: axis.x(endedAt), shape: 'end', ...label('plain', 'its end') }];
  const rank = events.findLast(({ at }) => at <= endedAt)?.seq ?? 0;
  return [...lines, { ...bare, ms: endMs, rank, title: 'its end', app, server, marks }];
}

function lineOf(request: TimelineRequest, part: Part, axis: Axis): Line {
  const took = (from: number, to: number | undefined): string =>
    `, at ${clockTime(axis.ms(from))}${to === undefined ? '' : ` for ${duration(to - from)}`}`;
  const { attempt, arrivals } = part;
  const result = attempt && attemptResult(attempt);
  const bars: Line['bars'] = arrivals.map((exchange) => {
    const { receivedAt, endedAt } = exchange;
    const text = `Server: ${exchangeLine(exchange)}${took(receivedAt, endedAt)}`;
    return {
      by: 'server',
      ...axis.stretch(receivedAt, endedAt),
      tone: arrivalLabels(exchange)[0]?.tone ?? 'plain',
      text,
    };
  });
  if (attempt && result) {
    const { startedAt, endedAt = request.endedAt } = attempt;
    const text = `App: attempt ${attempt.number}, ${result.text}${took(startedAt, endedAt)}`;
    bars.push({ by: 'app', ...axis.stretch(startedAt, endedAt), tone: result.tone, text });
  }
  const unseen = attempt ? label('bad', 'never arrived') : label('plain', 'not sent');
  return {
    // An attempt may wait for a token before it sends anything, so it is placed where it arrived.
    ms: axis.ms(arrivals[0]?.receivedAt ?? attempt?.startedAt ?? request.addedAt),
    rank: arrivals[0]
      ? arrivalsRank + arrivals[0].id
      : ((ofType(part.events, 'attempt')[0] ?? part.events[0])?.seq ?? 0),
    title: attempt && attempt.number > 1 ? titleOf(attempt) : undefined,
    app: result ? [result] : [],
    server: arrivals.length > 0 ? arrivals.flatMap(arrivalLabels) : [unseen],
    bars,
    marks: marksOf(request, part, axis),
  };
}

function titleOf({ number, reason, method, url }: Attempt): string {
  const why = reason && (reason === 'redirect' || reason === 'interceptor' ? `by ${reason}` : `retry on ${reason}`);
  return [`attempt ${number}`, why, url && [method, url].filter(Boolean).join(' ')].filter(Boolean).join(', ');
}

function beginning({ client, cache }: TimelineRequest): Label[] {
  if (client === 'volley') return cacheLabels[cache];
  return [label('plain', client ? clientNames[client] : 'seen by the server only'), ...cacheLabels[cache]];
}

function attemptResult({ status, error }: Attempt): Label {
  if (status !== undefined) return label(statusTone(status), status);
  return error === undefined ? label('plain', 'waiting') : label('bad', shortName(error));
}

function ending(request: TimelineRequest): Label[] {
  const { seenBy, outcome, error, exception, attempts } = request;
  if (seenBy === 'server') return [];
  if (outcome === 'error') {
    // The attempt's own label may have named it.
    const isNews = exception && !exception.endsWith(error ?? '') && !attempts.at(-1)?.error?.startsWith(exception);
    return [label('bad', error ?? 'error'), ...(isNews ? [label('bad', shortName(exception))] : [])];
  }
  if (streamOf(request) && outcome === 'pending') return [];
  if (hasOpenBody(request)) return [label('warn', 'body open')];
  const isWaiting = attempts.length > 0 && attempts.at(-1)?.endedAt === undefined;
  return outcome === 'delivered' || (outcome === 'pending' && isWaiting) ? [] : [label('warn', outcome)];
}

function arrivalLabels({ response, fault, state, unmatched, error, token, stream }: Exchange): Label[] {
  const labels = [
    fault && !stream && label('bad', `fault ${fault}`),
    response && label(statusTone(response.status), response.status),
    unmatched && label('bad', 'no stub'),
    error && label('bad', 'stub failed'),
    token && tokenLabel(token),
    stream && label('plain', plural(messageCount(stream), 'message')),
    stream && streamLabel(stream),
    !stream && state === 'aborted' && !fault && label('warn', 'closed early'),
    !stream && (state === 'open' || state === 'held') && label('plain', state),
  ];
  return labels.flatMap((item) => item || []);
}

/** A guard that lets a request through is no news. */
function tokenLabel({ action, result }: NonNullable<Exchange['token']>): Label | undefined {
  if (action === 'guard') return result === 'ok' ? undefined : label('special', `token ${result}`);
  return label('special', result === 'ok' ? action : `${action}: ${result}`);
}

function marksOf({ client }: TimelineRequest, { events, arrivals }: Part, axis: Axis): Line['marks'] {
  const marks: Line['marks'] = ofType(events, 'cache', 'joined', 'retry', 'give-up').map((event) => {
    const isRetry = event.type === 'retry' || event.type === 'give-up';
    const isUsed = event.type !== 'cache' || event.result === 'hit' || event.result === 'stale';
    const tone = isRetry ? 'warn' : isUsed ? 'info' : 'plain';
    return { x: axis.x(event.at), shape: isRetry ? 'retry' : 'cache', tone, text: describeEvent(event, client) };
  });
  for (const { token, receivedAt, respondedAt } of arrivals) {
    const note = token && tokenLabel(token);
    if (note) marks.push({ ...note, x: axis.x(respondedAt ?? receivedAt), shape: 'token' });
  }
  for (const { at, from } of arrivals.flatMap(({ stream }) => stream?.messages ?? []))
    marks.push({
      x: axis.x(at),
      shape: 'message',
      ...label(from === 'app' ? 'good' : 'info', `a message from the ${from}`),
    });
  return marks;
}

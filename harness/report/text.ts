import type { Exchange } from '../../common/exchange/exchange.js';
import { exchangeLine } from '../../common/exchange/line.js';
import { describeStream } from '../../common/exchange/stream.js';
import { groupBy } from '../../common/lists.js';
import { duration, number, plural, printable } from '../../common/text.js';
import { hasOpenBody } from '../trace/call.js';
import { clientNames } from '../trace/clients.js';
import { ofType } from '../trace/events.js';
import type { Finding } from '../trace/findings.js';
import { streamOf } from '../trace/stream.js';
import { nameOf } from '../trace/target.js';
import type { Timeline, TimelineRequest } from '../trace/types.js';
import { describeEvent } from './event-text.js';
import { streamRows } from './messages.js';

/** The app's and the server's view of one request, merged in time order. */
export function describeRequest(request: TimelineRequest, { pool = false } = {}): string {
  const bodyEnd = ofType(request.events, 'body').find(({ attempt }) => attempt === request.attempts.at(-1)?.number);
  const messages = request.arrivals.flatMap(streamRows);
  const rows = request.events
    .filter(({ type }) => type !== 'dispatch' && type !== 'finish' && (pool || !type.startsWith('pool-')))
    .map((event) => ({ at: event.at, event, text: `app     ${describeEvent(event, request.client)}` }))
    .flatMap((row): { at: number; text: string }[] => {
      // The end of an event stream's body comes after its messages.
      if (row.event === bodyEnd) return [...messages, row];
      if (row.event.type !== 'attempt') return [row];
      // Placed under their attempt rather than by time, since the two clocks can be a few milliseconds apart.
      const { attempt } = row.event;
      return [row, ...(request.attempts.find(({ number }) => number === attempt)?.arrivals ?? []).map(serverRow)];
    });
  if (!request.events.some(({ type }) => type === 'attempt')) rows.push(...request.arrivals.map(serverRow));
  if (!bodyEnd) rows.push(...messages);

  const title = `Request ${request.number}:`;
  const times = rows.map(({ at }) => `+${number(Math.max(0, Math.round(at - request.addedAt)))} ms`);
  const width = Math.max(...times.map(({ length }) => length));
  return rows
    .map(
      ({ text }, index) =>
        `${(index === 0 ? title : '').padEnd(title.length)} ${times[index]?.padStart(width)} ${text}`,
    )
    .join('\n');
}

function serverRow(exchange: Exchange): { at: number; text: string } {
  return { at: exchange.receivedAt, text: `server  ${exchangeLine(exchange)}` };
}

/** One line: what was asked, of which client unless Volley, and how it ended. */
export function summariseRequest(request: TimelineRequest): string {
  const { client, gives, cache, attempts, arrivals } = request;
  const stream = streamOf(request);
  // The server knows that it answered, but not what the app made of it.
  const facts = client
    ? [
        client !== 'volley' && clientNames[client],
        gives.includes('cache') && `cache ${cache}`,
        plural(attempts.length, 'attempt'),
        plural(arrivals.length, 'arrival'),
        (!stream || request.error) && appEnding(request),
      ]
    : ['seen by the server only', !stream && serverEnding(request)];
  return `${nameOf(request)}: ${[...facts, request.status, stream && describeStream(stream)].filter(Boolean).join(', ')}`;
}

function appEnding(request: TimelineRequest): string {
  const { error, exception, outcome } = request;
  if (error) return exception ? `${error} (${exception})` : error;
  return hasOpenBody(request) ? 'body still open' : outcome;
}

function serverEnding({ outcome, arrivals: [exchange] }: TimelineRequest): string {
  if (exchange?.fault) return `fault ${exchange.fault}`;
  if (outcome === 'pending') return outcome;
  return exchange?.state === 'aborted' ? 'cut off' : 'answered';
}

/** Long lists keep their end, which is where a failing test stopped. */
export function describeRequests(
  requests: TimelineRequest[],
  describe: (request: TimelineRequest) => string,
  most: number,
): string {
  const skipped = requests.length > most ? [`(${plural(requests.length - most, 'earlier request')} not shown)`] : [];
  return [...skipped, ...requests.slice(-most).map(describe)].join('\n');
}

export function describeFinding({ rule, message, harm, fix, requests }: Finding, timeline?: Timeline): string {
  const involved = timeline?.requests.filter(({ number }) => requests.includes(number)) ?? [];
  const evidence = describeRequests(
    involved,
    (request) => describeRequest(request, { pool: rule === 'pool-thrash' }),
    3,
  );
  return printable([`[${rule}] ${message}`, `Harm: ${harm}`, `Fix:  ${fix}`, evidence].filter(Boolean).join('\n'));
}

/** One line, with the rules under their reasons. Empty when every rule was judged. */
export function describeNotJudged(notJudged: { rule: string; why: string }[], where = ''): string {
  const reasons = groupBy(notJudged, ({ why }) => why).map(
    (same) => `${[...new Set(same.map(({ rule }) => rule))].join(', ')}, since ${same[0].why}.`,
  );
  return reasons.length > 0 ? `Not judged${where}: ${reasons.join(' Nor ')}` : '';
}

const listedTimers = 6;

/** The soonest, one on each line under a heading. Empty for none. */
export function describeTimers(timers: { inMs: number; what: string }[]): string {
  if (timers.length === 0) return '';
  const lines = timers.slice(0, listedTimers).map(({ inMs, what }) => `  in ${duration(inMs)}: ${what}`);
  const more = timers.length > listedTimers ? ['  (and later ones)'] : [];
  return printable(['Pending timers, which clock.runFor runs:', ...lines, ...more].join('\n'));
}

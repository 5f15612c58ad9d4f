import type { Exchange } from '../../common/exchange/exchange.js';
import { exchangeLine } from '../../common/exchange/line.js';
import { groupBy } from '../../common/lists.js';
import { number, plural, printable } from '../../common/text.js';
import type { ProbeEvent } from '../trace/events.js';
import type { Finding, NotJudged } from '../trace/findings.js';
import { nameOf } from '../trace/target.js';
import type { Timeline, TimelineRequest } from '../trace/types.js';

export function describeLookUp({ result, freshForMs, usableForMs }: ProbeEvent<'cache'>): string {
  const fresh = freshForMs !== undefined && freshForMs > 0 ? `fresh for ${number(freshForMs)} ms` : 'already stale';
  switch (result) {
    case 'miss':
      return 'nothing was cached';
    case 'hit':
      return `the entry was ${fresh}`;
    case 'stored':
      return fresh;
    case 'stale':
      return 'the entry was usable, but due for a refresh';
    case 'unsatisfiable':
      return 'only the cache was allowed and it had no usable entry, so the client made up a 504';
    case 'unreadable':
      return 'the entry could not be parsed';
    case 'expired':
      return usableForMs === undefined
        ? 'the entry had no lifetime'
        : `the entry had expired ${number(-usableForMs)} ms earlier`;
  }
}

export function describeEvent(event: ProbeEvent): string {
  const on = `on ${event.thread}`;
  switch (event.type) {
    case 'start':
      return 'process started';
    case 'request':
      return `added ${event.method} ${event.url}`;
    case 'cache':
      return `cache ${event.result}: ${describeLookUp(event)}`;
    case 'joined':
      return 'waits for an equal request in flight';
    case 'dispatch':
      return `taken by ${event.thread}`;
    case 'attempt':
      return [
        `attempt ${event.attempt}`,
        event.url && `${event.method} ${event.url}`,
        event.timeoutMs !== undefined && `timeout ${number(event.timeoutMs)} ms`,
      ]
        .filter(Boolean)
        .join(', ');
    case 'starved':
      return 'cannot start: each running call is blocked in the app';
    case 'body':
      return event.error
        ? `${event.error} after ${plural(event.bytes, 'byte')} of the body`
        : `done with the body after ${plural(event.bytes, 'byte')}`;
    case 'response':
      return `received ${event.status}`;
    case 'failure':
      return `failed: ${event.error}`;
    case 'retry':
      return `retries (${event.reason})`;
    case 'give-up':
      return `gives up (${event.reason})`;
    case 'parse':
      return `${event.error ? `${event.error} parsing` : 'parsed'} ${event.bodyBytes === undefined ? 'the body' : plural(event.bodyBytes, 'byte')} ${on}`;
    case 'deliver':
      return `delivered ${event.error ?? 'the result'} ${on}`;
    case 'cancel':
      return 'cancelled by the app';
    case 'finish':
      return event.cancelled ? 'ended as cancelled' : 'ended';
    case 'worker':
      return `${event.role} thread ${event.name} ${event.state}`;
    case 'block':
      return `${event.thread} waits for a result`;
    case 'unblock':
      return `${event.thread} ${event.timedOut ? 'timed out' : 'has its result'}`;
    case 'pool-take':
      return `pool: asked for ${number(event.askedBytes)} bytes, ${event.reused ? 'reused' : 'allocated'} buffer ${event.buffer} of ${number(event.bytes)}`;
    case 'pool-return': {
      const evicted = event.evicted.length > 0 ? `, evicted ${event.evicted.join(' and ')}` : '';
      const buffer = event.buffer === undefined ? 'null' : `buffer ${event.buffer} of ${number(event.bytes)}`;
      return `pool: ${event.kept ? 'kept' : 'dropped'} ${buffer}${evicted}`;
    }
    case 'not-awaited':
      return `idle stopped waiting after ${number(event.afterMs)} ms, though ${event.work}`;
    case 'log':
      return `log: ${event.message}`;
    case 'crash':
      return `crashed ${on}: ${event.error}`;
    case 'exit':
      return event.call ? `ended its own process ${on}: ${event.call}` : 'process ended, with no crash reported';
    case 'pin-refusal':
      return `refused a certificate: ${event.error}`;
    case 'probe-fault':
      return `the probe failed: ${event.stack}`;
  }
}

/** The app's and the server's view of one request, merged in time order. */
export function describeRequest(request: TimelineRequest, { pool = false } = {}): string {
  const rows = request.events
    .filter(({ type }) => type !== 'dispatch' && type !== 'finish' && (pool || !type.startsWith('pool-')))
    .map((event) => ({ at: event.at, event, text: `app     ${describeEvent(event)}` }))
    .flatMap((row): { at: number; text: string }[] => {
      if (row.event.type !== 'attempt') return [row];
      // Placed under their attempt rather than by time, since the two clocks can be a few milliseconds apart.
      const { attempt } = row.event;
      return [row, ...(request.attempts.find(({ number }) => number === attempt)?.arrivals ?? []).map(serverRow)];
    });
  if (!request.events.some(({ type }) => type === 'attempt')) rows.push(...request.arrivals.map(serverRow));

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

/** One line: what was asked, and how it ended. */
export function summariseRequest(request: TimelineRequest): string {
  const { cache, attempts, arrivals, outcome } = request;
  // The server knows that it answered, but not what the app made of it.
  const facts =
    request.seenBy === 'server'
      ? ['seen by the server only', serverEnding(request)]
      : [
          `cache ${cache}`,
          plural(attempts.length, 'attempt'),
          plural(arrivals.length, 'arrival'),
          request.error ?? outcome,
        ];
  return `${nameOf(request)}: ${[...facts, request.status].filter(Boolean).join(', ')}`;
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
export function describeNotJudged(notJudged: Pick<NotJudged, 'rule' | 'why'>[], where = ''): string {
  const reasons = groupBy(notJudged, ({ why }) => why).map(
    (same) => `${[...new Set(same.map(({ rule }) => rule))].join(', ')}, since ${same[0].why}.`,
  );
  return reasons.length > 0 ? `Not judged${where}: ${reasons.join(' Nor ')}` : '';
}

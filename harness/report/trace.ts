import type { Exchange } from '../../common/exchange/exchange.js';
import { plainExchange, type PlainStream } from '../../common/exchange/json.js';
import { printable, plural } from '../../common/text.js';
import { ofType } from '../trace/events.js';
import type { Finding, NotJudged } from '../trace/findings.js';
import type { Timeline } from '../trace/types.js';
import { describeEvent } from './event-text.js';
import { maskSecrets } from './results/mask.js';
import { describeFinding, describeNotJudged, describeRequest, summariseRequest } from './text.js';

export interface TraceOutput {
  timeline: Timeline;
  findings: Finding[];
  notJudged: NotJudged[];
  /** Every visible text at the end. */
  screen: string[];
}

const streamBytes = 64 * 1024;

/** Masked, with the request's help, since this output is often kept as a CI log. */
function streamJson(exchange: Exchange | undefined): PlainStream | undefined {
  return exchange?.stream && maskSecrets(plainExchange(exchange, streamBytes)).stream;
}

/** The output of `backcourt trace --json`. Fields may be added to it, but never removed or changed. */
export function traceJson({ timeline, findings, notJudged, screen }: TraceOutput, clients: object[]): object {
  const requests = timeline.requests.map((request) => ({
    number: request.number,
    method: request.method,
    url: request.url,
    operation: request.operation,
    cache: request.cache,
    attempts: request.attempts.length,
    arrivals: request.arrivals.length,
    outcome: request.outcome,
    status: request.status,
    error: request.error,
    exception: request.exception,
    seenBy: request.seenBy,
    client: request.client,
    protocol: request.arrivals.at(-1)?.protocol,
    stream: streamJson(request.arrivals.at(-1)),
  }));
  return { v: 1, requests, findings, notJudged, screen, clients };
}

export function describeTrace({ timeline, findings, notJudged, screen }: TraceOutput): string {
  const happenings = [
    ...timeline.steps.map(({ at, label }) => ({ at, text: `> ${label}` })),
    ...ofType(timeline.events, 'log', 'crash', 'exit', 'not-awaited').map((event) => ({
      at: event.at,
      text: describeEvent(event),
    })),
    ...timeline.requests.map((request) => ({
      at: request.addedAt,
      text: `${summariseRequest(request)}\n${describeRequest(request)}`,
    })),
  ].sort((a, b) => a.at - b.at);
  return printable(
    [
      ...happenings.map(({ text }) => text),
      `On screen: ${screen.map((text) => JSON.stringify(text)).join(', ') || 'no text'}`,
      ...findings.map((finding) => describeFinding(finding)),
      describeNotJudged(notJudged),
      `${plural(timeline.requests.length, 'request')}, ${plural(findings.length, 'finding')}.`,
    ]
      .filter(Boolean)
      .join('\n\n'),
  );
}

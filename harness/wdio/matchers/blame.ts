// Whether a claim stands or falls by a write. That is asked by judging it again on a timeline that lacks some traffic,
// so it holds for every matcher alike.
import type { Exchange } from '../../../common/exchange/exchange.js';
import { asksForDocument } from '../../../common/graphql/replies.js';
import { isQuery, kindOf, operationsOf } from '../../../common/graphql/request.js';
import type { ProbeEvent } from '../../trace/events.js';
import { targetName } from '../../trace/target.js';
import { buildTimeline } from '../../trace/timeline.js';
import type { Timeline } from '../../trace/types.js';
import type { Statement } from './statement.js';

export function isWrite(exchange: Exchange): boolean {
  const { request } = exchange;
  if (operationsOf(request).some((operation) => kindOf(operation) === 'mutation')) return true;
  return ['POST', 'PUT', 'PATCH', 'DELETE'].includes(request.method) && !isQuery(request) && !asksForDocument(exchange);
}

const idOf = ({ run, seq }: ProbeEvent): string => `${run}.${seq}`;
const routeOf = ({ request }: Exchange): string => targetName(request);

/** As if these had never been sent. Their calls keep only the events that are in `kept`. */
function without(timeline: Timeline, exchanges: Exchange[], kept = new Set<string>()): Timeline {
  const gone = new Set(exchanges);
  const calls = timeline.requests.filter(({ arrivals }) => arrivals.some((exchange) => gone.has(exchange)));
  const goneEvents = new Set(calls.flatMap(({ events }) => events.filter((event) => !kept.has(idOf(event)))));
  return buildTimeline({
    ...timeline,
    events: timeline.events.filter((event) => !goneEvents.has(event)),
    exchanges: timeline.exchanges.filter((exchange) => !gone.has(exchange)),
  });
}

/** Whether a claim that holds would not, but for the writes. */
export function countsWrites(statement: Statement, timeline: Timeline): boolean {
  const writes = timeline.exchanges.slice(timeline.beforeReset).filter(isWrite);
  return writes.length > 0 && !statement.passes(statement.verdictOn(without(timeline, writes)));
}

/** A moment at which claims held, against which what the app sends later is weighed. */
export class Baseline {
  /** Kept apart, since an exchange changes its state in place. */
  readonly #heldRoutes: Set<string>;

  constructor(readonly timeline: Timeline) {
    this.#heldRoutes = new Set(timeline.exchanges.filter(({ state }) => state === 'held').map(routeOf));
  }

  /** The later write that has broken the claim, if the writes alone are enough for that. */
  writeThatBreaks(statement: Statement, now: Timeline): Exchange | undefined {
    const later = now.exchanges.slice(this.timeline.exchanges.length);
    const known = new Set(this.timeline.events.map(idOf));
    const excused = this.#owedToHolds(now, known);
    const writes = new Set(later.filter((exchange) => isWrite(exchange) && !excused(exchange)));
    const others = later.filter((exchange) => !writes.has(exchange));
    if (writes.size === 0 || statement.isBrokenOn(without(now, later, known))) return undefined;
    const inOrder = [...writes];
    return inOrder.find((_, index) =>
      statement.isBrokenOn(without(now, [...others, ...inOrder.slice(index + 1)], known)),
    );
  }

  /** A reply that the test holds times out. The app may then repeat that request, or send one that waited behind it. */
  #owedToHolds(now: Timeline, known: Set<string>): (exchange: Exchange) => boolean {
    if (this.#heldRoutes.size === 0) return () => false;
    const begun = now.requests.filter(({ events: [added] }) => added && known.has(idOf(added)));
    const ofBegun = new Set(begun.flatMap(({ arrivals }) => arrivals));
    return (exchange) => this.#heldRoutes.has(routeOf(exchange)) || ofBegun.has(exchange);
  }
}

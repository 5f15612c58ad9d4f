import { createHash } from 'node:crypto';
import type { Exchange } from '../../../common/exchange/exchange.js';
import { asksForDocument } from '../../../common/graphql/replies.js';
import { groupBy, type Group } from '../../../common/lists.js';
import { compileRoute } from '../../../server/match/route.js';
import type { JourneyResult } from '../../journey/journey.js';
import { userActions } from '../../trace/rules/repeats.js';
import { nameOf, targetOf, type Target } from '../../trace/target.js';
import type { Timeline, TimelineRequest } from '../../trace/types.js';
import { faultNames, faults, restsOnToken, type Disturbance, type FaultName } from './faults.js';
import { suits } from './streams.js';

export interface Scope {
  routes?: string[];
  faults?: FaultName[];
  shard?: { current: number; total: number };
  refreshRoute?: string;
}

export interface Trial {
  fault: FaultName;
  disturbance: Disturbance;
  /** More than one when the network is cut or the tokens expire: the requests of one action meet that together. */
  targets: [Target, ...Target[]];
  /** How many of the user's actions came before the one that led to the request. */
  action: number;
  /** How long the app may stay busy, given its own timeouts. */
  idleTimeoutMs: number;
}

/** One run of the journey. It has no trial when it is the clean one. */
export interface Run extends JourneyResult {
  trial?: Trial;
  /** Whether the fault took effect. The journey may break off before it, or a spec's own interceptor answer first. */
  wasDisturbed?: boolean;
  /** The test that was the journey, when the audit follows a spec. */
  test?: string;
  screenshot?: string;
}

/** Without what came only as time was run on. */
export const journeyTimeline = (run: Run): Timeline => (run.runOn?.before ?? run).timeline;

export const needsWarmCache = (trial?: Trial): boolean => trial?.fault === 'offline-warm';

const busyLimitMs = 10_000;
/** Where the client tells of no timeout, the app may still have one of its own. Picasso's is three tries of 20 s. */
const unknownTimeoutsMs = 60_000;
/** The fewest calls that a client runs at once, which are Volley's four. */
const parallelCalls = 4;

/** One request's dealings with one target. A redirect or an interceptor may take a request to several. */
interface Visit {
  target: Target;
  request: TimelineRequest;
  arrivals: Group<Exchange>;
  /** How many of the user's actions came before the one that led to it. */
  action: number;
}

function visitsIn({ requests, steps }: Timeline): Visit[] {
  const actions = steps.filter(({ type }) => userActions.includes(type));
  return requests.flatMap((request) => {
    const tries = request.attempts.length > 0 ? request.attempts : [request];
    // What a client does within one attempt belongs to the place where that attempt began.
    const placed = tries.flatMap(({ arrivals }) =>
      // Nothing is run in the first half of a persisted query's handshake.
      arrivals
        .filter((arrival) => !asksForDocument(arrival))
        .map((arrival) => ({ arrival, target: targetOf((arrivals[0] as Exchange).request) })),
    );
    return groupBy(placed, ({ target }) => nameOf(target)).map(([{ target, arrival }, ...later]) => ({
      target,
      request,
      arrivals: [arrival, ...later.map((each) => each.arrival)],
      action: Math.max(0, actions.filter(({ at }) => at <= arrival.receivedAt).length - 1),
    }));
  });
}

/** How long a sound app may take to give up on these calls, if none is answered. */
function allTimeoutsMs(visits: Visit[]): number {
  const limits = visits.map(({ request: { client, attempts } }) => {
    const timeoutMs = Math.max(0, ...attempts.map((attempt) => attempt.timeoutMs ?? 0));
    // Volley's three retries, each with the timeout doubled, add up to fifteen times the first. The others' stays.
    return timeoutMs > 0 ? (client === 'volley' ? 15 : 6) * timeoutMs : unknownTimeoutsMs;
  });
  return Math.max(...limits) * Math.ceil(visits.length / parallelCalls);
}

/** Every request that reached the server in the clean run, under every fault that applies to it. */
export function planTrials(clean: Timeline, scope: Scope): Trial[] {
  const routes = scope.routes?.map(compileRoute);
  const visits = visitsIn(clean).filter(({ arrivals: [first] }) => routes?.some((fits) => fits(first.request)) ?? true);
  const trials: Trial[] = [];
  for (const same of groupBy(visits, ({ target }) => nameOf(target))) {
    for (const fault of faultNames.filter((name) => scope.faults?.includes(name) ?? true)) {
      const idleTimeoutMs = busyLimitMs + (fault === 'timeout' ? allTimeoutsMs(same) : 0);
      const suited = same.filter(({ arrivals }) => suits(fault, arrivals.at(-1) as Exchange));
      // Which calls collide over a token differs from one action to the next, so each action is tried.
      for (const { target, arrivals, action } of fault === 'expired-tokens' ? suited : suited.slice(0, 1)) {
        for (const disturbance of faults[fault](arrivals.at(-1) as Exchange, scope.refreshRoute)) {
          const shared =
            !('reply' in disturbance) && trials.find((trial) => trial.fault === fault && trial.action === action);
          if (!shared) trials.push({ fault, disturbance, targets: [target], action, idleTimeoutMs });
          else if (!shared.targets.map(nameOf).includes(nameOf(target))) shared.targets.push(target);
        }
      }
    }
  }
  return trials.filter((trial) => isInShard(trial, scope));
}

/** How many requests with a token the clean run made before this action. */
export function tokensSentBefore(clean: Timeline, action: number, refreshRoute: string | undefined): number {
  const earlier = visitsIn(clean).flatMap((visit) => (visit.action < action ? visit.arrivals : []));
  return earlier.filter((exchange) => restsOnToken(exchange, refreshRoute)).length;
}

/** By name and not by position, because parallel requests come in another order on each machine. */
function isInShard({ fault, disturbance, targets: [target], action }: Trial, { shard }: Scope): boolean {
  const name = `${fault} ${'reply' in disturbance ? nameOf(target) : action}`;
  return !shard || createHash('sha256').update(name).digest().readUInt32BE() % shard.total === shard.current - 1;
}

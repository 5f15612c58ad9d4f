import { createHash } from 'node:crypto';
import { compileRoute } from '../../../server/match/route.js';
import type { JourneyResult } from '../../journey/journey.js';
import { userActions } from '../../trace/rules/repeats.js';
import { nameOf, targetOf, type Target } from '../../trace/target.js';
import type { Timeline } from '../../trace/types.js';
import { faultNames, faults, type Disturbance, type FaultName } from './faults.js';

export interface Scope {
  routes?: string[];
  faults?: FaultName[];
  shard?: { current: number; total: number };
}

export interface Trial {
  fault: FaultName;
  disturbance: Disturbance;
  /** More than one when the network is cut: the requests of one action all meet the same outage. */
  targets: [Target, ...Target[]];
  /** How many of the user's actions came before the one that led to the request. */
  action: number;
  /** How long the app may stay busy, given its own timeouts. */
  idleTimeoutMs: number;
}

/** One run of the journey. It has no trial when it is the clean one. */
export interface Run extends JourneyResult {
  trial?: Trial;
  /** The test that was the journey, when the audit follows a spec. */
  test?: string;
  screenshot?: string;
}

export const needsWarmCache = (trial?: Trial): boolean => trial?.fault === 'offline-warm';

const busyLimitMs = 10_000;
/** The longest default among the HTTP clients that are used beside Volley: Picasso's, which it tries three times. */
const otherClientTimeoutMs = 20_000;

/** Every request that reached the server in the clean run, under every fault that applies to it. */
export function planTrials(clean: Timeline, scope: Scope): Trial[] {
  const routes = scope.routes?.map(compileRoute);
  const actions = clean.steps.filter(({ type }) => userActions.includes(type));
  const seen = new Set<string>();
  const trials: Trial[] = [];
  for (const request of clean.requests) {
    const first = request.arrivals[0];
    const last = request.arrivals.at(-1);
    if (!first || !last || routes?.some((fits) => fits(first.request)) === false) continue;
    const target = targetOf(first.request);
    if (seen.has(nameOf(target))) continue;
    seen.add(nameOf(target));

    const action = Math.max(0, actions.filter(({ at }) => at <= first.receivedAt).length - 1);
    // Three retries that each double the timeout add up to fifteen times the first.
    const timeoutMs = request.attempts[0]?.timeoutMs;
    const allTimeoutsMs = timeoutMs ? 15 * timeoutMs : 3 * otherClientTimeoutMs;
    for (const fault of faultNames.filter((name) => scope.faults?.includes(name) ?? true)) {
      const idleTimeoutMs = busyLimitMs + (fault === 'timeout' ? allTimeoutsMs : 0);
      for (const disturbance of faults[fault](last)) {
        const sameOutage =
          'offline' in disturbance && trials.find((trial) => trial.fault === fault && trial.action === action);
        if (sameOutage) sameOutage.targets.push(target);
        else trials.push({ fault, disturbance, targets: [target], action, idleTimeoutMs });
      }
    }
  }
  return trials.filter((trial) => isInShard(trial, scope));
}

/** By name and not by position, because parallel requests come in another order on each machine. */
function isInShard({ fault, disturbance, targets: [target], action }: Trial, { shard }: Scope): boolean {
  const name = `${fault} ${'offline' in disturbance ? action : nameOf(target)}`;
  return !shard || createHash('sha256').update(name).digest().readUInt32BE() % shard.total === shard.current - 1;
}

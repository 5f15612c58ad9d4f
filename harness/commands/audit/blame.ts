// Which request's fault caused what a run shows.
import { groupBy } from '../../../common/lists.js';
import { ofType } from '../../trace/events.js';
import { nameOf, type Target } from '../../trace/target.js';
import type { Run } from './plan.js';
import type { Sign } from './signs.js';
import type { Victim } from './victims.js';

/** A fault on one request can bring these about on another. The other rules tell of a request's own flaw. */
const spreading: string[] = [
  'refresh-storm',
  'refresh-token-reused',
  'refresh-deadlock',
  'auth-loop',
  'interceptor-crash',
  'cache-across-users',
  'main-thread-wait',
  'never-finished',
  'contract-breach',
];

/** The order of an action's requests varies, and a baseline needs the same name every time. */
export function inOrder(targets: Target[]): Target[] {
  return groupBy(targets, nameOf)
    .map(([first]) => first)
    .sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
}

/** The victims whose result was being handled when the app died, as far as the thread tells. Else all before that. */
function beforeDeath({ timeline }: Run, victims: Victim[]): Victim[] {
  const [death] = ofType(timeline.events, 'crash', 'exit');
  if (!death) return victims;
  const earlier = victims.filter(({ at }) => at <= death.at);
  const last = ofType(timeline.events, 'deliver', 'parse').findLast(
    ({ run, seq, thread }) => run === death.run && seq < death.seq && thread === death.thread,
  );
  // The main thread does much else, so there the delivery must be one that never returned.
  const handled = earlier.filter(
    ({ request }) => last && request.events.includes(last) && (!last.main || request.endedAt === undefined),
  );
  return handled.length > 0 ? handled : earlier;
}

/** The requests whose fault may have caused the sign. With none, the fault is not its cause. */
export function suspectsOf(sign: Sign, run: Run, victims: Victim[]): Target[] {
  const involved = sign.requests.flatMap((number) => run.timeline.requests[number - 1] ?? []);
  const own = victims.find(({ request }) => request === involved[0]);
  // A deadlock names the starved refresh first, and needs all the calls that it waits behind.
  if (own && sign.rule !== 'refresh-deadlock') return [own.target];

  const targetsOf = (suspects: Victim[]): Target[] => inOrder(suspects.map(({ target }) => target));
  if (involved.length > 0) {
    const named = victims.filter(({ request }) => involved.includes(request));
    if (named.length > 0) return targetsOf(named);
    if (!spreading.includes(sign.rule)) return [];
    const endedAt = Math.max(...involved.map((request) => request.endedAt ?? Infinity));
    return targetsOf(victims.filter(({ at }) => at <= endedAt));
  }
  if (sign.rule === 'minified-model') return [];
  const suspects = sign.rule === 'crash' || sign.rule === 'app-exit' ? beforeDeath(run, victims) : victims;
  // In an outage an app may fail before it asks, or ask through a client that only the server would have seen.
  const isOutage = run.wasDisturbed && run.trial && 'offline' in run.trial.disturbance;
  return suspects.length === 0 && isOutage ? inOrder(run.trial?.targets ?? []) : targetsOf(suspects);
}

/** Where other runs show the same sign with only some of the suspects disturbed, those are enough to cause it. */
export function narrowed(suspects: Target[], inOtherRuns: Target[][]): Target[] {
  const names = suspects.map(nameOf);
  const fewer = inOtherRuns.filter(
    (others) => others.length < names.length && others.every((other) => names.includes(nameOf(other))),
  );
  const enough = fewer.flatMap((others) => narrowed(others, fewer));
  return enough.length > 0 ? inOrder(enough) : suspects;
}

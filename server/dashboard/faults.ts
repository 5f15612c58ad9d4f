import type { Core } from '../core.js';
import { checkMatch } from '../match/check.js';
import type { Interceptor, Responder } from '../model/types.js';
import { failures, type FailureName } from '../reply/failures.js';

export const faultChoices = Object.keys(failures) as FailureName[];

/** These change the reply that the request would have got. The others take its place. */
const changes: FailureName[] = ['slow by 3 s', 'cut body'];

/** The fault is an intercept, so the admin API removes it as it does any other. */
export function switchOn(core: Core, fault: FailureName, route: string): void {
  checkMatch(route);
  const name = `${fault} on ${route === '*' ? 'every request' : route}`;
  const change: Interceptor = async (_, next) => ({ ...(await next()), ...failures[fault] });
  const reply = (changes.includes(fault) ? change : failures[fault]) as Responder;
  const stub = core.compile({ name, request: route, reply }, { layer: 'added', precedence: 'newest' });
  core.dispatch.intercepts.remove(({ description }) => description === name);
  core.dispatch.intercepts.add(stub);
}

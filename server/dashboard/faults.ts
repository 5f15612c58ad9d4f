import type { Core } from '../core.js';
import { checkMatch } from '../match/check.js';
import { scriptOf } from '../model/stream-fields.js';
import type { Interceptor, Reply, Responder } from '../model/types.js';
import { failures } from '../reply/failures.js';
import type { Change } from './protocol.js';

const http2Failures = {
  'HTTP/2 stream reset': { fault: 'reset-stream' },
  'HTTP/2 stream refused': { fault: 'refuse-stream' },
  'HTTP/2 GOAWAY': { fault: 'goaway' },
} satisfies Record<string, Reply>;
const replies = { ...failures, ...http2Failures };

type Choice = keyof typeof replies;

export const faultChoices = ({ options }: Core): Choice[] =>
  Object.keys(options.http2 ? replies : failures) as Choice[];

/** These change the reply that the request would have got. The others take its place. */
const changes: Choice[] = ['slow by 3 s', 'cut body'];

/** The fault is an intercept, so the admin API removes it as it does any other. */
export function switchOn(core: Core, fault: Choice, route: string): Change {
  checkMatch(route);
  const name = `${fault} on ${route === '*' ? 'every request' : route}`;
  const onTop = changes.includes(fault);
  const change: Interceptor = async (_, next) => {
    const due = await next();
    // A stream has no body to cut. It has controls of its own.
    return fault === 'cut body' && scriptOf(due) ? due : { ...due, ...replies[fault] };
  };
  const reply = (onTop ? change : replies[fault]) as Responder;
  const stub = core.compile({ name, request: route, reply }, { layer: 'added', precedence: 'newest' });
  const { intercepts } = core.dispatch;
  const replaced = intercepts.all().find(({ description }) => description === name);
  intercepts.remove((other) => other === replaced);
  intercepts.add(stub);
  return { type: 'fault', id: stub.id, replaces: replaced?.id, route, reply: replies[fault], onTop };
}

import type { Core } from '../core.js';
import type { Interceptor, Reply, Responder } from '../model/types.js';

/** Spoils the reply that the request would have got. */
const spoil =
  (change: Reply): Interceptor =>
  async (_, next) => ({ ...(await next()), ...change });

const faults = {
  '500 error': { status: 500 },
  '503 unavailable': { status: 503 },
  '429 too many requests': { status: 429, headers: { 'Retry-After': 5 } },
  '401 unauthorized': { status: 401, headers: { 'WWW-Authenticate': 'Bearer error="invalid_token"' } },
  'slow by 3 s': spoil({ delayMs: 3000 }),
  'no answer': { fault: 'stall' },
  'connection reset': { fault: 'reset' },
  'connection closed': { fault: 'close' },
  'cut body': spoil({ fault: 'truncate' }),
  'junk, not HTTP': { fault: 'junk' },
} satisfies Record<string, Reply | Interceptor>;

export type FaultChoice = keyof typeof faults;
export const faultChoices = Object.keys(faults) as FaultChoice[];

/** The fault is an intercept, so the admin API removes it as it does any other. */
export function switchOn(core: Core, fault: FaultChoice, route: string): void {
  const name = `${fault} on ${route === '*' ? 'every request' : route}`;
  const definition = { name, request: route, reply: faults[fault] as Responder };
  const stub = core.compile(definition, { layer: 'added', precedence: 'newest' });
  core.dispatch.intercepts.remove(({ description }) => description === name);
  core.dispatch.intercepts.add(stub);
}

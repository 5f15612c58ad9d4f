// The evidence that a claim needs of a request, and what to tell a user whose client does not give it.
import { clientNames, type Client, type Detail } from '../../trace/clients.js';
import type { TimelineRequest } from '../../trace/types.js';

interface Requirement {
  detail: Detail;
  /** Completes "the probe cannot tell". */
  unknown: string;
  /** Set where the claim has a meaning for one client alone. `others` completes a sentence about any other. */
  only?: { client: Client; others: string };
  instead: string;
}

const countArrivals = 'Count what arrived with expect(backend).toHaveReceived(route, { times })';

const requirements = {
  attempts: { detail: 'attempts', unknown: 'its attempts', instead: countArrivals },
  interceptors: {
    detail: 'attempts',
    unknown: 'its attempts',
    only: { client: 'okhttp', others: 'has no interceptors' },
    instead: countArrivals,
  },
  cache: { detail: 'cache', unknown: 'what its cache decided', instead: countArrivals },
  merging: {
    detail: 'cache',
    unknown: 'what its cache decided',
    only: { client: 'volley', others: 'never makes a call wait for an equal one' },
    instead: countArrivals,
  },
  parsing: {
    detail: 'parsing',
    unknown: "how its reply was parsed, which shows only in Volley's parser and in Retrofit's converter",
    instead: 'Check what the screen shows',
  },
  threads: {
    detail: 'threads',
    unknown: 'the thread that its listener ran on',
    only: { client: 'volley', others: 'leaves it to the app on which thread a result is used' },
    instead: 'Leave out "on"',
  },
  buffers: {
    detail: 'buffers',
    unknown: 'which buffers it took',
    only: { client: 'volley', others: 'has no ByteArrayPool' },
    instead: 'Keep claims about pools to the calls of a Volley whose pool is hooked',
  },
  queueing: {
    detail: 'queueing',
    unknown: 'when it left a queue',
    instead: 'Use expect(backend).toHaveReceivedInOrder(routes)',
  },
  cancelling: {
    detail: 'cancelling',
    unknown: 'whether the app cancelled it',
    instead: 'Hold its reply, and check that the screen does not show it',
  },
} satisfies Record<string, Requirement>;

export type Need = keyof typeof requirements;

/** Why a claim with this need cannot be judged on the request, and the way out. Undefined when it can be. */
export function lackOf(need: Need, { client, gives }: TimelineRequest): string | undefined {
  const { detail, unknown, only, instead }: Requirement = requirements[need];
  if (!client) return `Only the server saw the request, so the probe cannot tell ${unknown}. ${instead}.`;
  const name = clientNames[client];
  if (only && only.client !== client) return `This has no meaning for ${name}, which ${only.others}. ${instead}.`;
  return gives.includes(detail) ? undefined : `Of this ${name} call, the probe cannot tell ${unknown}. ${instead}.`;
}

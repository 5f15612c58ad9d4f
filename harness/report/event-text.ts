// An event of the probe in words. Those of a call are in its own client's terms.
import { number, plural } from '../../common/text.js';
import { clientNames, type Client } from '../trace/clients.js';
import { ifKnown, type ProbeEvent, type RetryReason } from '../trace/events.js';

/** A cache that follows HTTP's rules does not tell its entries' lifetimes. */
const httpLookUps: Partial<Record<ProbeEvent<'cache'>['result'], string>> = {
  miss: 'no entry could be used',
  hit: 'the entry was fresh',
  stale: 'the entry was stale, which the request allowed',
  expired: 'the entry had to be revalidated',
};

const retries: Partial<Record<RetryReason, string>> = {
  redirect: 'follows a redirect',
  interceptor: 'an interceptor proceeds again',
};

export function describeLookUp(
  { result, freshForMs, usableForMs }: ProbeEvent<'cache'>,
  client: Client | null,
): string {
  const inHttpTerms = client !== 'volley' && httpLookUps[result];
  if (inHttpTerms) return inHttpTerms;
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

/** What was thrown, to follow the words that give its kind. */
function thrown({ exception, detail }: { exception?: string; detail?: string }): string {
  return exception ? ` (${[exception, detail?.split('\n')[0]?.slice(0, 200)].filter(Boolean).join(': ')})` : '';
}

function describeHandOver(event: ProbeEvent<'deliver'>): string {
  const { status, encoding, error, thread, stack = '' } = event;
  if (status !== undefined)
    return `handed ${status}${encoding ? `, still in ${encoding},` : ''} to the app on ${thread}`;
  const topFrame = /^\s+(at .*)/m.exec(stack)?.[1];
  return `ended in ${error} on ${thread}${thrown(event)}${topFrame ? ` ${topFrame}` : ''}`;
}

/** @param client the one whose call the event is of */
export function describeEvent(event: ProbeEvent, client: Client | null = 'volley'): string {
  const on = `on ${event.thread}`;
  switch (event.type) {
    case 'start':
      return 'process started';
    case 'request':
      return `${client && client !== 'volley' ? `asked ${clientNames[client]} for` : 'added'} ${event.method} ${event.url}`;
    case 'cache':
      return `cache ${event.result}${event.url ? ` for ${event.url}` : ''}: ${describeLookUp(event, client)}`;
    case 'joined':
      return 'waits for an equal request in flight';
    case 'dispatch':
      return client === 'volley' ? `taken by ${event.thread}` : `started ${on}`;
    case 'attempt':
      return [
        `attempt ${event.attempt}`,
        event.url && [event.method, event.url].filter(Boolean).join(' '),
        ifKnown(event.timeoutMs) !== undefined && `timeout ${number(event.timeoutMs)} ms`,
      ]
        .filter(Boolean)
        .join(', ');
    case 'starved':
      return 'cannot start: each running call is blocked in the app';
    case 'body':
      return event.error
        ? `${event.error} after ${plural(event.bytes, 'byte')} of the body${thrown(event)}`
        : `done with the body after ${plural(event.bytes, 'byte')}`;
    case 'response':
      return `received ${event.status}`;
    case 'failure':
      return `failed: ${event.error}`;
    case 'retry':
      return (client !== 'volley' && retries[event.reason]) || `retries (${event.reason})`;
    case 'give-up':
      return `gives up (${event.reason})`;
    case 'parse': {
      const body = ifKnown(event.bodyBytes) === undefined ? 'the body' : plural(event.bodyBytes, 'byte');
      return `${event.error ? `${event.error} parsing` : 'parsed'} ${body} ${on}${thrown(event)}`;
    }
    case 'deliver':
      return client === 'volley' ? `delivered ${event.error ?? 'the result'} ${on}` : describeHandOver(event);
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
    case 'blank-model':
      return `the converter left ${event.model} blank`;
    case 'short-model':
      return `a library listed the fields of ${event.model}, which have a minifier's names`;
    case 'stripped-service':
      return `Retrofit refused ${event.service}.${event.method}: ${event.error}`;
    case 'pin-refusal':
      return `refused a certificate: ${event.error}`;
    case 'probe-fault':
      return `the probe failed: ${event.stack}`;
  }
}

// Tells a call of OkHttp or HttpURLConnection within a Story, in the order that the probe's adapters do.
import type { Story } from '../../support/story.js';

const gives = {
  okhttp: ['attempts', 'cache', 'queueing', 'cancelling', 'bodies'],
  urlconnection: ['attempts', 'cache', 'bodies'],
};

export const at = (path: string) => (path.includes('://') ? path : `https://api.example.test${path}`);

export function okhttp(s: Story, route: string, { client = 'okhttp', thread = 'main' } = {}) {
  const [method, path] = route.split(' ');
  const url = at(path);
  s.event('request', { request: s.events.length + 1, client, gives: gives[client], method, url, thread });
  const request = s.events.length;
  let attempt = 0;
  let isRunning = false;
  let isOpen = false;
  const event = (type, more = {}) => (s.event(type, { request, ...more }), call);
  const call = {
    request,
    event,
    run(more = {}) {
      if (!isRunning) event('dispatch', { enqueued: true, instance: 1, thread: 'OkHttp', ...more });
      isRunning = true;
      return call;
    },
    lookUp: (result, more = {}) => call.run().event('cache', { result, ...more }),
    attempt(to?: string) {
      const [method, path] = to?.split(' ') ?? [];
      return call.run().event('attempt', { attempt: ++attempt, ...(to && { method, url: at(path) }) });
    },
    arrive({ to = route, ...more } = {}) {
      const [method, path] = to.split(' ');
      s.arrive(method, at(path), { tag: `r.${request}.${attempt}`, ...more });
      return call;
    },
    failed: (error = 'java.io.IOException: unexpected end of stream') => event('failure', { attempt, error }),
    /** One whole attempt, whose body stays open. With status 0 its connection is dropped. */
    fetch(more: { to?: string; status?: number; [field: string]: unknown } = {}) {
      const { status = 200, to } = more;
      call.attempt(to).arrive({ ...(status === 0 && { fault: 'reset' }), ...more });
      isOpen = status !== 0;
      return isOpen ? event('response', { attempt, status, openBody: true }) : call.failed();
    },
    close(more = {}) {
      if (isOpen) event('body', { attempt, bytes: 2, ...more });
      isOpen = false;
      return call;
    },
    retry: (reason) => call.close().event('retry', { reason }),
    handOver: (status = 200, more = {}) => event('deliver', { main: false, status, ...more }),
    finish: (cancelled = false) => event('finish', { cancelled }),
    reply: (status = 200, more = {}) => call.handOver(status, more).close().finish(),
    parse: (more = {}) => event('parse', { main: false, status: 200, ...more }),
    thrown: (exception = 'java.io.IOException', more = {}) =>
      event('deliver', { main: false, error: 'NoConnectionError', exception, ...more }).finish(),
  };
  return call;
}

export const urlconnection = (s: Story, route: string) => okhttp(s, route, { client: 'urlconnection' });

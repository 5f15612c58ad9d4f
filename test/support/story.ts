import { buildTimeline } from '../../harness/trace/timeline.js';

/** Writes down what an app and the server would record, in the order that Volley produces it. */
export class Story {
  events = [];
  exchanges = [];
  steps = [];
  now = 1_000_000;
  #lastRequest = 0;

  pass(ms) {
    this.now += ms;
    return this;
  }

  step(type) {
    this.steps.push({ at: ++this.now, type, label: type });
    return this;
  }

  event(type, fields = {}) {
    this.events.push({ v: 1, run: 'r', seq: this.events.length + 1, at: ++this.now, thread: 'main', type, ...fields });
    return this;
  }

  arrive(method, url, { status = 200, body = '', headers = {}, replyHeaders = {}, reply = '', ...rest } = {}) {
    const response = status && { status, headers: replyHeaders, body: Buffer.from(reply), bodyBytes: reply.length };
    this.exchanges.push({
      ...{ id: this.exchanges.length + 1, connection: 1, indexOnConnection: 0, state: 'done' },
      ...{ receivedAt: ++this.now, endedAt: this.now },
      request: { method, url, headers, body: Buffer.from(body) },
      response: response || undefined,
      ...rest,
    });
    return this;
  }

  /** Adds a request, and returns the means to tell the rest of it. */
  request(route, fields = {}) {
    const [method, path] = route.split(' ');
    const url = path.includes('://') ? path : `https://api.example.test${path}`;
    const request = ++this.#lastRequest;
    let attempt = 0;
    const event = (type, more) => (this.event(type, { request, ...more }), call);
    const call = {
      event,
      cache: (result, more) => event('cache', { result, ...more }),
      attempt: (more) => {
        if (attempt === 0) event('dispatch');
        return event('attempt', { attempt: ++attempt, timeoutMs: 2500, ...more });
      },
      arrive: (more) => (this.arrive(method, more?.url ?? url, { tag: `r.${request}.${attempt}`, ...more }), call),
      received: (status) => event('response', { attempt, status }),
      failed: (error) => event('failure', { attempt, error }),
      retry: (reason) => event('retry', { reason }),
      /** One whole attempt. With status 0 it times out. */
      fetch: (more = {}) => {
        call.attempt({ timeoutMs: more.timeoutMs ?? 2500 }).arrive(more);
        return more.status === 0 ? call.failed('java.net.SocketTimeoutException') : call.received(more.status ?? 200);
      },
      parse: (more) => event('parse', { main: false, status: 200, bodyBytes: 10, ...more }),
      deliver: (error) => event('deliver', { main: true, error }),
      end: (error) => call.deliver(error).event('finish', { cancelled: false }),
      cancelled: () => event('cancel').event('finish', { cancelled: true }),
      take: (buffer, bytes, reused) =>
        event('pool-take', { pool: 1, buffer, bytes, askedBytes: bytes, reused, pooledBytes: 0, limitBytes: 4096 }),
      giveBack: (buffer, bytes, more) =>
        event('pool-return', {
          ...{ pool: 1, buffer, bytes, kept: bytes <= 4096, evicted: [] },
          ...{ pooledBytes: bytes <= 4096 ? bytes : 0, limitBytes: 4096, ...more },
        }),
    };
    const ofVolley = { client: 'volley', queue: 1, cacheable: true, priority: 'NORMAL', kind: 'Test' };
    return event('request', { ...ofVolley, method, url, ...fields });
  }

  timeline() {
    const { events, exchanges, steps, now: endedAt } = this;
    return buildTimeline({ startedAt: 1_000_000, endedAt, events, exchanges, steps });
  }
}

export function told(tell) {
  const story = new Story();
  tell(story);
  return story.timeline();
}

// The lab is a screen of the test app. A spec chooses how its OkHttpClient is built, and which calls it makes.
import { app } from 'backcourt/wdio';

type Interceptor = 'report' | 'repeat' | 'repeat-unclosed' | 'sleep' | 'throw-io' | 'throw-unchecked';

/** What is left out stays as OkHttp has it by default. */
type Client = {
  cache?: boolean;
  readTimeoutMs?: number;
  callTimeoutMs?: number;
  retryOnConnectionFailure?: boolean;
  /** Answers a 401 with the token "renewed". */
  authenticator?: 'once' | 'always';
  interceptor?: Interceptor;
  networkInterceptor?: Interceptor;
  sleepMs?: number;
  /** A Dns of the app's own gives each host so many addresses. */
  addresses?: number;
  listener?: boolean;
};

interface Call {
  headers?: Record<string, string>;
  /** The request's body can be written only once. */
  oneShot?: boolean;
  /** So many at once. */
  times?: number;
  /** By execute() on a worker, in place of enqueue(). */
  execute?: boolean;
  /** What the app does with the reply's body. It reads it by default. */
  reply?: 'close' | 'leave-open';
  /** Through Retrofit, whose Gson converter makes a court of `{ "name": ... }`. */
  retrofit?: boolean;
}

async function logged(start: RegExp) {
  const { events } = await app.timeline();
  return events.flatMap((event) => (event.type === 'log' && start.test(event.message) ? event.message : []));
}

export const lab = {
  open: (client: Client = {}) => app.launch({ activity: 'dev.backcourt.testapp.lab.LabActivity', extras: client }),

  /** Makes a call to https://api.courts.test, and waits until the app has done what it can about it. */
  async send(route: string, call: Call = {}) {
    await lab.start(route, call);
    await app.idle();
  },

  /** Does not wait for idle, which would sit out a stalled reply. */
  async start(route: string, call: Call = {}) {
    await $('~Order').setValue(JSON.stringify({ route, ...call }));
    await $('~Send').click();
  },

  async press(label: 'Send' | 'Cancel waiting' | 'Cancel all') {
    await $(`~${label}`).click();
    await app.idle();
  },

  /** How each call ended in the app's own view: `got STATUS BODY` or `failed with CLASS`. */
  results: () => logged(/^(got|failed) /),

  /** Whether its calls went over HTTP/2, as they do with `--http2`. */
  usedHttp2: async () => (await app.timeline()).exchanges.some(({ protocol }) => protocol === 'h2'),

  /** The class that OkHttp throws for a broken reply. On HTTP/2 it is `StreamResetException`, which a minifier renames. */
  async thrown(onHttp1: string): Promise<string> {
    if (!(await lab.usedHttp2())) return onHttp1;
    const delivery = (await app.timeline()).requests.at(-1)?.deliveries.at(-1);
    expect(delivery?.detail).toContain('stream was reset');
    return String(delivery?.exception);
  },

  /** The events that the app's EventListener heard, in order. */
  heard: async () => (await logged(/^heard /)).map((line) => line.split(' ')[1]),
};

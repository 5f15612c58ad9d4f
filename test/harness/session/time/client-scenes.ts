import type { Reply } from '../../../../server/index.js';
import { apart, type Outcome, type Scene } from './scene.js';

const text = 'abcdefgh';
const readTimeout = 'java.net.SocketTimeoutException';
const callTimeout = 'java.io.InterruptedIOException';

const once = (...marks: string[]): Outcome => ({ requests: [0], marks });

function replying(reply: (unitMs: number) => Reply | Reply[]): Scene['serve'] {
  return (server, route, unitMs) => server.stub(route, reply(unitMs));
}

// Each of these clients has a timeout of 2, which is for one read, except in `call-timeout`.
function answered(headAt: number, bodyAt: number): Scene['journeys'] {
  const [head, body] = [`${headAt} status 200`, `${bodyAt} got ${text}`];
  return {
    'volley/timeout': once(body),
    'okhttp/read-timeout': once(head, body),
    'okhttp/execute': once(head, body),
    'okhttp/call-timeout': once(head, bodyAt < 2 ? body : `2 ${callTimeout}`),
    'urlconnection/timeout': once(head, body),
  };
}

function timedOut(...before: string[]): Scene['journeys'] {
  return {
    'volley/timeout': once('2 TimeoutError'),
    'okhttp/read-timeout': once(...before, `2 ${readTimeout}`),
    'okhttp/execute': once(...before, `2 ${readTimeout}`),
    'okhttp/call-timeout': once(...before, `2 ${callTimeout}`),
    'urlconnection/timeout': once(...before, `2 ${readTimeout}`),
  };
}

const neverAnswered: Scene['journeys'] = {
  ...timedOut(),
  'volley/back-off': { requests: [0, 1, 3], marks: ['7 TimeoutError'] },
  'volley/sleeping-policy': { requests: [0, 3], marks: ['5 TimeoutError'] },
  'urlconnection/later-getter': once(`2 ${readTimeout}`, '2 type null', `2 ${readTimeout}`),
};

const scenes: Scene[] = [
  { title: 'a delay within the timeout', serve: replying((ms) => ({ text, delayMs: ms })), journeys: answered(1, 1) },
  { title: 'a delay past the timeout', serve: replying((ms) => ({ text, delayMs: 3 * ms })), journeys: timedOut() },
  {
    title: 'a body delay within the timeout',
    serve: replying((ms) => ({ text, bodyDelayMs: ms })),
    journeys: answered(0, 1),
  },
  {
    title: 'a body delay past the timeout',
    serve: replying((ms) => ({ text, bodyDelayMs: 3 * ms })),
    journeys: timedOut('0 status 200'),
  },
  {
    title: 'a throttle',
    serve: replying((ms) => ({ text, throttle: { bytes: 2, periodMs: ms } })),
    journeys: answered(0, 3),
  },
  {
    title: 'a dribble',
    serve: replying((ms) => ({ text, dribble: { pieces: 4, totalMs: 4 * ms } })),
    journeys: answered(0, 4),
  },
  { title: 'a stall', serve: replying(() => ({ fault: 'stall' })), journeys: neverAnswered },
  { title: 'a held reply', serve: (server, route) => server.hold(route), journeys: neverAnswered },
  {
    title: 'a stalled body',
    serve: replying(() => ({ text, fault: 'stall-body' })),
    journeys: timedOut('0 status 200'),
  },
  {
    title: 'errors that pass',
    serve: replying(() => [{ status: 503, times: 2 }, { text }]),
    journeys: {
      'okhttp/sleeping-interceptor': { requests: [0, 1, 3], marks: ['3 status 200', `3 got ${text}`] },
      'volley/back-off': { requests: [0, 0, 0], marks: [`0 got ${text}`] },
    },
  },
  // This fault takes the next connection, whoever makes it, and no request is read from it.
  ...apart({
    title: 'a stall at the start',
    serve: (server) => server.enqueue({ fault: 'stall-at-start' }),
    journeys: {
      'volley/timeout': { marks: ['2 TimeoutError'] },
      'okhttp/read-timeout': { marks: [`2 ${readTimeout}`] },
      'okhttp/call-timeout': { marks: [`2 ${callTimeout}`] },
      'urlconnection/timeout': { marks: [`2 ${readTimeout}`] },
    },
  }),
];

export const clientScenes: Scene[] = (['http', 'https'] as const).flatMap((scheme) =>
  scenes.map((scene) => ({ ...scene, scheme, title: `${scene.title}, over ${scheme}` })),
);

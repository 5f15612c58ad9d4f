import type { Outcome, Scene } from './scene.js';

type Marks = Record<string, string[]>;

/** The same ways, with the same marks, in each of the families. */
function journeys(families: string[], ways: Marks): Record<string, Outcome> {
  const named = (family: string) =>
    Object.entries(ways).map(([way, marks]) => [`${family}/${way}`, { marks }] as const);
  return Object.fromEntries(families.flatMap(named));
}

const alike = (ways: string[], marks: string[]): Marks => Object.fromEntries(ways.map((way) => [way, marks]));

const handlers: Marks = {
  'post-delayed': ['1 first', '2 second'],
  'same-time': ['1 a', '1 b', '1 c'],
  'follow-ups': ['1 a', '1 b', '1 after a', '1 after b'],
  'at-time': ['1 first', '3 second'],
  messages: ['1 message 1 parcel', '2 message 2 null', '3 message 3 letter', '4 message 4 null'],
  thread: ['1 on worker'],
  quit: ['4 alive false'],
  debounce: ['4 search aaa'],
  'debounce-messages': ['0 waiting false', '1 waiting true', '2 waiting true', '4 message 1 key 2', '6 waiting false'],
  token: ['3 kept'],
};

const views: Marks = {
  attached: ['1 ran'],
  'attached-removed': ['3 kept'],
  'attached-soon': ['1 ran'],
  'attached-later': ['3 ran'],
  'unattached-removed': ['2 kept'],
};

const countDowns: Marks = {
  ticks: ['0 left 5', '2 left 3', '4 left 1', '5 finished'],
  cancelled: ['0 left 5', '2 left 3', '6 over'],
  'started-later': ['1 left 5', '3 left 3', '5 left 1', '6 finished'],
};

const sleeps: Marks = {
  ...alike(['thread', 'nanos', 'system-clock', 'time-unit', 'park'], ['1 first', '2 second']),
  subclass: ['1 woke'],
  interrupted: ['1 java.lang.InterruptedException', '1 interrupted false'],
  'system-clock-interrupted': ['3 interrupted true'],
};

const waits: Marks = {
  ...alike(['object', 'join', 'latch', 'semaphore', 'completion'], ['1 got false', '2 got true']),
  ...alike(['condition', 'condition-nanos', 'condition-until'], ['1 got false', '2 got true']),
  ...alike(['future', 'completable-future'], ['1 java.util.concurrent.TimeoutException', '2 got result']),
  ...alike(['queue', 'deque'], ['1 got null', '2 got item']),
  ...alike(['barrier', 'exchanger', 'any', 'async-task'], ['1 java.util.concurrent.TimeoutException']),
};

// A periodic task starts at 1 with a period of 2, and its first run lasts 3.
const timers: Marks = {
  once: ['1 first on alarm', '2 second'],
  date: ['1 first', '3 second'],
  'fixed-delay': ['1 run 1', '4 run 2', '6 run 3'],
  'fixed-rate': ['1 run 1', '4 run 2', '5 run 3'],
  lateness: ['1 late by 0', '3 late by 0'],
  super: ['1 ran'],
  'task-cancelled': ['1 stopped true', '3 kept'],
  cancelled: ['3 java.lang.IllegalStateException'],
};

const executors: Marks = {
  once: ['1 first', '2 second'],
  result: ['1 due within 2 true', '3 got result'],
  'fixed-delay': ['1 run 1', '6 run 2', '8 run 3'],
  'fixed-rate': ['1 run 1', '4 run 2', '5 run 3'],
  'next-run': ['2 due in 3'],
  cancelled: ['1 stopped true', '4 kept'],
  shutdown: ['1 ran', '1 ended true'],
  'shutdown-now': ['1 left 1', '4 ended true'],
};

const coroutines: Marks = {
  delay: ['1 first', '3 second'],
  timeout: ['1 in time', '2 TimeoutCancellationException'],
};
const dispatchers = ['default', 'io', 'main', 'executor', 'scheduled', 'blocking'];

const clocks = alike(['nano-time', 'uptime', 'elapsed-realtime', 'elapsed-realtime-nanos', 'wall'], ['2 passed 2']);

function rxJava(version: 2 | 3): Scene {
  const operators: Marks = {
    timer: ['1 got 0'],
    interval: ['1 got 0', '2 got 1', '3 got 2'],
    timeout: ['1 java.util.concurrent.TimeoutException'],
    debounce: ['4 got 2'],
  };
  return {
    title: `RxJava ${version}`,
    journeys: {
      ...journeys([`rx${version}`], operators),
      [`rx${version}/back-off`]: { requests: [0, 1, 3, 7], marks: ['7 got ok'] },
    },
    serve: (server, route) => server.stub(route, [{ status: 503, times: 3 }, { text: 'ok' }]),
  };
}

export const timerScenes: Scene[] = [
  { title: 'Handler', journeys: journeys(['handler'], handlers) },
  { title: 'View.postDelayed', journeys: journeys(['view'], views) },
  { title: 'CountDownTimer', journeys: journeys(['count-down'], countDowns) },
  { title: 'sleeps', journeys: journeys(['sleep'], sleeps) },
  { title: 'waits with a limit', journeys: journeys(['wait'], waits) },
  { title: 'Timer', journeys: journeys(['timer'], timers) },
  {
    title: 'scheduled executors',
    journeys: journeys(['executor/single', 'executor/pool', 'executor/subclass'], executors),
  },
  {
    title: 'coroutines',
    journeys: journeys(
      dispatchers.map((name) => `coroutine/${name}`),
      coroutines,
    ),
  },
  rxJava(2),
  rxJava(3),
  { title: 'clocks', journeys: journeys(['clock'], clocks) },
];

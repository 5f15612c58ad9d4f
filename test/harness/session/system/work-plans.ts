import { minutes, type Plan } from './plan.js';

/** Names a plan of the current app's Sync, whose first `failures` runs fail. */
function startOf(name: string, failures = 0): Plan['start'] {
  return async (session) => {
    const { server } = session;
    server.stub('GET /courts', [...Array.from({ length: failures }, () => ({ status: 503 })), { json: [] }]);
    const launchedAt = session.now();
    await session.launch({ extras: { sync: name } });
    return () => {
      const syncs = server.journal.find('GET /courts');
      return Promise.resolve(syncs.map(({ receivedAt }) => ({ atMs: receivedAt - launchedAt, what: 'sync' })));
    };
  };
}

const syncsAt = (times: number[]) => times.map((at): [number, string] => [at, 'sync']);

export const workPlans: Plan[] = [
  {
    title: 'WorkManager’s initial delay, with one run from its two schedulers',
    start: startOf('delayed'),
    expected: syncsAt([10]),
    lasts: minutes(30),
    lastsInRealTime: 15,
  },
  {
    title: 'WorkManager’s linear back-off',
    start: startOf('linear', 4),
    expected: syncsAt([0, 10, 30, 60, 100]),
    lasts: minutes(30),
    lastsInRealTime: 35,
  },
  {
    title: 'WorkManager’s exponential back-off',
    start: startOf('exponential', 4),
    expected: syncsAt([0, 10, 30, 70, 150]),
    lasts: minutes(30),
    lastsInRealTime: 75,
    isEssential: true,
  },
  {
    title: 'an hour of periodic work, with one run each time from WorkManager’s two schedulers',
    start: startOf('periodic'),
    expected: syncsAt([0, 15, 30, 45, 60].map(minutes)),
    lasts: minutes(65),
    isEssential: true,
  },
  {
    title: 'a day of periodic work that needs a network',
    start: startOf('periodic-online'),
    expected: syncsAt(Array.from({ length: 97 }, (_, period) => minutes(15 * period))),
    lasts: minutes(24 * 60 + 10),
  },
  {
    title: 'periodic work that waits while the device is offline',
    start: startOf('periodic-online'),
    offline: { from: minutes(20), to: minutes(70) },
    expected: syncsAt([0, 15, 70, 85].map(minutes)),
    lasts: minutes(90),
  },
];

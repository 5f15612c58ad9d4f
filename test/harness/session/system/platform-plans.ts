import { minutes, type Plan } from './plan.js';

/** Names a plan of the platform app's AlarmPlans or JobPlans. */
export function startOf(kind: 'alarms' | 'jobs', name: string): Plan['start'] {
  return async (session) => {
    await session.launch({ activity: '.MainActivity', extras: { do: kind, target: name } });
    return async () =>
      (await session.deviceLog()).flatMap((line) => {
        const [, atMs, what] = /Report\s*: at (\d+) ms: (.*)/.exec(line) ?? [];
        return what ? { atMs: Number(atMs), what } : [];
      });
  };
}

const each = (what: string, times: number[]) => times.map((at): [number, string] => [at, what]);

export const platformPlans: Plan[] = [
  {
    title: 'an alarm of each kind, on its own thread',
    start: startOf('alarms', 'every-way'),
    expected: [
      [0, 'past'],
      [7, 'exact'],
      [9, 'while idle'],
      [11, 'exact while idle'],
      [13, 'window'],
      [15, 'alarm clock'],
      [17, 'listener on main'],
      [19, 'exact listener on worker'],
      [21, 'window listener on main'],
      [23, 'executor on pool'],
    ],
    lasts: minutes(5),
    lastsInRealTime: 26,
  },
  {
    title: 'only the alarm that is left after replacing and cancelling',
    start: startOf('alarms', 'changed'),
    expected: [[8, 'moved']],
    lasts: minutes(5),
    lastsInRealTime: 11,
  },
  {
    title: 'alarms that set the next, by either clock',
    start: startOf('alarms', 'chain'),
    expected: [
      [6, 'link 1'],
      [12, 'link 2'],
      [18, 'link 3'],
    ],
    lasts: minutes(5),
    lastsInRealTime: 21,
  },
  {
    title: 'repeating alarms, once a minute at most',
    start: startOf('alarms', 'repeating'),
    expected: [[10, 'often'], [30, 'seldom'], ...each('often', [70, 130]), [150, 'seldom']],
    lasts: 160,
    lastsInRealTime: 75,
  },
  {
    title: 'delayed jobs that are replaced, cancelled, in a namespace or queued',
    start: startOf('jobs', 'delayed'),
    expected: [
      [4, 'late'],
      [6, 'moved'],
      [8, 'namesake'],
      [10, 'queue'],
      [10, 'first item'],
      [10, 'second item'],
    ],
    lasts: minutes(5),
    lastsInRealTime: 13,
  },
  {
    title: 'a job that waits for its network, and one whose deadline comes first',
    start: startOf('jobs', 'networked'),
    offline: { from: 0, to: 9 },
    expected: [
      [6, 'urgent, overdue'],
      [9, 'patient'],
    ],
    lasts: minutes(5),
    lastsInRealTime: 12,
  },
  {
    title: 'a job that is stopped by the loss of its network',
    start: startOf('jobs', 'long'),
    offline: { from: 6, to: 9 },
    expected: [
      [2, 'long'],
      [6, 'long stopped'],
      [9, 'long'],
    ],
    lasts: minutes(30),
    lastsInRealTime: 12,
  },
  {
    title: 'a job that schedules itself anew',
    start: startOf('jobs', 'self'),
    expected: each('self', [3, 6, 9]),
    lasts: minutes(5),
    lastsInRealTime: 14,
  },
  {
    title: 'a job’s linear back-off',
    start: startOf('jobs', 'linear'),
    expected: each('failing', [0, 10, 30, 60, 100]),
    lasts: minutes(30),
    lastsInRealTime: 64,
  },
  {
    title: 'a job’s exponential back-off',
    start: startOf('jobs', 'exponential'),
    expected: each('failing', [0, 10, 30, 70, 150]),
    lasts: minutes(30),
    lastsInRealTime: 74,
  },
  {
    title: 'a periodic job',
    start: startOf('jobs', 'periodic'),
    expected: each('periodic', [0, 15, 30, 45, 60].map(minutes)),
    lasts: minutes(65),
  },
  {
    title: 'a periodic job at the start of its flex',
    start: startOf('jobs', 'flexible'),
    expected: each('periodic', [50, 110].map(minutes)),
    lasts: minutes(130),
  },
  {
    title: 'a periodic job that was offline, once for the periods that it missed and once for the current one',
    start: startOf('jobs', 'periodic'),
    offline: { from: 0, to: minutes(70) },
    expected: each('periodic', [70, 70, 75, 90].map(minutes)),
    lasts: minutes(95),
  },
  {
    title: 'a periodic job that backs off and keeps its rhythm',
    start: startOf('jobs', 'periodic-failing'),
    expected: each('failing', [0, 10, 30, 60, 100, minutes(15), minutes(30)]),
    lasts: minutes(35),
  },
];

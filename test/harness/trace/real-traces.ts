// Traces of real apps from the real probe. RULE.bug and RULE.HOW.bug have that rule's mistake, and NAME.sound has none.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { sample } from '../../../common/paths.js';
import type { ProbeEvent } from '../../../harness/trace/events.js';
import { clientsOf, findFindings, needOf, ruleNames } from '../../../harness/trace/findings.js';
import { buildTimeline } from '../../../harness/trace/timeline.js';
import type { Trace } from '../../../harness/trace/types.js';
import { compileRoute } from '../../../server/match/route.js';
import { Project } from '../../support/cli.js';
import { okHttpApp, testApp } from '../../support/test-apps.js';

export const savedFolder = join(import.meta.dirname, 'saved');

/** For each client: the spec that plays its situations, the app for that, and where the traces are kept. */
export const sources = {
  volley: {
    spec: 'situations.spec.ts',
    app: () => Promise.resolve(sample.apk),
    flags: ['--fixtures', sample.fixtures],
    folder: savedFolder,
  },
  okhttp: { spec: 'okhttp-situations.spec.ts', app: () => okHttpApp('4'), flags: [], folder: `${savedFolder}-okhttp` },
  urlconnection: {
    spec: 'urlconnection-situations.spec.ts',
    app: () => testApp('connections'),
    flags: [],
    folder: `${savedFolder}-urlconnection`,
  },
};
export type Source = (typeof sources)[keyof typeof sources];

/** Plays the situations on the embedded device, and gives the folder of their traces. */
export async function takeTraces({ spec, app, flags }: Source): Promise<string> {
  const project = new Project();
  const { code, output } = await project.backcourt(
    'test',
    join(import.meta.dirname, spec),
    '--app',
    await app(),
    ...flags,
  ).ended;
  assert.equal(code, 0, output);
  return join(project.folder, 'traces');
}

export function readTraces(folder: string): Record<string, Trace> {
  const revive = (name: string, value: string) => (name === 'body' ? Buffer.from(value, 'latin1') : value);
  const read = (file: string) => JSON.parse(readFileSync(join(folder, file), 'utf8'), revive);
  return Object.fromEntries(readdirSync(folder).map((file) => [basename(file, '.json'), read(file)]));
}

/** Each finding as its rule and the requests that it names. */
export function findingsIn(trace: Trace): string[] {
  const timeline = buildTimeline(trace);
  return findFindings(timeline, {}, compileRoute).map(({ rule, requests }) => {
    const named = requests.map((number) => timeline.requests[number - 1]);
    return [rule, ...named.map(({ method, url }) => `${method} ${new URL(url).pathname}`)].join(', ');
  });
}

/** Which requests a finding names may depend on how the app's threads raced, so a live run is compared by this. */
export function rulesFoundIn(traces: Record<string, Trace>): [string, string[]][] {
  return Object.entries(traces).map(([name, trace]) => [name, findingsIn(trace).map((found) => found.split(',')[0])]);
}

/** Such as `cache.result: string`, for each field that any of these events has. */
export function eventFields(events: ProbeEvent[]): string[] {
  const fields = events.flatMap((event) =>
    Object.entries(event)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `${event.type}.${name}: ${Array.isArray(value) ? 'array' : typeof value}`),
  );
  return [...new Set(fields)].sort();
}

export const eventsIn = (traces: Record<string, Trace>) => Object.values(traces).flatMap(({ events }) => events);

/** The rules of a contract only pass on what the server says. contract.test.ts has their cases. */
export const rulesOfTraffic = ruleNames.filter((rule) => needOf(rule) !== 'contract');

export const rulesForVolley = rulesOfTraffic.filter((rule) => clientsOf(rule)?.includes('volley') ?? true);

/** The sample app has no such bugs. any-client.test.ts has their cases, and ../wdio/verdicts runs them on a device. */
export const rulesOfTheRun = ['app-exit', 'stub-error'];

/** Nor these. over-time.test.ts and streams.test.ts have their cases, and the audit's tests run them on a device. */
export const rulesOverTime = ['endless-retry', 'no-back-off', 'reconnect-loop'];

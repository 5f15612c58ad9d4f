// Traces of the sample app from the real probe. RULE.bug has that rule's mistake, and NAME.sound has none.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { sample } from '../../../common/paths.js';
import type { ProbeEvent } from '../../../harness/trace/events.js';
import { clientsOf, findFindings, ruleNames } from '../../../harness/trace/findings.js';
import { buildTimeline } from '../../../harness/trace/timeline.js';
import type { Trace } from '../../../harness/trace/types.js';
import { compileRoute } from '../../../server/match/route.js';
import { Project } from '../../support/cli.js';

export const savedFolder = join(import.meta.dirname, 'saved');

/** Runs situations.spec.ts on the embedded device, and gives the folder of its traces. */
export async function takeTraces(): Promise<string> {
  const project = new Project();
  const spec = join(import.meta.dirname, 'situations.spec.ts');
  const { code, output } = await project.backcourt('test', spec, '--app', sample.apk, '--fixtures', sample.fixtures)
    .ended;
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

export const rulesForVolley = ruleNames.filter((rule) => clientsOf(rule)?.includes('volley') ?? true);

/** The sample app has no such bugs. any-client.test.ts has their cases, and ../wdio/verdicts runs them on a device. */
export const rulesOfTheRun = ['app-exit', 'stub-error'];

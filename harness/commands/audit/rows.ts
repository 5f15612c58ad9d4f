// The table of requests by faults, as data.
import { groupBy } from '../../../common/lists.js';
import { ofType } from '../../trace/events.js';
import type { NotJudged } from '../../trace/findings.js';
import { nameOf, standsFor, type Target } from '../../trace/target.js';
import type { TimelineRequest } from '../../trace/types.js';
import type { FaultName } from './faults.js';
import { lacksRefreshStub } from './refreshes.js';
import type { AuditFinding, JudgedRun } from './verdict.js';
import { placesOf } from './victims.js';

export interface Row extends Target {
  /** For each fault that was tried: the rules that it set off, or null if the request never met it in that run. */
  faults: Partial<Record<FaultName, string[] | null>>;
  /** The faults under which some rule could not judge it. Having set off no rule then does not make it sound. */
  partlyJudged?: FaultName[];
}

export type Gap = Omit<NotJudged, 'requests'> & { requests: Target[] };

export function isBlamedOn({ fault, request, together }: AuditFinding, target: Target, under: FaultName): boolean {
  return fault === under && [request, ...together].some((blamed) => blamed && standsFor(blamed, target));
}

const requestsAt = ({ run }: JudgedRun, numbers: number[]): TimelineRequest[] =>
  numbers.flatMap((number) => run.timeline.requests[number - 1] ?? []);

/** An app that died or never came to rest has not shown what it makes of the requests that are not to blame. */
function cutShort({ run, findings }: JudgedRun): Gap[] {
  const { trial, timeline, notIdle } = run;
  if (!trial || !(notIdle || ofType(timeline.events, 'crash', 'exit').length > 0)) return [];
  const requests = trial.targets.filter((target) => !findings.some((one) => isBlamedOn(one, target, trial.fault)));
  const why = 'the app died or stayed busy for another reason before the journey was over';
  return requests.length > 0 ? [{ rule: 'never-finished', requests, why }] : [];
}

/** A refusal is there to test the refresh, so what cannot be judged of that call cannot be judged of the refused one. */
function aroundRefresh(judged: JudgedRun): Gap[] {
  const { run, clean, notJudged } = judged;
  if (run.trial?.fault !== '401' && run.trial?.fault !== 'expired-tokens') return [];
  const requests = run.trial.targets;
  if (lacksRefreshStub(run, clean))
    return [{ rule: 'refresh-storm', requests, why: 'no stub answered what the app sent once its token had expired' }];
  return notJudged
    .filter((gap) => gap.rule.startsWith('refresh-') && requestsAt(judged, gap.requests).some(({ client }) => client))
    .map((gap) => ({ ...gap, requests }));
}

/** A retry may have been due just after time stopped. */
function outOfTime({ run: { trial, timeGap } }: JudgedRun): Gap[] {
  if (!trial || !timeGap) return [];
  const rules =
    trial.fault === 'drop-stream'
      ? (['reconnect-loop'] as const)
      : (['write-retried', 'endless-retry', 'no-back-off'] as const);
  return rules.map((rule) => ({ rule, requests: trial.targets, why: timeGap }));
}

export const gapsOfTrial = (judged: JudgedRun): Gap[] => [
  ...cutShort(judged),
  ...outOfTime(judged),
  ...aroundRefresh(judged),
];

export function gapsIn(runs: JudgedRun[]): Gap[] {
  const all = runs.flatMap((judged) => [
    ...judged.notJudged.map(({ requests, ...gap }) => ({
      ...gap,
      requests: requestsAt(judged, requests).flatMap((request) => placesOf(request).slice(0, 1)),
    })),
    ...gapsOfTrial(judged),
  ]);
  return groupBy(all, ({ rule, why }) => `${rule} ${why}`).map((same) => {
    const requests = same.flatMap((gap) => gap.requests);
    return { ...same[0], requests: groupBy(requests, nameOf).map(([first]) => first) };
  });
}

function partlyJudgedIn(judged: JudgedRun): Target[] {
  const { run, clean, notJudged } = judged;
  const lacking = notJudged.flatMap(({ requests }) => requestsAt(judged, requests));
  // Offline, an unhooked client's request reaches neither witness, so only the clean run shows whose it is.
  const unhooked = run.trial ? clean.timeline.requests.filter(({ seenBy }) => seenBy === 'server') : [];
  const targets = [...lacking, ...unhooked].flatMap(placesOf);
  return [...targets, ...gapsOfTrial(judged).flatMap(({ requests }) => requests)];
}

export function rowsOf(runs: JudgedRun[]): Row[] {
  const rows = new Map<string, Row>();
  const findings = runs.flatMap((judged) => judged.findings);
  for (const judged of runs) {
    const { trial, wasDisturbed } = judged.run;
    if (!trial) continue;
    const { fault, disturbance, targets } = trial;
    const partlyJudged = partlyJudgedIn(judged);
    for (const target of targets) {
      const name = nameOf(target);
      const row = rows.get(name) ?? { ...target, faults: {} };
      rows.set(name, row);
      if (partlyJudged.some((place) => standsFor(place, target)))
        row.partlyJudged = [...new Set([...(row.partlyJudged ?? []), fault])];
      const rules = findings.filter((finding) => isBlamedOn(finding, target, fault)).map(({ rule }) => rule);
      // Offline, an app is right not to try.
      const met =
        'offline' in disturbance ? wasDisturbed : judged.victims.some((victim) => nameOf(victim.target) === name);
      row.faults[fault] = met || row.faults[fault] || rules.length > 0 ? [...new Set(rules)] : null;
    }
  }
  return [...rows.values()];
}

// What one run shows, before it is asked what caused that.
import { groupBy, type Group } from '../../../common/lists.js';
import { compileRoute } from '../../../server/match/route.js';
import { runRules, type Finding, type FindingSettings, type Judging, type NotJudged } from '../../trace/findings.js';
import { Polls } from '../../trace/rules/polls.js';
import { paceOf, tryOfCall } from '../../trace/rules/tries.js';
import { targetName } from '../../trace/target.js';
import type { TimelineRequest } from '../../trace/types.js';
import type { Run } from './plan.js';
import { withRefreshOf } from './refreshes.js';
import { newSpinners, spinnerName, spinnerPatienceMs } from './spinners.js';
import { isReconnecting } from './streams.js';

export interface Sign extends Omit<Finding, 'rule'> {
  rule: Finding['rule'] | 'spinner-stays';
}

export interface TimedSign extends Sign {
  /** It showed only once time was run on after the journey. */
  late: boolean;
}

/** What the rules and the audit's own checks make of one run. */
export interface Reading {
  run: Run;
  signs: TimedSign[];
  notJudged: NotJudged[];
}

/** The request that the sign's message tells of. */
export const culpritOf = ({ requests: [number = 0] }: Sign, run?: Run): TimelineRequest | undefined =>
  run?.timeline.requests[number - 1];

/** It tells of a stub and not of the app, so no fault causes it and it never counts. */
export const isDrift = ({ rule }: Sign): boolean => rule === 'stub-drift';

/** These say why an app is still busy. */
const endless: string[] = ['never-finished', 'retry-burst', 'refresh-deadlock', 'auth-loop', 'reconnect-loop'];

/** A poll whose turns come sooner than its timeouts is never idle, though each of its calls ends. */
function isBusyPolling({ notIdle, timeline }: Run, judging: Judging): boolean {
  if (!notIdle) return false;
  const polls = new Polls(timeline, judging);
  const places = groupBy(timeline.requests, targetName);
  const busy = places.filter((same) => same.some(({ outcome }) => outcome === 'pending'));
  const isPoll = (same: Group<TimelineRequest>): boolean => {
    const [before, last] = same.slice(-2).map(tryOfCall);
    const doCallsEnd = same.some(({ outcome }) => outcome === 'error');
    return doCallsEnd && !!before && !!last && polls.keepsPace(last.request, paceOf(before, last));
  };
  return busy.length > 0 && busy.every(isPoll);
}

function signsIn(run: Run, clean: Run, settings: FindingSettings): { signs: Sign[]; notJudged: NotJudged[] } {
  const judging: Judging = { ...withRefreshOf(run, settings), undisturbed: run.trial && clean.timeline };
  const { findings, notJudged } = runRules(run.timeline, judging, compileRoute, run.test);
  if (isBusyPolling(run, judging))
    return { signs: findings.filter(({ rule }) => rule !== 'never-finished'), notJudged };
  return { signs: [...findings, ...ownSigns(run, clean, findings)], notJudged };
}

/** The audit's own checks. */
function ownSigns(run: Run, clean: Run, findings: Finding[]): Sign[] {
  const found: Sign[] = [];
  if (run.notIdle && !findings.some(({ rule }) => endless.includes(rule))) {
    found.push({
      rule: 'never-finished',
      level: 'warn',
      message: run.notIdle,
      requests: [],
      harm: 'The app keeps the radio and the user waiting with no end.',
      fix: 'Give every request a timeout, and bound the retries.',
    });
  }
  // Where time stopped within the journey, a request may still be under way.
  const isCutShort = run.notIdle ?? (run.timeGap && !run.runOn && run.timeline.endsAtRest);
  const spinners =
    isCutShort || isReconnecting(run.timeline, run.trial?.fault) ? [] : newSpinners(run, clean).map(spinnerName);
  if (spinners.length > 0) {
    found.push({
      rule: 'spinner-stays',
      level: 'warn',
      requests: [],
      message: `The spinner "${spinners.join('", "')}" was still showing ${spinnerPatienceMs / 1000} s after the app last did anything.`,
      harm: 'The user waits for something that has already failed, and is offered no way to try again.',
      fix: 'Hide the spinner on every error, and wherever parsing can fail.',
    });
  }
  return found;
}

/** The classes that were thrown, and the top of the stack. The thread and the messages vary from run to run. */
export function crashSite(message: string): string {
  const thrown = [...message.matchAll(/(?:^The app crashed on thread .*?|Caused by): ([\w$]+(?:\.[\w$]+)*)(?=:|$)/gm)];
  const frames = message.match(/^\s*at .*/gm)?.slice(0, 5) ?? [];
  return [...thrown.map(([, name]) => name), ...frames].join();
}

/** Equal for the same sign in two runs. */
export function identityOf(sign: Sign, run?: Run): string {
  const { rule, message } = sign;
  const request = culpritOf(sign, run);
  if (request) return `${rule} ${targetName(request)}`;
  if (rule === 'crash') return `${rule} ${crashSite(message)}`;
  return rule === 'never-finished' ? rule : `${rule} ${message.split('\n')[0]}`;
}

export function readingOf(run: Run, clean: Run, settings: FindingSettings): Reading {
  const { signs, notJudged } = signsIn(run, clean, settings);
  if (!run.runOn) return { run, signs: signs.map((sign) => ({ ...sign, late: false })), notJudged };
  const before: Run = { ...run.runOn.before, trial: run.trial, test: run.test };
  const early = signsIn(before, clean, settings).signs;
  // Time may have stopped in the middle of another call, and then only the journey's end tells which are stuck.
  const stuck = early.filter((sign) => sign.rule === 'never-finished' && culpritOf(sign, run)?.outcome === 'pending');
  const known = new Set(early.map((sign) => identityOf(sign, before)));
  const isLate = (sign: Sign): boolean => sign.rule !== 'spinner-stays' && !known.has(identityOf(sign, run));
  return { run, signs: [...signs, ...stuck].map((sign) => ({ ...sign, late: isLate(sign) })), notJudged };
}

/** What the clean run shows too is reported there, and not again under each fault. */
export function newSigns({ run, signs }: Reading, clean: Reading): TimedSign[] {
  const usual = run === clean.run ? [] : clean.signs;
  // What the clean run shows late may not count, so it must not hide the like within a trial's journey. A request with
  // no stub is the exception: it comes within the journey wherever a fault drags that out.
  const isUsual = (sign: TimedSign): boolean =>
    usual.some(
      (other) =>
        identityOf(other, clean.run) === identityOf(sign, run) &&
        (!other.late || sign.late || sign.rule === 'unmatched'),
    );
  const distinct = groupBy(signs, (sign) => identityOf(sign, run)).map(([first]) => first);
  return distinct.filter((sign) => !isUsual(sign));
}

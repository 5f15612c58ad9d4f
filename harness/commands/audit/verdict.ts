import { compileRoute } from '../../../server/match/route.js';
import {
  findFindings,
  findNotJudged,
  type Finding,
  type FindingSettings,
  type NotJudged,
} from '../../trace/findings.js';
import { nameOf, targetOf, type Target } from '../../trace/target.js';
import type { FaultName } from './faults.js';
import type { Run } from './plan.js';
import { newSpinners, spinnerName, spinnerPatienceMs } from './spinners.js';

export interface AuditFinding extends Omit<Finding, 'rule'> {
  rule: Finding['rule'] | 'spinner-stays';
  /** Null for what the clean run already shows. */
  fault: FaultName | null;
  /** The request under the fault; in the clean run, the one at fault, if there is one. */
  request: Target | null;
}

function rawFindings(run: Run, clean: Run, settings: FindingSettings): Omit<AuditFinding, 'fault' | 'request'>[] {
  const found: Omit<AuditFinding, 'fault' | 'request'>[] = findFindings(run.timeline, settings, compileRoute, run.test);
  if (run.notIdle && !found.some(({ rule }) => rule === 'never-finished' || rule === 'retry-burst')) {
    found.push({
      rule: 'never-finished',
      level: 'warn',
      message: run.notIdle,
      requests: [],
      harm: 'The app keeps the radio and the user waiting with no end.',
      fix: 'Give every request a timeout, and bound the retries.',
    });
  }
  const spinners = run.notIdle ? [] : newSpinners(run, clean).map(spinnerName);
  if (spinners.length > 0) {
    found.push({
      rule: 'spinner-stays',
      level: 'warn',
      requests: [],
      message: `The spinner "${spinners.join('", "')}" was still showing ${spinnerPatienceMs / 1000} s after the app last did anything.`,
      harm: 'The user waits for something that has already failed, and is offered no way to try again.',
      fix: 'Hide the spinner in the error listener, and wherever parsing can fail.',
    });
  }
  return found;
}

/** What a run shows. What the clean run shows too is reported there, and not again under each fault. */
export function findingsOf(run: Run, clean: Run, settings: FindingSettings): AuditFinding[] {
  const culprit = ({ timeline }: Run, { requests: [number = 0] }: Pick<Finding, 'requests'>): Target | undefined => {
    const request = timeline.requests[number - 1];
    return request && targetOf(request);
  };
  const identity = (from: Run, finding: Pick<AuditFinding, 'rule' | 'requests' | 'message'>): string => {
    const request = culprit(from, finding);
    return `${finding.rule} ${request ? nameOf(request) : finding.message.split('\n')[0]}`;
  };

  const known = new Set(
    run === clean ? [] : rawFindings(clean, clean, settings).map((finding) => identity(clean, finding)),
  );
  return rawFindings(run, clean, settings)
    .filter((finding) => !known.has(identity(run, finding)) && known.add(identity(run, finding)))
    .map((finding) => {
      const own = culprit(run, finding);
      // The order of an outage's requests varies, and a baseline needs the same name every time.
      const targets = run.trial?.targets.toSorted((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
      // A request that follows from a reply is not even made in an outage, so it cannot be to blame.
      const made = (own ? [own] : run.timeline.requests.map(targetOf)).map(nameOf);
      const request = targets ? (targets.find((target) => made.includes(nameOf(target))) ?? targets[0]) : own;
      return { ...finding, fault: run.trial?.fault ?? null, request: request ?? null };
    });
}

export interface JudgedRun {
  run: Run;
  /** The run of the same journey with no fault. */
  clean: Run;
  findings: AuditFinding[];
  notJudged: NotJudged[];
}

/** Each trial is compared with the clean run before it in the list. */
export function judgeRuns(runs: Run[], settings: FindingSettings): JudgedRun[] {
  let clean: Run | undefined;
  return runs.map((run) => {
    if (!run.trial || !clean) clean = run;
    const notJudged = findNotJudged(run.timeline, settings, compileRoute, run.test);
    return { run, clean, findings: findingsOf(run, clean, settings), notJudged };
  });
}

/** Equal for two findings that a baseline, or a reader, would take for the same one. */
export function keyOf({ rule, fault, request }: Pick<AuditFinding, 'fault' | 'request'> & { rule: string }): string {
  return JSON.stringify([rule, fault, request && nameOf(request)]);
}

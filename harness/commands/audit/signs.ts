// What one run shows, before it is asked what caused that.
import { compileRoute } from '../../../server/match/route.js';
import { findFindings, type Finding, type FindingSettings } from '../../trace/findings.js';
import { nameOf, targetOf } from '../../trace/target.js';
import type { Run } from './plan.js';
import { withRefreshOf } from './refreshes.js';
import { newSpinners, spinnerName, spinnerPatienceMs } from './spinners.js';

export interface Sign extends Omit<Finding, 'rule'> {
  rule: Finding['rule'] | 'spinner-stays';
}

/** These say why an app is still busy. */
const endless: string[] = ['never-finished', 'retry-burst', 'refresh-deadlock', 'auth-loop'];

function signsIn(run: Run, clean: Run, settings: FindingSettings): Sign[] {
  const found: Sign[] = findFindings(run.timeline, withRefreshOf(run, settings), compileRoute, run.test);
  if (run.notIdle && !found.some(({ rule }) => endless.includes(rule))) {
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
export function identityOf({ rule, message, requests: [number = 0] }: Sign, run?: Run): string {
  const request = run?.timeline.requests[number - 1];
  if (request) return `${rule} ${nameOf(targetOf(request))}`;
  if (rule === 'crash') return `${rule} ${crashSite(message)}`;
  return rule === 'never-finished' ? rule : `${rule} ${message.split('\n')[0]}`;
}

/** What the clean run shows too is reported there, and not again under each fault. */
export function newSigns(run: Run, clean: Run, settings: FindingSettings): Sign[] {
  const known = new Set(run === clean ? [] : signsIn(clean, clean, settings).map((sign) => identityOf(sign, clean)));
  return signsIn(run, clean, settings).filter(
    (sign) => !known.has(identityOf(sign, run)) && known.add(identityOf(sign, run)),
  );
}

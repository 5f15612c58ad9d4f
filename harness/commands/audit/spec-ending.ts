// What a spec that reproduces a finding does once the journey is over.
import { byId, byText, selectorOf } from '../../journey/locator.js';
import type { View } from '../../journey/screen.js';
import { literal, runForSource } from '../../journey/source.js';
import { pairs } from '../../trace/rules/rule.js';
import { matchFor, routeOf } from '../../trace/target.js';
import type { Run } from './plan.js';
import { culpritOf } from './signs.js';
import { newSpinners, spinnerPatienceMs } from './spinners.js';
import type { AuditFinding, JudgedRun } from './verdict.js';

const upToSecond = (ms: number): number => Math.ceil(ms / 1000) * 1000;
const isOfRetries = (rule: string): boolean => rule === 'endless-retry' || rule === 'no-back-off';

/** Runs time on as the audit did, where the finding needs that. */
function runningOn({ rule, late }: AuditFinding, { runOn }: Run): string[] {
  const isWanted = late || rule === 'spinner-stays' || rule === 'reconnect-loop' || isOfRetries(rule);
  return runOn && isWanted ? [runForSource(upToSecond(runOn.ms))] : [];
}

/** A spec has no clean run to show that repeated calls are no poll. So it ends the fault, and sees them stop. */
export function endsFault({ rule, fault, requests }: AuditFinding): boolean {
  return fault !== null && isOfRetries(rule) && requests.length > 1;
}

function recovery({ requests }: AuditFinding, { timeline }: Run, endFault: string[]): string[] {
  const times = requests.map((number) => timeline.requests[number - 1]?.addedAt ?? 0);
  const periodMs = Math.max(...pairs(times).map(([first, second]) => second - first));
  return [
    '// A poll would go on after a success, and a retry does not.',
    ...endFault,
    runForSource(upToSecond(4 * periodMs + 2000)),
  ];
}

function spinnerSelector(view: View): string {
  if (view.id) return selectorOf(byId(view));
  return view.text ? selectorOf(byText(view)) : view.className;
}

function check(finding: AuditFinding, { run, clean, notJudged }: JudgedRun): string[] {
  const { rule } = finding;
  const [spinner] = rule === 'spinner-stays' ? newSpinners(run, clean) : [];
  // Beside another client's requests, the rule can pass only where it has its evidence.
  const request = notJudged.some((gap) => gap.rule === rule) ? culpritOf(finding, run) : undefined;
  const route = request && matchFor(routeOf(request));
  const options = typeof route === 'string' ? `, ${literal({ route })}` : '';
  if (!spinner) return [`await expect(app).not.toHaveFinding(${literal(rule)}${options});`];
  return [
    'await app.idle();',
    `await expect($(${literal(spinnerSelector(spinner))})).not.toBeDisplayed({ wait: ${spinnerPatienceMs} });`,
  ];
}

/** @param endFault the lines that let the request work again. */
export function specEnding(finding: AuditFinding, judged: JudgedRun, endFault: string[]): string[] {
  return [
    ...runningOn(finding, judged.run),
    ...(endsFault(finding) ? recovery(finding, judged.run, endFault) : []),
    ...check(finding, judged),
  ];
}

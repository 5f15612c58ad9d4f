import { join } from 'node:path';
import { portablePath, writeFileAtomic } from '../../../common/files.js';
import { byId, byText, selectorOf } from '../../journey/locator.js';
import type { View } from '../../journey/screen.js';
import { launchSource, literal, stepSource } from '../../journey/source.js';
import type { LaunchOptions } from '../../session/intent.js';
import { targetOf, matchFor, nameOf } from '../../trace/target.js';
import { needsWarmCache, tokensSentBefore, type Run } from './plan.js';
import { newSpinners, spinnerPatienceMs } from './spinners.js';
import { distinctFindings, likenessOf, type AuditFinding, type JudgedRun } from './verdict.js';

/** What the audit followed: a launch and steps, or the user's own spec. */
export type Source = { launch: LaunchOptions } | { spec: string };

const indent = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);

function titleOf({ rule, fault, request }: AuditFinding): string {
  const cause = fault && request ? ` when ${nameOf(request)} meets the fault ${fault}` : '';
  return `has no ${rule}${cause}`;
}

function spinnerSelector(view: View): string {
  if (view.id) return selectorOf(byId(view));
  return view.text ? selectorOf(byText(view)) : view.className;
}

function check({ rule, requests: [culprit = 0] }: AuditFinding, { run, clean, notJudged }: JudgedRun): string[] {
  const [spinner] = rule === 'spinner-stays' ? newSpinners(run, clean) : [];
  // Beside another client's requests, the rule can pass only where it has its evidence.
  const request = notJudged.some((gap) => gap.rule === rule) ? run.timeline.requests[culprit - 1] : undefined;
  const route = request && matchFor(targetOf(request));
  const options = typeof route === 'string' ? `, ${literal({ route })}` : '';
  if (!spinner) return [`await expect(app).not.toHaveFinding(${literal(rule)}${options});`];
  return [
    'await app.idle();',
    `await expect($(${literal(spinnerSelector(spinner))})).not.toBeDisplayed({ wait: ${spinnerPatienceMs} });`,
  ];
}

function intercept({ trial }: Run): string[] {
  if (!trial || !('reply' in trial.disturbance)) return [];
  return [`backend.intercept(${literal(matchFor(trial.targets[0]))}, ${literal(trial.disturbance.reply)});`];
}

function expireTokens(after: number, refreshRoute: string | undefined): string {
  const options = { ...(after > 0 && { after }), ...(refreshRoute && { refreshRoute }) };
  return `backend.expireTokens(${Object.keys(options).length > 0 ? literal(options) : ''});`;
}

function fromSteps(finding: AuditFinding, judged: JudgedRun, launch: LaunchOptions, refreshRoute?: string): string[] {
  const { run, clean } = judged;
  const journey = ({ done, trial }: Run): string[] => {
    const timed = trial && !('reply' in trial.disturbance) ? trial : undefined;
    const fault = timed && 'expiry' in timed.disturbance ? expireTokens(0, refreshRoute) : 'await app.goOffline();';
    let actions = 0;
    return [undefined, ...done].flatMap((step) => [
      ...(step?.type !== 'wait' && actions++ === timed?.action ? [fault] : []),
      ...(step ? [...stepSource(step), 'await app.idle();'] : [launchSource(launch)]),
    ]);
  };
  const warmUp = needsWarmCache(run.trial) ? [...journey(clean), 'await app.kill();', ''] : [];
  const body = [...warmUp, ...intercept(run), ...journey(run), '', ...check(finding, judged)];
  return [`it(${literal(titleOf(finding))}, async () => {`, ...indent(body), '});'];
}

/** There is no place between the test's actions, so the requests themselves tell when the moment has come. */
function faultForTest({ run, clean }: JudgedRun, refreshRoute: string | undefined): string[] {
  const { trial } = run;
  if (!trial || 'reply' in trial.disturbance) return intercept(run);
  if ('expiry' in trial.disturbance)
    return [expireTokens(tokensSentBefore(clean.timeline, trial.action, refreshRoute), refreshRoute)];
  return [`backend.intercept(${literal(matchFor(trial.targets[0]))}, () => app.goOffline().then(() => undefined));`];
}

/** Runs the user's own test with the fault in place, so that its stubs and steps are not copied. */
function fromSpec(finding: AuditFinding, judged: JudgedRun, specFromHere: string, refreshRoute?: string): string[] {
  const { run } = judged;
  const setUp = faultForTest(judged, refreshRoute);
  const body = [
    "// Under the fault, the test's own claims may fail even in a sound app.",
    'await Promise.allSettled([(journey as () => Promise<void>).call(this)]);',
    ...check(finding, judged),
  ];
  const takeOver = [
    'const journey = test.fn;',
    `test.pending = test.fullTitle() !== ${literal(run.test)};`,
    `test.title += ${literal(`, and ${titleOf(finding)}`)};`,
    'test.fn = async function (this: Mocha.Context) {',
    ...indent(body),
    '};',
  ];
  return [
    'before(function () {',
    ...indent(['this.test?.parent?.eachTest((test) => {', ...indent(takeOver), '});']),
    '});',
    '',
    ...(setUp.length > 0 ? ['beforeEach(() => {', ...indent(setUp), '});', ''] : []),
    `await import(${literal(specFromHere)});`,
  ];
}

function fileStem({ rule, fault, request }: AuditFinding): string {
  const words = [rule, fault, request?.method, request?.url.replace(/^\w+:\/\//, '').slice(-60)];
  const name = words.filter(Boolean).join('-').toLowerCase();
  return name.replace(/[^a-z0-9]+/g, '-').replace(/-$/, '');
}

/** Writes one spec per finding, which fails until the bug is fixed. A file that exists is left as it is. */
export async function writeSpecs(
  folder: string,
  runs: JudgedRun[],
  source: Source,
  refreshRoute?: string,
): Promise<{ file: string; written: boolean }[]> {
  const results = [];
  for (const finding of distinctFindings(runs)) {
    const judged = runs.find(({ findings }) => findings.map(likenessOf).includes(likenessOf(finding))) as JudgedRun;
    const file = join(folder, `${fileStem(finding)}.spec.${'spec' in source ? 'mts' : 'ts'}`);
    const code =
      'spec' in source
        ? fromSpec(finding, judged, portablePath(source.spec, folder).replace(/^(?!\.\.\/)/, './'), refreshRoute)
        : fromSteps(finding, judged, source.launch, refreshRoute);
    const imports = ['app', 'backend'].filter((part) => code.some((line) => new RegExp(`\\b${part}[.)]`).test(line)));
    const text = [`import { ${imports.join(', ')} } from 'backcourt/wdio';`, '', ...code, ''].join('\n');
    const written = await writeFileAtomic(file, text, { overwrite: false }).then(
      () => true,
      (error: NodeJS.ErrnoException) => (error.code === 'EEXIST' ? false : Promise.reject(error)),
    );
    results.push({ file, written });
  }
  return results;
}

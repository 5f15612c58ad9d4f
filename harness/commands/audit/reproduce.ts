import { join } from 'node:path';
import { portablePath, writeFileAtomic } from '../../../common/files.js';
import { importSource, launchSource, literal, stepSource } from '../../journey/source.js';
import type { LaunchOptions } from '../../session/intent.js';
import { matchFor, nameOf } from '../../trace/target.js';
import { journeyTimeline, needsWarmCache, tokensSentBefore, type Run } from './plan.js';
import { endsFault, specEnding } from './spec-ending.js';
import { distinctFindings, likenessOf, type AuditFinding, type JudgedRun } from './verdict.js';

/** What the audit followed: a launch and steps, or the user's own spec. */
export type Source = { launch: LaunchOptions } | { spec: string };

const indent = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);

function titleOf({ rule, fault, request }: AuditFinding): string {
  const cause = fault && request ? ` when ${nameOf(request)} meets the fault ${fault}` : '';
  return `has no ${rule}${cause}`;
}

const isOutage = ({ trial }: Run): boolean => !!trial && 'offline' in trial.disturbance;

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
  const named = (stub: string): string => (endsFault(finding) ? `const fault = ${stub}` : stub);
  const journey = ({ done, trial }: Run): string[] => {
    const timed = trial && !('reply' in trial.disturbance) ? trial : undefined;
    const fault =
      timed && 'expiry' in timed.disturbance ? named(expireTokens(0, refreshRoute)) : 'await app.goOffline();';
    let actions = 0;
    return [undefined, ...done].flatMap((step) => [
      ...(step?.type !== 'wait' && step?.type !== 'run-for' && actions++ === timed?.action ? [fault] : []),
      ...(step ? [...stepSource(step), 'await app.idle();'] : [launchSource(launch)]),
    ]);
  };
  const warmUp = needsWarmCache(run.trial) ? [...journey(clean), 'await app.kill();', ''] : [];
  const end = specEnding(finding, judged, [isOutage(run) ? 'await app.goOnline();' : 'fault.remove();']);
  const body = [...warmUp, ...intercept(run).map(named), ...journey(run), '', ...end];
  return [`it(${literal(titleOf(finding))}, async () => {`, ...indent(body), '});'];
}

/** There is no place between the test's actions, so the requests themselves tell when the moment has come. */
function faultForTest({ run, clean }: JudgedRun, refreshRoute: string | undefined): string[] {
  const { trial } = run;
  if (!trial || 'reply' in trial.disturbance) return intercept(run);
  if ('expiry' in trial.disturbance)
    return [expireTokens(tokensSentBefore(journeyTimeline(clean), trial.action, refreshRoute), refreshRoute)];
  return [`backend.intercept(${literal(matchFor(trial.targets[0]))}, () => app.goOffline().then(() => undefined));`];
}

/** Runs the user's own test with the fault in place, so that its stubs and steps are not copied. */
function fromSpec(finding: AuditFinding, judged: JudgedRun, specFromHere: string, refreshRoute?: string): string[] {
  const { run } = judged;
  const end = specEnding(finding, judged, ['fault.remove();', ...(isOutage(run) ? ['await app.goOnline();'] : [])]);
  const setUp = faultForTest(judged, refreshRoute).map((stub) => (endsFault(finding) ? `fault = ${stub}` : stub));
  const body = [
    "// Under the fault, the test's own claims may fail even in a sound app.",
    'await Promise.allSettled([(journey as () => Promise<void>).call(this)]);',
    ...end,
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
    ...(endsFault(finding) ? ['let fault: { remove(): void };', ''] : []),
    'before(function () {',
    ...indent(['this.test?.parent?.eachTest((test) => {', ...indent(takeOver), '});']),
    '});',
    '',
    ...(setUp.length > 0 ? ['beforeEach(() => {', ...indent(setUp), '});', ''] : []),
    `await import(${literal(specFromHere)});`,
  ];
}

function fileStem({ rule, fault, request }: AuditFinding): string {
  const words = [
    rule,
    fault,
    request?.method,
    request?.url.replace(/^\w+:\/\//, '').slice(-60),
    request?.operation?.slice(0, 60),
  ];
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
    const text = [importSource(code), '', ...code, ''].join('\n');
    const written = await writeFileAtomic(file, text, { overwrite: false }).then(
      () => true,
      (error: NodeJS.ErrnoException) => (error.code === 'EEXIST' ? false : Promise.reject(error)),
    );
    results.push({ file, written });
  }
  return results;
}

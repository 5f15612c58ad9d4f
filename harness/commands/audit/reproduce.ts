import { join, relative, resolve, sep } from 'node:path';
import { writeFileAtomic } from '../../../common/files.js';
import { launchSource, literal, stepSource } from '../../journey/source.js';
import type { LaunchOptions } from '../../session/intent.js';
import { matchFor, nameOf } from '../../trace/target.js';
import { distinctFindings } from './summary.js';
import { needsWarmCache, spinnerPatienceMs, type Run } from './trial.js';
import type { AuditFinding, JudgedRun } from './verdict.js';

/** What the audit followed: a launch and steps, or the user's own spec. */
export type Source = { launch: LaunchOptions } | { spec: string };

const indent = (lines: string[]): string[] => lines.map((line) => line && `  ${line}`);

function titleOf({ rule, fault, request }: AuditFinding): string {
  const cause = fault && request ? ` when ${nameOf(request)} meets the fault ${fault}` : '';
  return `has no ${rule}${cause}`;
}

function check({ rule, message }: AuditFinding, { views }: Run): string[] {
  if (rule !== 'spinner-stays') return [`await expect(app).not.toHaveFinding(${literal(rule)});`];
  const spinner = views.find(({ id, text, className }) => message.includes(`"${id || text || className}"`));
  const selector = spinner?.id
    ? `id=${spinner.id}`
    : spinner?.text
      ? `android=new UiSelector().text(${JSON.stringify(spinner.text)})`
      : spinner?.className;
  return [
    'await app.idle();',
    `await expect($(${literal(selector)})).not.toBeDisplayed({ wait: ${spinnerPatienceMs} });`,
  ];
}

function intercept({ trial }: Run): string[] {
  if (!trial || !('reply' in trial.disturbance)) return [];
  return [`backend.intercept(${literal(matchFor(trial.targets[0]))}, ${literal(trial.disturbance.reply)});`];
}

function fromSteps(finding: AuditFinding, run: Run, clean: Run, launch: LaunchOptions): string[] {
  const journey = ({ done }: Run, offlineBefore?: number): string[] => {
    let actions = 0;
    return [undefined, ...done].flatMap((step) => [
      ...(step?.type !== 'wait' && actions++ === offlineBefore ? ['await app.goOffline();'] : []),
      ...(step ? [stepSource(step), 'await app.idle();'] : [launchSource(launch)]),
    ]);
  };
  const warmUp = needsWarmCache(run.trial) ? [...journey(clean), 'await app.kill();', ''] : [];
  const offlineBefore = run.trial && 'offline' in run.trial.disturbance ? run.trial.action : undefined;
  const body = [...warmUp, ...intercept(run), ...journey(run, offlineBefore), '', ...check(finding, run)];
  return [`it(${literal(titleOf(finding))}, async () => {`, ...indent(body), '});'];
}

/** Runs the user's own test with the fault in place, so that its stubs and steps are not copied. */
function fromSpec(finding: AuditFinding, run: Run, specFromHere: string): string[] {
  const outage = run.trial && 'offline' in run.trial.disturbance ? run.trial : undefined;
  const setUp = outage
    ? [`backend.intercept(${literal(matchFor(outage.targets[0]))}, () => app.goOffline().then(() => undefined));`]
    : intercept(run);
  const body = [
    "// Under the fault, the test's own claims may fail even in a sound app.",
    'await Promise.allSettled([(journey as () => Promise<void>).call(this)]);',
    ...check(finding, run),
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

/** Writes one spec per finding, which fails until the bug is fixed. A file that exists is left as it is. */
export async function writeSpecs(
  folder: string,
  runs: JudgedRun[],
  source: Source,
): Promise<{ file: string; written: boolean }[]> {
  const results = [];
  for (const finding of distinctFindings(runs)) {
    const run = runs.find(({ findings }) => findings.includes(finding))?.run;
    const clean = runs[0]?.run;
    if (!run || !clean) continue;
    const { request } = finding;
    const name = [
      finding.rule,
      finding.fault,
      request?.method,
      request && request.url.replace(/^\w+:\/\//, '').slice(-60),
    ];
    const stem = name
      .filter(Boolean)
      .join('-')
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, '-')
      .replace(/-$/, '');
    const file = join(folder, `${stem}.spec.${'spec' in source ? 'mts' : 'ts'}`);
    const code =
      'spec' in source
        ? fromSpec(
            finding,
            run,
            relative(resolve(folder), resolve(source.spec))
              .replaceAll(sep, '/')
              .replace(/^(?!\.\.\/)/, './'),
          )
        : fromSteps(finding, run, clean, source.launch);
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

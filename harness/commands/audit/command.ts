import { existsSync } from 'node:fs';
import { InputError } from '../../../common/errors.js';
import { requireKnown } from '../../../common/spelling.js';
import { compileRoute } from '../../../server/match/route.js';
import type { Device } from '../../devices/device.js';
import { journeyOfSteps } from '../../journey/steps.js';
import { requireWritable } from '../../report/results/writable.js';
import { defaultResults, overrideOptions } from '../../wdio/options.js';
import { withSession, withSpecRunner } from '../devices.js';
import { asConfig, launchOf, type JourneyOptions } from '../options.js';
import { accept, readBaseline, standingOf } from './baseline.js';
import { requireContract, unusedContractFaults } from './contract.js';
import { faultNames, type FaultName } from './faults.js';
import { auditJourney } from './loop.js';
import { journeyTimeline, planTrials, type Scope, type Run } from './plan.js';
import { writeAuditReport } from './report.js';
import { writeSpecs } from './reproduce.js';
import { auditSpec } from './spec-launcher.js';
import { describeSummary, noTokens, summarise } from './summary.js';
import { distinctFindings, judgeRuns } from './verdict.js';

export interface AuditOptions extends JourneyOptions {
  spec?: string;
  route?: string[];
  fault?: string[];
  shard?: Scope['shard'];
  baseline?: string;
  accept?: boolean;
  writeSpecs?: string;
  results?: string;
  json?: boolean;
}

export async function run(apk: string, options: AuditOptions): Promise<number> {
  const { steps = [], spec, deepLink, refreshRoute } = options;
  if (spec && (steps.length > 0 || deepLink))
    throw new InputError('Give the journey either as steps or as --spec, not both.');
  if (spec && !existsSync(spec)) throw new InputError(`${spec}: no such spec file.`);
  if (options.accept && !options.baseline) throw new InputError('--accept needs --baseline FILE to write to.');
  const scope = scopeOf(options);
  requireContract(scope.faults, options.contract);
  let baseline = await readBaseline(options.baseline, { mayBeNew: options.accept });
  const results = options.results ?? defaultResults;
  await requireWritable(results, []);

  const runs = await runAudit(apk, options, scope);
  const judged = judgeRuns(runs, { refreshRoute });
  if (distinctFindings(judged).every(({ incidental }) => incidental) || runs.some(({ trial }) => trial))
    requireRequests(runs, scope);

  if (options.accept && options.baseline)
    baseline = await accept(options.baseline, baseline, distinctFindings(judged), scope.faults);
  if (options.writeSpecs) {
    for (const { file, written } of await writeSpecs(
      options.writeSpecs,
      judged,
      spec ? { spec } : { launch: launchOf(options) },
      refreshRoute,
    )) {
      console.error(written ? `Wrote ${file}` : `Kept ${file}, which exists`);
    }
  }
  const summary = summarise(judged, scope, (finding) => standingOf(baseline, finding, scope.faults));
  const report = await writeAuditReport(results, apk, judged, summary, scope.shard);
  console.error(`Report: ${report}`);
  console.log(options.json ? JSON.stringify(summary, null, 2) : describeSummary(summary));
  return summary.findings.some(({ counts }) => counts) ? 1 : 0;
}

/** An audit of nothing finds nothing. Each shard sees every clean run, and so can tell. */
function requireRequests(runs: Run[], { routes = ['*'], faults, shard, refreshRoute }: Scope): void {
  const cleanRuns = runs.filter(({ trial }) => !trial);
  const hasTrials = (scope: Scope): boolean =>
    cleanRuns.some((run) => planTrials(journeyTimeline(run), scope).length > 0);
  const unused = routes.find((route) => !hasTrials({ routes: [route] }));
  if (unused === undefined && (shard ?? hasTrials({ routes, faults, refreshRoute }))) return;
  if (unused === undefined && faults?.includes('expired-tokens'))
    throw new InputError(`The fault expired-tokens is not applicable, since ${noTokens}. Add steps that sign in.`);
  const [lacking] = unusedContractFaults(cleanRuns.map(journeyTimeline), faults, () => false);
  if (unused === undefined && lacking)
    throw new InputError(`The fault ${lacking.fault} is not applicable, since ${lacking.why}.`);
  if (unused === undefined && faults?.includes('drop-stream'))
    throw new InputError(
      'The fault drop-stream is not applicable, since the journey opened no WebSocket or event stream.',
    );
  const where = unused && unused !== '*' ? ` on ${unused}` : '';
  throw new InputError(
    `The journey made no request${where} that could be audited. Check the steps and --route with: backcourt trace`,
  );
}

function scopeOf({ route: routes, fault, shard, refreshRoute }: AuditOptions): Scope {
  for (const route of [...(routes ?? []), refreshRoute]) if (route !== undefined) compileRoute(route);
  const faults = fault?.flatMap((names) => names.split(',')) as FaultName[] | undefined;
  for (const name of faults ?? []) requireKnown('The fault', name, faultNames);
  return { routes, faults, shard, refreshRoute };
}

function requireIsolation({ name, isolated }: Device): void {
  if (isolated) return;
  throw new InputError(
    `The audit repeats writes, and ${name} could still reach real servers. Add --isolate, or use the embedded device.`,
  );
}

function runAudit(app: string, options: AuditOptions, scope: Scope): Promise<Run[]> {
  const { spec, steps, refreshRoute } = options;
  if (!spec) {
    return withSession({ ...options, app }, (session) => {
      requireIsolation(session.device);
      return auditJourney(session, journeyOfSteps(launchOf(options), steps), scope, { refreshRoute }, console.error);
    });
  }
  overrideOptions({ ...asConfig({ ...options, app }), extras: options.extra, findings: { refreshRoute } });
  return withSpecRunner({ ...options, app }, (runSpecs, devices) => {
    devices.forEach(requireIsolation);
    return auditSpec(runSpecs, spec, scope, { refreshRoute });
  });
}

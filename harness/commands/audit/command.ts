import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../../common/errors.js';
import { compileRoute } from '../../../server/match/route.js';
import type { Device } from '../../devices/rig.js';
import { defaultResults, overridesVariable, type BackcourtOptions } from '../../wdio/options.js';
import type { JourneyOptions } from '../options.js';
import { withRig } from '../run-specs.js';
import { onStage } from '../stage.js';
import { accept, isAccepted, readBaseline } from './baseline.js';
import { faultNames, type FaultName } from './faults.js';
import type { Scope } from './plan.js';
import { writeAuditReport } from './report.js';
import { writeSpecs } from './reproduce.js';
import { describeSummary, distinctFindings, summarise } from './summary.js';
import type { Run } from './trial.js';
import { judgeRuns, type AuditFinding } from './verdict.js';
import { auditSpec } from './with-spec.js';
import { auditSteps } from './with-steps.js';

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
  const { steps = [], spec, extra: extras, deepLink, refreshRoute } = options;
  if (spec && (steps.length > 0 || deepLink))
    throw new InputError('Give the journey either as steps or as --spec, not both.');
  if (spec && !existsSync(spec)) throw new InputError(`${spec}: no such spec file.`);
  if (options.accept && !options.baseline) throw new InputError('--accept needs --baseline FILE to write to.');
  const scope = scopeOf(options);
  let baseline = await readBaseline(options.baseline, { mayBeNew: options.accept });

  const launch = { extras, deepLink };
  const runs = spec
    ? await withSpec(apk, spec, options, scope)
    : await onStage(apk, options, (connection, slot) => {
        requireIsolation(slot);
        return auditSteps(connection, { launch, steps }, scope, console.error);
      });
  const judged = judgeRuns(runs, { refreshRoute });
  if (!scope.shard && runs.every(({ trial }) => !trial) && distinctFindings(judged).length === 0) {
    throw new InputError(
      'The journey made no request that could be audited. Check the steps and --route with: backcourt trace',
    );
  }

  if (options.accept && options.baseline) baseline = await accept(options.baseline, baseline, distinctFindings(judged));
  if (options.writeSpecs) {
    for (const { file, written } of await writeSpecs(options.writeSpecs, judged, spec ? { spec } : { launch })) {
      console.error(written ? `Wrote ${file}` : `Kept ${file}, which exists`);
    }
  }
  const isKnown = (finding: AuditFinding): boolean => isAccepted(baseline, finding);
  const summary = summarise(judged, isKnown);
  const report = await writeAuditReport(options.results ?? defaultResults, apk, judged, isKnown, scope.shard);
  console.error(`Report: ${report}`);
  console.log(options.json ? JSON.stringify(summary, null, 2) : describeSummary(summary));
  return summary.findings.every(({ accepted }) => accepted) ? 0 : 1;
}

function scopeOf({ route: routes, fault, shard, refreshRoute }: AuditOptions): Scope {
  for (const route of [...(routes ?? []), refreshRoute]) if (route !== undefined) compileRoute(route);
  const faults = fault?.flatMap((names) => names.split(',')) as FaultName[] | undefined;
  const unknown = faults?.find((name) => !faultNames.includes(name));
  if (unknown !== undefined)
    throw new InputError(`The fault "${unknown}" is unknown. Use any of: ${faultNames.join(', ')}.`);
  return { routes, faults, shard };
}

function requireIsolation({ name, isolated }: Device): void {
  if (isolated) return;
  throw new InputError(
    `The audit repeats writes, and ${name} could still reach real servers. Add --isolate, or use the embedded device.`,
  );
}

function withSpec(apk: string, spec: string, options: AuditOptions, scope: Scope): Promise<Run[]> {
  const { device, keystore, isolate, replaceApp, advertise, extra: extras, refreshRoute } = options;
  const backcourt: BackcourtOptions = {
    ...{
      app: resolve(apk),
      fixtures: options.fixtures?.map((path) => resolve(path)),
      keystore: keystore && resolve(keystore),
    },
    ...{ device, isolate, replaceApp, advertise, extras, findings: { refreshRoute } },
  };
  process.env[overridesVariable] = JSON.stringify(backcourt);
  return withRig(backcourt, ({ slots }) => {
    slots.forEach(requireIsolation);
    return auditSpec(spec, scope);
  });
}

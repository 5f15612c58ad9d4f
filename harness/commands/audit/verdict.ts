import { groupBy } from '../../../common/lists.js';
import type { Client } from '../../trace/clients.js';
import type { FindingSettings, NotJudged } from '../../trace/findings.js';
import { nameOf, targetName, targetOf, type Target } from '../../trace/target.js';
import { inOrder, narrowed, suspectsOf } from './blame.js';
import { labelOf } from './contract.js';
import type { FaultName } from './faults.js';
import { journeyTimeline, type Run } from './plan.js';
import {
  culpritOf,
  identityOf,
  isDrift,
  newSigns,
  readingOf,
  type Reading,
  type Sign,
  type TimedSign,
} from './signs.js';
import { victimsOf, type Victim } from './victims.js';

export interface Cause {
  /** Null for what no fault caused. */
  fault: FaultName | null;
  /** The request under the fault. With no fault it is the one at fault, if there is one. */
  request: Target | null;
}

export interface AuditFinding extends TimedSign, Cause {
  /** It is late and no fault caused it, so it is of work that the journey and its stubs were not made for. Or it is a stub's own drift. */
  incidental: boolean;
  /** Under a fault of the contract: what set each reply apart that caused it. */
  variants?: string[];
  /** Of the request that the message tells of, if there is one and the probe followed it. */
  client: Client | null;
  /** The other requests that met the fault at the same time, where the evidence does not tell them apart. */
  together: Target[];
  /** The runs that showed it, whatever its cause. Empty for the clean run. */
  seenUnder: Cause[];
}

export interface JudgedRun {
  run: Run;
  /** The run of the same journey with no fault. */
  clean: Run;
  victims: Victim[];
  findings: AuditFinding[];
  notJudged: NotJudged[];
}

/** An app may die of the 404 that a late request got for want of a stub. Any other death is its own doing. */
function isOwnDeath({ rule }: Sign, run: Run): boolean {
  const later = run.timeline.exchanges.slice(journeyTimeline(run).exchanges.length);
  return (rule === 'crash' || rule === 'app-exit') && later.every(({ unmatched }) => unmatched === undefined);
}

/** Names the run as the first release named each finding in it, so that its baselines still fit. */
function runName(sign: Sign, run: Run): Cause[] {
  if (!run.trial) return [];
  const own = culpritOf(sign, run);
  const made = (own ? [own] : run.timeline.requests).map(targetName);
  const targets = inOrder(run.trial.targets);
  const request = targets.find((target) => made.includes(nameOf(target))) ?? targets[0] ?? null;
  return [{ fault: run.trial.fault, request }];
}

/** Each trial is compared with the clean run before it in the list. */
export function judgeRuns(runs: Run[], settings: FindingSettings): JudgedRun[] {
  let usual: Reading | undefined;
  const looks = runs.map((run) => {
    const clean = (run.trial && usual?.run) ?? run;
    const reading = readingOf(run, clean, settings);
    if (!usual || run === clean) usual = reading;
    const victims = victimsOf(run, clean);
    const signs = newSigns(reading, usual).map((sign) => ({
      sign,
      identity: identityOf(sign, run),
      suspects: isDrift(sign) ? [] : suspectsOf(sign, run, victims),
    }));
    return { run, clean, victims, signs, notJudged: reading.notJudged };
  });

  return looks.map(({ run, clean, victims, signs, notJudged }) => {
    const ofJourney = looks.flatMap((look) => (look.clean === clean ? look.signs : []));
    const findings = signs.map(({ sign, identity, suspects }): AuditFinding => {
      const elsewhere = ofJourney.flatMap((other) => (other.identity === identity ? [other.suspects] : []));
      const [blamed, ...together] = narrowed(suspects, elsewhere);
      const fault = (blamed && run.trial?.fault) ?? null;
      const culprit = culpritOf(sign, run);
      const request = blamed ?? (culprit ? targetOf(culprit) : null);
      const client = culprit?.client ?? null;
      const incidental = isDrift(sign) || (sign.late && fault === null && !isOwnDeath(sign, run));
      const label = blamed && run.trial && labelOf(run.trial.disturbance);
      return {
        ...sign,
        incidental,
        fault,
        request,
        client,
        together,
        seenUnder: runName(sign, run),
        ...(label && { variants: [label] }),
      };
    });
    return { run, clean, victims, findings, notJudged };
  });
}

/** Equal for two findings that a baseline would take for the same one. */
export function keyOf({ rule, fault, request }: Cause & { rule: string }): string {
  return JSON.stringify([rule, fault, request && nameOf(request)]);
}

/** Equal for two findings that a reader would take for the same one. Without a request, only the message can tell. */
export function likenessOf(finding: AuditFinding): string {
  return finding.request ? keyOf(finding) : keyOf(finding) + identityOf(finding);
}

export function distinctFindings(runs: JudgedRun[]): AuditFinding[] {
  return groupBy(
    runs.flatMap(({ findings }) => findings),
    likenessOf,
  ).map((same) => ({
    ...same[0],
    late: same.every(({ late }) => late),
    incidental: same.every(({ incidental }) => incidental),
    ...(same[0].variants && { variants: [...new Set(same.flatMap(({ variants = [] }) => variants))] }),
    together: inOrder(same.flatMap(({ together }) => together)),
    seenUnder: groupBy(
      same.flatMap(({ seenUnder }) => seenUnder),
      (cause) => keyOf({ ...cause, rule: '' }),
    ).map(([first]) => first),
  }));
}

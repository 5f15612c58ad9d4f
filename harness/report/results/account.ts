// The exit code, JUnit, the report and the job's summary all count what this file gives them, and so agree.
import {
  emptyTrace,
  isFailure,
  readStored,
  resultsVersion,
  toStored,
  type StoredPlan,
  type StoredRun,
  type StoredTest,
  type TestName,
} from './format.js';
import type { RunFolder } from './run.js';

/** A result without its evidence. */
export type Verdict = Pick<
  StoredTest,
  'title' | 'suite' | 'file' | 'planned' | 'outcome' | 'durationMs' | 'error' | 'notJudged'
> & { startedAt: number };

export function verdictOf(test: StoredTest): Verdict {
  const { title, suite, file, planned, outcome, durationMs, error, notJudged } = test;
  return { title, suite, file, planned, outcome, durationMs, error, notJudged, startedAt: test.recording.startedAt };
}

export const withoutEvidence = (verdict: Omit<Verdict, 'startedAt'>): StoredTest =>
  toStored({ durationMs: 0, ...verdict, recording: emptyTrace() });

/** A plan's names are masked already, and a worker asks for these again after every test. */
function notRunResult(name: TestName & Pick<StoredTest, 'planned'>): StoredTest {
  const recording = { ...emptyTrace(), exchanges: [], earlierStreams: undefined };
  return { v: resultsVersion, ...name, outcome: 'not-run', durationMs: 0, findings: [], recording };
}

const unfinishedFile = 'The spec file did not run to its end';
const interruption = { message: 'The run was interrupted or killed.' };
const earlyEnd = {
  message:
    'It got no device or session, or its process ended early, as process.exit makes it. The output of the run says which.',
};

/** What a worker owes beyond the results that it saved: its tests that did not run, and why. */
export function missingFrom(
  { specs, tests, ended }: Pick<StoredPlan, 'specs' | 'tests' | 'ended'>,
  saved: Verdict[],
  runEnded: boolean,
): StoredTest[] {
  const judged = new Set(saved.filter(({ outcome }) => outcome !== 'retried').map(({ planned }) => planned));
  const missing = tests.flatMap((name, planned) => (judged.has(planned) ? [] : { ...name, planned }));
  const notRun = missing.map(notRunResult);
  const isExplained = ended
    ? missing.length === 0 || saved.some(({ outcome }) => isFailure(outcome))
    : saved.some(({ outcome }) => outcome === 'interrupted');
  if (isExplained) return notRun;
  const ending = runEnded || ended ? ({ outcome: 'failed', error: earlyEnd } as const) : undefined;
  const cause = ending ?? ({ outcome: 'interrupted', error: interruption } as const);
  return [withoutEvidence({ title: unfinishedFile, file: missing[0]?.file ?? specs[0], ...cause }), ...notRun];
}

/**
 * Gives `take` every result of a run, one at a time, with one for each test and spec file that left none.
 *
 * @param leaveOut handles a file that cannot be read. Its test then counts as missing.
 */
export async function readResults(
  folder: RunFolder,
  { specs = [], endedAt }: Pick<StoredRun, 'specs' | 'endedAt'>,
  take: (test: StoredTest) => void,
  leaveOut: (path: string) => (error: Error) => undefined = () => () => undefined,
): Promise<void> {
  const runEnded = endedAt !== undefined;
  const unstarted = new Set(specs);
  let hasFailure = false;
  for (const [worker, { hasPlan, testFiles }] of await folder.workers()) {
    const saved: Verdict[] = [];
    const add = (test: StoredTest): void => {
      take(test);
      saved.push(verdictOf(test));
      hasFailure ||= isFailure(test.outcome);
    };
    const addMissing = (plan: StoredPlan): void => {
      missingFrom(plan, saved, runEnded).forEach(add);
      for (const spec of plan.specs) unstarted.delete(spec);
    };
    for (const path of testFiles) await readStored<StoredTest>(path).then(add).catch(leaveOut(path));
    const planFile = folder.planFile(worker);
    if (hasPlan) await readStored<StoredPlan>(planFile).then(addMissing).catch(leaveOut(planFile));
  }
  for (const file of unstarted) {
    // After a failure, `bail` leaves files out on purpose.
    if (runEnded && hasFailure) take(withoutEvidence({ title: 'The spec file', file, outcome: 'not-run' }));
    else missingFrom({ specs: [file], tests: [] }, [], runEnded).forEach(take);
  }
}

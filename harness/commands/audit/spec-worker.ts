import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { wrappedInterface } from '../../wdio/runner/interface.js';
import { isSkip } from '../../wdio/runner/strays.js';
import { inAnyStyle } from '../../wdio/runner/styles.js';
import { noTimeoutMs } from '../../wdio/runner/time-limit.js';
import { currentTest } from '../../wdio/state.js';
import { auditJourney } from './loop.js';
import { journeyOfTest, type Hooks } from './spec-journey.js';
import { jobVariable, type SpecJob, type TestAudit } from './spec-launcher.js';

const hooksOf = new Map<Mocha.Suite, Hooks>();
let auditedTests = 0;
const failExit = (): void => void (process.exitCode = 1);

/** A Mocha interface that reads a spec as `bdd` does, and has each of its tests audited in place of being run. */
export const auditEachTest = wrappedInterface('bdd', {
  inner: inAnyStyle,
  outer(runnable, kind) {
    const body = runnable.fn as Mocha.AsyncFunc;
    const suite = runnable.parent as Mocha.Suite;
    if (kind === 'test') runnable.fn = audited(body, suite);
    if (kind !== 'beforeEach' && kind !== 'afterEach') return;
    // The hooks around a test belong to its journey, so they are taken from Mocha, which would run them only once.
    const hooks = hooksOf.get(suite) ?? { beforeEach: [], afterEach: [] };
    hooksOf.set(suite, { ...hooks, [kind]: [...hooks[kind], body] });
    runnable.fn = () => undefined;
  },
});

function hooksAround(suite: Mocha.Suite | undefined): Hooks[] {
  return suite ? [...hooksAround(suite.parent), ...[hooksOf.get(suite) ?? []].flat()] : [];
}

function audited(body: Mocha.AsyncFunc, suite: Mocha.Suite): Mocha.AsyncFunc {
  return async function () {
    const { scope, settings, folder } = JSON.parse(process.env[jobVariable] ?? '{}') as SpecJob;
    const { session } = currentTest();
    // The audit keeps its own time.
    this.timeout(noTimeoutMs);
    session.crashIsFatal = () => false;
    // A spec that ends the process must not pass for one that was audited to its end.
    process.once('exit', failExit);
    const journey = journeyOfTest(this, body, hooksAround(suite));
    const audit: TestAudit = await auditJourney(session, journey, scope, settings, console.error)
      .finally(() => process.off('exit', failExit))
      .then(
        (runs) => ({ runs }),
        (error: Error) => (isSkip(error) ? this.skip() : { error: error.message }),
      );
    await writeFile(join(folder, String(++auditedTests).padStart(6, '0')), serialize(audit));
  };
}

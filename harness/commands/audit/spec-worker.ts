import { writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { currentTest } from '../../wdio/state.js';
import { auditJourney } from './loop.js';
import { isSkip, journeyOfTest, type Hooks } from './spec-journey.js';
import { jobVariable, type SpecJob, type TestAudit } from './spec-launcher.js';

/** The audit keeps its own time. Mocha's way to say so is 0, which WebdriverIO takes for no time at all. */
export const noTimeoutMs = 24 * 60 * 60 * 1000;

let auditedTests = 0;

/** A Mocha interface that reads a spec as `bdd` does, and has each of its tests audited in place of being run. */
export function auditEachTest(root: Mocha.Suite): void {
  const mocha = createRequire(import.meta.resolve('@wdio/mocha-framework'))('mocha') as typeof Mocha;
  mocha.interfaces.bdd(root);
  takeOver(root, []);
}

/** The hooks around a test belong to its journey, so they are taken from Mocha, which would run them only once. */
function takeOver(suite: Mocha.Suite, outerHooks: Hooks[]): void {
  const own: Hooks = { beforeEach: [], afterEach: [] };
  const hooks = [...outerHooks, own];
  suite.on('suite', (inner) => takeOver(inner, hooks));
  for (const kind of ['beforeEach', 'afterEach'] as const) {
    suite.on(kind, (hook: Mocha.Hook) => {
      own[kind].push(hook.fn as Mocha.AsyncFunc);
      hook.fn = () => undefined;
    });
  }
  suite.on('test', (test) => {
    const body = test.fn as Mocha.AsyncFunc | undefined;
    if (!body) return;
    test.fn = async function (this: Mocha.Context) {
      const { scope, folder } = JSON.parse(process.env[jobVariable] ?? '{}') as SpecJob;
      const { session } = currentTest();
      test.timeout(noTimeoutMs);
      session.crashIsFatal = () => false;
      const audit: TestAudit = await auditJourney(session, journeyOfTest(this, body, hooks), scope, console.error).then(
        (runs) => ({ runs }),
        (error: Error) => (isSkip(error) ? this.skip() : { error: error.message }),
      );
      await writeFile(join(folder, String(++auditedTests).padStart(6, '0')), serialize(audit));
    };
  });
}

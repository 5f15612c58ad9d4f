import type { TestName } from '../../report/results/format.js';
import { specPath } from '../results/specs.js';

/** Mocha's own choice of tests by title. */
export type Filter = Pick<Mocha.MochaOptions, 'invert'> & { grep?: RegExp };
type Retried = Mocha.Test & { retriedTest(): Mocha.Test | undefined };

function testsIn(suite: Mocha.Suite): Mocha.Test[] {
  return [...suite.tests, ...suite.suites.flatMap(testsIn)];
}

/** The tests that a worker has loaded, in the order in which they run. */
export class Plan {
  tests: Mocha.Test[] = [];

  constructor(
    private readonly config: WebdriverIO.Config,
    private readonly firstSpec: string,
  ) {}

  choose(root: Mocha.Suite, { grep, invert }: Filter): void {
    this.tests = testsIn(root).filter((test) => !grep || grep.test(test.fullTitle()) !== !!invert);
  }

  /** Those that an `only` has taken out. Mocha does so as its run begins. */
  droppedFrom(root: Mocha.Suite): Mocha.Test[] {
    const kept = new Set(testsIn(root));
    return this.tests.filter((test) => !kept.has(test));
  }

  placeOf(test: Mocha.Test): number | undefined {
    const index = this.tests.indexOf((test as Retried).retriedTest() ?? test);
    return index < 0 ? undefined : index;
  }

  nameOf({ title, parent, file }: Pick<Mocha.Runnable, 'title' | 'parent' | 'file'>): TestName {
    return { title, suite: parent?.titlePath() ?? [], file: specPath(this.config, file ?? this.firstSpec) };
  }
}

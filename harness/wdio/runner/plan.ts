import { readFileSync } from 'node:fs';
import type { TestName } from '../../report/results/format.js';
import { specPath } from '../results/specs.js';

/** Mocha's own choice of tests by title. */
export type Filter = Pick<Mocha.MochaOptions, 'invert'> & { grep?: RegExp };
type Retried = Mocha.Test & { retriedTest(): Mocha.Test | undefined };

function testsIn(suite: Mocha.Suite): Mocha.Test[] {
  return [...suite.tests, ...suite.suites.flatMap(testsIn)];
}

/** A file with no test may be a helper that a glob has caught, unless it shows that it was meant to have some. */
export function whyEmpty(root: Mocha.Suite, file: string): string | undefined {
  if (testsIn(root).some((test) => test.file === file)) return undefined;
  if (/["'](node:test|vitest|@jest\/globals)["']/.test(readFileSync(file, 'utf8')))
    return "It imports another runner's functions. Use the global describe and it.";
  return root.suites.some((suite) => suite.file === file)
    ? 'Its describe holds no it. A describe callback must not await before it defines its tests.'
    : undefined;
}

/** The tests that a worker has loaded, in the order in which they run. */
export class Plan {
  tests: Mocha.Test[] = [];

  constructor(
    private readonly config: WebdriverIO.Config,
    /** The one that is being loaded, or was last. */
    public latestFile: string,
  ) {}

  choose(root: Mocha.Suite, { grep, invert }: Filter): void {
    this.tests = testsIn(root).filter((test) => !grep || grep.test(test.fullTitle()) !== !!invert);
  }

  /** Those that an `only` has taken out. Mocha does so as its run begins. */
  droppedFrom(root: Mocha.Suite): Mocha.Test[] {
    const kept = new Set(testsIn(root));
    return this.tests.filter((test) => !kept.has(test));
  }

  /** The next test that will run, as far as is known beforehand. */
  after(test: Mocha.Test, root: Mocha.Suite): Mocha.Test | undefined {
    const kept = new Set(testsIn(root));
    return this.tests.slice((this.placeOf(test) ?? Infinity) + 1).find((next) => kept.has(next) && !next.isPending());
  }

  placeOf(test: Mocha.Test): number | undefined {
    const index = this.tests.indexOf((test as Retried).retriedTest() ?? test);
    return index < 0 ? undefined : index;
  }

  nameOf({ title, parent, file }: Pick<Mocha.Runnable, 'title' | 'parent' | 'file'>): TestName {
    return { title, suite: parent?.titlePath() ?? [], file: specPath(this.config, file ?? this.latestFile) };
  }
}

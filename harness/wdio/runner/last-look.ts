// The look-ahead changes the app, so it comes after all of the spec's code that could still look at that app.
import type { Kind } from './interface.js';
import type { Moment } from './turn.js';

function suitesAround({ parent }: Mocha.Runnable | Mocha.Suite): Mocha.Suite[] {
  return parent ? [parent, ...suitesAround(parent)] : [];
}

/** Knows which of the spec's hooks follow a test. */
export class ClosingHooks {
  readonly #suites = { afterEach: new Set<Mocha.Suite | undefined>(), afterAll: new Set<Mocha.Suite | undefined>() };

  note({ parent }: Mocha.Runnable, kind: Kind): void {
    if (kind === 'afterEach' || kind === 'afterAll') this.#suites[kind].add(parent);
  }

  /** When the spec has had its last look at a test's app. @param next the test that runs after it, if any does. */
  lastLook(test: Mocha.Test, next: Mocha.Test | undefined, resetsEachTest: boolean): Moment {
    if (next && !resetsEachTest) return 'later';
    const suites = suitesAround(test);
    const goingOn = next ? suitesAround(next) : [];
    if (suites.some((suite) => this.#suites.afterAll.has(suite) && !goingOn.includes(suite))) return 'later';
    return suites.some((suite) => this.#suites.afterEach.has(suite)) ? 'afterEach' : 'body';
  }
}

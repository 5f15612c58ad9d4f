import { createRequire } from 'node:module';
import type { Body } from './styles.js';

/** The functions by which a spec defines a test or a hook, in each of Mocha's interfaces. */
const definers = 'it specify test before beforeEach after afterEach suiteSetup setup suiteTeardown teardown'.split(' ');
const kinds = ['test', 'beforeEach', 'afterEach', 'beforeAll', 'afterAll'] as const;

type Definer = (...args: unknown[]) => unknown;

/** Puts `around` in the place of each global that the interface has, once. Its `only` and `skip` stay. */
function wrapGlobals(names: string[], around: (define: Definer, ...args: unknown[]) => unknown): void {
  const globals = globalThis as unknown as Record<string, Definer | undefined>;
  for (const name of names) {
    const define = globals[name];
    if (typeof define !== 'function' || 'isWrapped' in define) continue;
    globals[name] = Object.assign((...args: unknown[]) => around(define, ...args), define, { isWrapped: true });
  }
}

export type Kind = (typeof kinds)[number];

export interface Wrappers {
  /** Is given the root suite before any spec is loaded. */
  root?(suite: Mocha.Suite): void;
  /** Is told of a `describe` whose callback has returned a promise, which Mocha does not wait for. */
  asyncSuite?(title: string, end: Promise<unknown>): void;
  /** Goes around the spec's own function, inside WebdriverIO's wrapper. */
  inner(body: Body, kind: Kind): Body;
  /** Is given each test and hook as it is defined, with WebdriverIO's wrapper as its function. */
  outer(runnable: Mocha.Runnable, kind: Kind): void;
}

/** One of Mocha's interfaces, such as `bdd`, with each test and hook wrapped. Mocha takes it in place of a name. */
export function wrappedInterface(name: string, wrappers: Wrappers): 'bdd' {
  /** Which kind a function is shows only when Mocha announces it. */
  let defining: { kind?: Kind } | undefined;

  function defineRunnable(define: Definer, ...args: unknown[]): unknown {
    const own = (defining = {} as { kind?: Kind });
    const around = (body: Body): Body => {
      const inner: Body = function () {
        return wrappers.inner(body, own.kind as Kind).call(this);
      };
      // Reporters print a test's source.
      return Object.assign(inner, { toString: () => String(body) });
    };
    try {
      return define(...args.map((arg) => (typeof arg === 'function' ? around(arg as Body) : arg)));
    } finally {
      defining = undefined;
    }
  }

  function defineSuite(define: Definer, title: unknown, body: unknown): unknown {
    if (typeof body !== 'function') return define(title, body);
    return define(title, function (this: Mocha.Suite) {
      const end: unknown = body.call(this);
      if (end instanceof Promise) wrappers.asyncSuite?.(String(title), end);
    });
  }

  function watch(suite: Mocha.Suite): void {
    suite.on('suite', watch);
    for (const kind of kinds) {
      suite.on(kind, (runnable: Mocha.Runnable) => {
        if (!runnable.fn) return;
        if (defining) defining.kind = kind;
        // Such as a hook from `mochaOpts.require`, which WebdriverIO does not wrap.
        else Object.assign(runnable, { fn: wrappers.inner(runnable.fn as Body, kind), async: false });
        wrappers.outer(runnable, kind);
      });
    }
  }

  function bind(root: Mocha.Suite): void {
    const mocha = createRequire(import.meta.resolve('@wdio/mocha-framework'))('mocha') as typeof Mocha;
    mocha.prototype.ui.call({ suite: root }, name as 'bdd');
    wrappers.root?.(root);
    watch(root);
    // WebdriverIO wraps the functions in a listener that it adds later than any of ours could be.
    const emit = root.emit.bind(root) as (...args: unknown[]) => boolean;
    root.emit = (...args: unknown[]): boolean => {
      const wasHeard = emit(...args);
      if (args[0] !== 'pre-require') return wasHeard;
      wrapGlobals(definers, defineRunnable);
      wrapGlobals(['describe', 'context', 'suite'], defineSuite);
      return wasHeard;
    };
  }
  // WebdriverIO reads the interface's name from it.
  return Object.assign(bind, { toString: () => name }) as unknown as 'bdd';
}

/** Adds one of the runner's own hooks, which is not wrapped. Each command in it has a limit of its own. */
export function addOwnHook(root: Mocha.Suite, kind: Exclude<Kind, 'test'>, hook: Mocha.AsyncFunc): void {
  root.once(kind, (added: Mocha.Hook) => {
    added.fn = hook;
    added.timeout(0);
  });
  root[kind]('backcourt', () => undefined);
}

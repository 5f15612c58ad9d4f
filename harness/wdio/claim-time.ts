import { duration } from '../../common/text.js';
import type { Timeline } from '../trace/types.js';
import type { TimeSource } from './matchers/judge.js';
import { claimsWaitLabel } from './standing-claims.js';
import { currentTest, refuseIfOver } from './state.js';

/** Runs the app's time for the claims that have a `wait` of their own. Those that wait side by side take turns. */
export class ClaimTime implements TimeSource {
  #latest: Promise<unknown> = Promise.resolve();

  now(): number {
    return currentTest().session.now();
  }

  runUntil(endsAt: number, isEnough: (timeline: Timeline) => boolean): Promise<Timeline> {
    const context = currentTest();
    const { session } = context;
    const run = this.#latest.then(async () => {
      // A claim that has outlived its test must not move the next one's time.
      refuseIfOver();
      const ms = Math.max(0, Math.ceil(endsAt - session.now()));
      const until = (): boolean => isEnough(session.timeline());
      await context.explained(session.runFor(ms, { label: `${claimsWaitLabel} ${duration(ms)}`, until }));
      return session.timeline();
    });
    this.#latest = run.catch(() => undefined);
    return run;
  }
}

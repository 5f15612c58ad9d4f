import { duration } from '../../common/text.js';
import type { Session } from '../session/session.js';
import type { Step, Timeline } from '../trace/types.js';
import type { TimeSource } from './matchers/judge.js';
import { refuseIfOver } from './state.js';

const label = 'a claim waits';

/** The spec has not asked for this step, so it ends no earlier claim. */
export const isClaimsWait = (step: Step): boolean => step.type === 'wait' && step.label.startsWith(label);

/** Runs the app's time for the claims that have a `wait` of their own. Those that wait side by side take turns. */
export class ClaimTime implements TimeSource {
  #latest: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly session: Session,
    private readonly explained: (wait: Promise<void>) => Promise<void>,
  ) {}

  now(): number {
    return this.session.now();
  }

  runUntil(endsAt: number, isEnough: (timeline: Timeline) => boolean): Promise<Timeline> {
    const { session } = this;
    const run = this.#latest.then(async () => {
      // A claim that has outlived its test must not move the next one's time.
      refuseIfOver();
      const ms = Math.max(0, Math.ceil(endsAt - session.now()));
      const until = (): boolean => isEnough(session.timeline());
      await this.explained(session.runFor(ms, { label: `${label} ${duration(ms)}`, until }));
      return session.timeline();
    });
    this.#latest = run.catch(() => undefined);
    return run;
  }
}

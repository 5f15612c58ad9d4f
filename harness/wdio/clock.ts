import { check } from '../../common/check.js';
import { InputError } from '../../common/errors.js';
import * as is from '../../common/shape.js';
import { show } from '../../common/show.js';
import { unitMs } from '../../common/units.js';
import { longestRunDays } from '../session/time.js';
import { currentTest, tracking } from './state.js';

export type Duration = Partial<Record<keyof typeof unitMs, number>>;

const durationShape = is.limited(
  is.someOf(Object.fromEntries(Object.keys(unitMs).map((unit) => [unit, is.number()]))),
  'amounts, as in { seconds: 5 }',
  (duration) => Object.keys(duration).length > 0 && !Object.values(duration).includes(undefined),
);

function toMs(duration: Duration, name: string): number {
  check(name, durationShape, duration);
  return Object.entries(duration).reduce((total, [unit, amount]) => total + amount * unitMs[unit as keyof Duration], 0);
}

/** The time that the app and the server share. */
export const clock = tracking('clock', {
  /**
   * Steps the wall time, which moves no timer and no timeout. It waits for the app to be idle first, so that the step
   * cannot land in the middle of a request.
   */
  async advance(duration: Duration): Promise<void> {
    const ms = toMs(duration, 'The step of clock.advance');
    const context = currentTest();
    await context.explained(context.session.idle());
    await context.session.advanceClock(ms);
  },

  /** Lets this much time pass with no waiting. The app's and the server's timers run in order, and timeouts too. */
  async runFor(duration: Duration): Promise<void> {
    const ms = toMs(duration, 'The time for clock.runFor');
    if (!(ms >= 0 && ms <= longestRunDays * unitMs.days))
      throw new InputError(
        `clock.runFor takes from 0 to ${longestRunDays} days, and was given ${show(duration)}. To step the date alone, use clock.advance.`,
      );
    const context = currentTest();
    if (!context.session.runsTimers)
      throw new InputError(
        'clock.runFor cannot see the timers of an APK that an older backcourt instrumented. Use the original APK.',
      );
    await context.explained(context.session.runFor(ms));
  },

  now(): Date {
    return new Date(currentTest().session.server.clock.now());
  },
});

import { check } from '../../common/check.js';
import * as is from '../../common/shape.js';
import { currentTest, tracking } from './state.js';

const unitMs = { milliseconds: 1, seconds: 1000, minutes: 60_000, hours: 3_600_000, days: 86_400_000 };

export type Duration = Partial<Record<keyof typeof unitMs, number>>;

const durationShape = is.limited(
  is.someOf(Object.fromEntries(Object.keys(unitMs).map((unit) => [unit, is.number()]))),
  'amounts, as in { seconds: 5 }',
  (duration) => Object.keys(duration).length > 0 && !Object.values(duration).includes(undefined),
);

function toMs(duration: Duration): number {
  check('The step of clock.advance', durationShape, duration);
  return Object.entries(duration).reduce((total, [unit, amount]) => total + amount * unitMs[unit as keyof Duration], 0);
}

/** The wall time that the app and the server share. A step moves no timer and no socket timeout. */
export const clock = tracking('clock', {
  /** Waits for the app to be idle first, so that the step cannot land in the middle of a request. */
  async advance(duration: Duration): Promise<void> {
    const ms = toMs(duration);
    const context = currentTest();
    await context.explained(context.session.idle());
    await context.session.advanceClock(ms);
  },

  now(): Date {
    return new Date(currentTest().session.server.clock.now());
  },
});

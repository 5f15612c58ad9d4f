import { InputError } from '../../common/errors.js';
import { refuseUnknownKeys } from '../../common/spelling.js';
import { currentTest } from './state.js';

const unitMs = { milliseconds: 1, seconds: 1000, minutes: 60_000, hours: 3_600_000, days: 86_400_000 };

export type Duration = Partial<Record<keyof typeof unitMs, number>>;

function toMs(duration: Duration): number {
  refuseUnknownKeys('The unit', duration, Object.keys(unitMs));
  const parts = Object.entries(duration);
  if (parts.length === 0 || parts.some(([, amount]) => !Number.isFinite(amount)))
    throw new InputError(`clock.advance cannot use ${JSON.stringify(duration)}. Give amounts, as in { seconds: 5 }.`);
  return parts.reduce((total, [unit, amount]) => total + amount * unitMs[unit as keyof Duration], 0);
}

/** The wall time that the app and the server share. A step moves no timer and no socket timeout. */
export const clock = {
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
};

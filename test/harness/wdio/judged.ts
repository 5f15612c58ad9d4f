import { matchersOf } from '../../../harness/wdio/matchers/all.js';
import { judge } from '../../../harness/wdio/matchers/judge.js';
import { readCall } from '../../../harness/wdio/matchers/matcher.js';

export const matchers = { ...matchersOf.app, ...matchersOf.backend };
export const claimOf = (name, args) => readCall(name, matchers[name], args).claim;

/** The failure's text, or undefined if the assertion passes. Each timeline is what one more wait for idle would give. */
export async function failure(name, args, timelines, { isNot = false, wait = 0 } = {}) {
  const pending = [timelines].flat();
  const witness = {
    findingSettings: {},
    settledTimeline: async () => (pending.length > 1 ? pending.shift() : pending[0]),
  };
  const subject = name in matchersOf.app ? 'app' : 'backend';
  const { pass, message } = await judge(claimOf(name, args), witness, {
    subject,
    name,
    args,
    isNot,
    wait,
    interval: 0,
  });
  return pass === isNot ? message() : undefined;
}

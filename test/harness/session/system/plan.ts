import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import type { Session } from '../../../../harness/session/session.js';

export const minutes = (count: number) => count * 60;

/** Something that the app did, and when in ms from the start of its plan. */
export interface Happening {
  atMs: number;
  what: string;
}

/** What an app asks of the system, and what must come of it. Times are in seconds. */
export interface Plan {
  title: string;
  /** Launches the app, and returns a way to read what it has done. */
  start(session: Session): Promise<() => Promise<Happening[]>>;
  expected: [at: number, what: string][];
  lasts: number;
  /** How much of it is worth waiting for in real time. */
  lastsInRealTime?: number;
  offline?: { from: number; to: number };
  isEssential?: boolean;
}

/** The two sides' clocks are set to each other by a message. */
const clockErrorMs = 20;

export function runForward(session: Session, plan: Plan) {
  return play(session, plan, plan.lasts, (ms) => session.runFor(ms));
}

/** Skips only the first `skippedMs`, after which the system's own timers must allow for the skip. */
export function runInRealTime(session: Session, plan: Plan, skippedMs = 0) {
  return play(session, plan, plan.lastsInRealTime ?? plan.lasts, async (ms) => {
    const end = session.now() + ms;
    if (skippedMs > 0) await session.runFor(Math.min(ms, skippedMs));
    skippedMs = 0;
    await setTimeout(Math.max(0, end - session.now()));
    await session.idle();
  });
}

async function play(session: Session, plan: Plan, lasts: number, pass: (ms: number) => Promise<void>) {
  const { from, to } = plan.offline ?? { from: 0, to: 0 };
  const started = performance.now();
  if (to > 0 && from === 0) await session.setOffline(true);
  const read = await plan.start(session);
  if (from > 0) {
    await pass(from * 1000);
    await session.setOffline(true);
  }
  if (to > 0) {
    await pass((to - from) * 1000);
    await session.setOffline(false);
  }
  await pass((lasts - to) * 1000);
  const realMs = performance.now() - started;

  const expected = plan.expected.filter(([at]) => at < lasts);
  // Nothing may be early, and only time that really passed can make it late.
  const seen = (await read()).map(({ atMs, what }, index) => {
    const lateMs = atMs - expected[index]?.[0] * 1000;
    return [lateMs >= -clockErrorMs && lateMs <= realMs ? expected[index][0] : atMs / 1000, what];
  });
  assert.deepEqual(seen, expected);
}

import assert from 'node:assert/strict';
import type { Session } from '../../../../harness/session/session.js';
import { TimerLimitError } from '../../../../harness/session/time.js';
import { launchWith, minute, tapGo } from './play.js';

/** Runs time beside a timer that comes again every millisecond. */
export async function meetsBound(session: Session, way: string, timer: RegExp): Promise<void> {
  await launchWith(session, [`endless/${way}`], 1);
  await tapGo(session);
  await assert.rejects(session.runFor(10 * minute, { maxSteps: 50, maxRealMs: Infinity }), (error) => {
    assert.ok(error instanceof TimerLimitError, String(error));
    assert.match(error.message, /at its bound of 50 timers for one run/);
    assert.match(error.message, timer);
    assert.ok(error.ranMs < 10 * minute);
    return true;
  });
}

import assert from 'node:assert/strict';
import type { Extras } from '../../../harness/session/intent.js';
import type { Session } from '../../../harness/session/session.js';
import { ofType } from '../../../harness/trace/events.js';
import { runRules } from '../../../harness/trace/findings.js';
import { compileRoute } from '../../../server/match/route.js';
import type { appSession } from '../../support/app-session.js';

export type App = ReturnType<typeof appSession>;
export type LiveScreen = ReturnType<typeof liveScreen>;

/** What the app had logged when it was last found still. Reading the screen would give it more time. */
export const logOf = (session: Session) => ofType(session.timeline().events, 'log').map(({ message }) => message);

export function assertNothingFound(session: Session) {
  assert.deepEqual(runRules(session.timeline(), {}, compileRoute), { findings: [], notJudged: [] });
}

/** The current app's live screen. `pushes` is how often a race is tried for. */
export function liveScreen(app: App, pushes: number) {
  const shown = () => logOf(app.session).at(-1);
  const exchanges = () => app.session.server.journal.entries().filter(({ request }) => request.url.endsWith('/live'));

  async function showsOnceIdle(expected: string | RegExp) {
    await app.session.idle();
    if (typeof expected === 'string') assert.equal(shown(), expected);
    else assert.match(shown() ?? '', expected);
  }

  /** By default for longer than idle's patience with other work. */
  async function isNeverIdle(why: RegExp, wait = () => app.session.idle(), limitMs = 4000) {
    const usualMs = app.session.idleTimeoutMs;
    app.session.idleTimeoutMs = limitMs;
    await assert.rejects(wait(), why).finally(() => (app.session.idleTimeoutMs = usualMs));
  }

  /** On loopback a push beats any barrier, so this keeps one on its way, as a slow link would. */
  async function waitsForSlowPush(push: (text: string) => void) {
    const { connections } = app.session.server.core.listener;
    const socket = connections.find(({ id }) => id === exchanges().at(-1)?.connection)?.socket;
    socket?.cork();
    push('slow');
    await isNeverIdle(/on their way|in flight/, undefined, 500);
    socket?.uncork();
    await showsOnceIdle('message slow');
  }

  const open = (extras: Extras) => app.session.launch({ activity: '.live.LiveActivity', extras });
  return { app, pushes, open, shown, exchanges, showsOnceIdle, isNeverIdle, waitsForSlowPush };
}

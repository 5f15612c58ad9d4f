import assert from 'node:assert/strict';
import type { Session } from '../../../../harness/session/session.js';
import type { Outcome, Scene } from './scene.js';

export const minute = 60_000;
const shortUnitMs = 1000;
/** Every journey is over by then, so a mark too many would show. */
const lastUnit = 10;
/** Timers count in whole milliseconds, and the two sides' clocks are set to each other by a message. */
const clockErrorMs = 20;

export interface Mark {
  journey: string;
  what: string;
  at: number;
}

/** What the journeys have told the server so far. */
export function marksOf({ server }: Session): Mark[] {
  return server.journal.entries().flatMap(({ request, receivedAt }) => {
    const { pathname, searchParams } = new URL(request.url);
    if (pathname !== '/mark') return [];
    return { journey: searchParams.get('journey')!, what: searchParams.get('what')!, at: receivedAt };
  });
}

/** Taps Go, with no wait for idle, and returns the app time just before. */
export async function tapGo(session: Session): Promise<number> {
  const [go] = Object.values(await session.driver.findElement('accessibility id', 'Go'));
  await session.act('tap', 'tap Go');
  const tappedAt = session.now();
  await session.driver.elementClick(go);
  return tappedAt;
}

/** Launches the app so that Go starts the journeys. Each asks for the path that is its name. */
export async function launchWith(session: Session, journeys: string[], unitMs: number, scheme = 'https') {
  session.server.stub('GET /mark', { status: 204 });
  await session.launch({ extras: { tap: journeys.join(), ms: `${unitMs}`, url: `${scheme}://api.example.test/*` } });
}

/** Plays the scene with a long unit, holds it to its outcomes, and returns how its calls ended on the timeline. */
export function playForward(session: Session, scene: Scene) {
  const unitMs = 10 * minute;
  return play(session, scene, unitMs, () => session.runFor(lastUnit * unitMs));
}

/** The same with a short unit and no skipping. */
export function playInRealTime(session: Session, scene: Scene) {
  const count = Object.values(scene.journeys).flatMap(({ marks }) => marks).length;
  return play(session, scene, shortUnitMs, async () => {
    // If marks are missing, the comparison says which.
    await session.server.waitForRequest('GET /mark', { count, timeoutMs: 40_000 }).catch(() => undefined);
    await session.idle();
  });
}

async function play(session: Session, scene: Scene, unitMs: number, passTime: () => Promise<void>) {
  const names = Object.keys(scene.journeys);
  await launchWith(session, names, unitMs, scene.scheme);
  for (const name of names) scene.serve?.(session.server, `GET /${name}`, unitMs);
  const started = performance.now();
  const tappedAt = await tapGo(session);
  await passTime();
  const realMs = performance.now() - started;

  /** Nothing may be early. Only time that really passed can make it late, so a skip past a deadline shows. */
  function timeOf(at: number, due = NaN): number {
    const lateMs = at - tappedAt - due * unitMs;
    return lateMs >= -clockErrorMs && lateMs <= realMs + clockErrorMs ? due : (at - tappedAt) / unitMs;
  }

  function outcomeOf(name: string): Required<Outcome> {
    const { marks, requests = [] } = scene.journeys[name];
    return {
      marks: marksOf(session)
        .filter(({ journey }) => journey === name)
        .map(({ at, what }, index) => `${timeOf(at, parseInt(marks[index]))} ${what}`),
      requests: session.server.journal
        .entries()
        .filter(({ request }) => request.url === `${scene.scheme ?? 'https'}://api.example.test/${name}`)
        .map(({ receivedAt }, index) => timeOf(receivedAt, requests[index])),
    };
  }

  assert.deepEqual(
    Object.fromEntries(names.map((name) => [name, outcomeOf(name)])),
    Object.fromEntries(names.map((name) => [name, { requests: [], ...scene.journeys[name] }])),
  );
  return Object.fromEntries(names.map((name) => [name, callsOf(session, name)]));
}

function callsOf(session: Session, journey: string) {
  const calls = session.timeline().requests.filter(({ url }) => url.endsWith(`.test/${journey}`));
  return calls.map(({ client, outcome, status, error, exception, attempts }) => {
    return { client, outcome, status, error, exception, reasons: attempts.map(({ reason }) => reason) };
  });
}

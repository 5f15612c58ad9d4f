import { EnvironmentError } from '../../../../common/errors.js';
import { compileRoute } from '../../../../server/match/route.js';
import type { MockServer } from '../../../../server/index.js';
import { textsOf, visibleViews, type View } from '../../../journey/screen.js';
import { doStep } from '../../../journey/step.js';
import { describeTrace } from '../../../report/trace.js';
import type { LaunchOptions } from '../../../session/intent.js';
import type { Session } from '../../../session/session.js';
import { ofType } from '../../../trace/events.js';
import { findFindings } from '../../../trace/findings.js';
import type { Timeline, TimelineRequest } from '../../../trace/types.js';

export type Scenario = (player: Player) => Promise<void>;

/** What a spec could have asserted, once the app was idle after one action. */
export interface Observation {
  after: string;
  facts: string[];
}

export interface Playback {
  observations: Observation[];
  /** Why it did not get to its end. */
  failure?: string;
  /** The timeline and the end of the device's log, in words. */
  evidence: string;
}

/** The sample app's views that are on every screen size. Of a list, only the first row is. */
const watchedIds = ['title', 'status', 'text', 'name', 'output'];
const logLines = 30;

/** Does what a scenario says, and looks after each action. It never looks twice: what is late is a difference. */
export class Player {
  readonly observations: Observation[] = [];
  /** As of the latest look. */
  views: View[] = [];

  constructor(readonly session: Session) {}

  get server(): MockServer {
    return this.session.server;
  }

  async do(label: string, action: (session: Session) => unknown): Promise<void> {
    const { session } = this;
    try {
      await action(session);
      await session.idle();
    } catch (cause) {
      throw new Error(`${label}: ${(cause as Error).message}`, { cause });
    }
    const timeline = session.timeline();
    this.views = session.hasDied ? [] : await visibleViews(session);
    this.observations.push({ after: label, facts: [...factsOfTimeline(timeline), ...factsOfScreen(this.views)] });
  }

  launch(options: LaunchOptions = {}): Promise<void> {
    return this.do(`launch ${options.deepLink ?? ''}`.trim(), (session) => session.launch(options));
  }

  tap(target: string): Promise<void> {
    return this.do(`tap ${target}`, (session) => doStep(session, { type: 'tap', target }));
  }

  type(target: string, text: string): Promise<void> {
    return this.do(`type in ${target}`, (session) => doStep(session, { type: 'type', target, text }));
  }
}

/** Rejects only if the device is lost. Any other failure is a result. */
export async function play(scenario: Scenario, session: Session): Promise<Playback> {
  const player = new Player(session);
  let failure: string | undefined;
  try {
    await session.reset();
    await scenario(player);
  } catch (error) {
    failure = (error as Error).message;
    await session.checkDevice();
    if (session.failure.reason instanceof EnvironmentError) throw session.failure.reason;
  }
  const timeline = session.timeline();
  const findings = findFindings(timeline, {}, compileRoute);
  const trace = describeTrace({ timeline, findings, notJudged: [], screen: textsOf(player.views) });
  const log = (await session.deviceLog()).slice(-logLines);
  return { observations: player.observations, failure, evidence: [trace, '', ...log].join('\n') };
}

function factsOfTimeline(timeline: Timeline): string[] {
  const findings = findFindings(timeline, {}, compileRoute).map(({ rule }) => `finding ${rule}`);
  const crashes = ofType(timeline.events, 'crash').map(({ error }) => `crash ${error.split(':')[0]}`);
  return [...timeline.requests.map(factOfRequest), ...crashes, ...findings.sort()];
}

/** An exception's class and words are left out: they are the TLS library's, and no matcher reads them. */
function factOfRequest(request: TimelineRequest): string {
  const attempts = request.attempts.map(({ reason, status, error, timeoutMs }) => {
    const end = status ?? (error ? 'no reply' : 'open');
    return `${reason ? `after ${reason}, ` : ''}${end} within ${timeoutMs} ms`;
  });
  return [
    `${request.number}. ${request.method} ${request.url}`,
    `cache ${request.cache}`,
    `attempts [${attempts.join('; ')}]`,
    `arrivals ${request.arrivals.length}`,
    request.error ?? request.outcome,
  ].join(', ');
}

function factsOfScreen(views: View[]): string[] {
  return watchedIds.flatMap((id) => {
    const view = views.find((candidate) => candidate.id === id);
    return view ? `the view ${id} shows ${JSON.stringify(view.text)}` : [];
  });
}

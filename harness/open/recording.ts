import type { Change } from '../../server/page-host.js';
import type { Timeline } from '../trace/types.js';

/** What was done, before names are given to its handles and secrets. */
export type Deed =
  /** With `traffic`, it is followed by a wait for idle only if it caused a request. */
  | { type: 'code'; lines: string[]; wantsIdle?: true | 'traffic' }
  | { type: 'run'; lines: string[] }
  | { type: 'claim'; lines: string[] }
  | { type: 'typing'; selector: string; text: string; isSecret: boolean }
  | { type: 'change'; change: Change }
  /** It is needed if the app did something by itself meanwhile, or if the next step did not wait for idle. */
  | { type: 'pause'; ms: number; isNeeded: boolean };

export type RecordedStep = Deed & {
  id: number;
  /** How things stood when it began, if the app was idle. A claim about that can go in ahead of it. */
  before?: Timeline;
  /** Set once the app was idle after it. */
  ending?: { hadTraffic: boolean };
};

/** The app at one instant. */
export interface Moment {
  at: number;
  timeline: Timeline;
  /** The same for as long as the same views show the same texts. */
  screen: string;
}

/** A timeline's exchanges change, so a moment that is kept has its traffic summed up. */
type Summary = Omit<Moment, 'timeline'> & { traffic: string };

/** A short text is found in too much else. */
const leastSecretLength = 4;

function trafficIn({ requests, exchanges }: Timeline): string {
  const ended = requests.filter(({ endedAt }) => endedAt !== undefined).length;
  const messages = exchanges.reduce(
    (sum, { stream }) => sum + (stream?.messages.length ?? 0) + (stream?.omitted ?? 0),
    0,
  );
  return `${requests.length} ${ended} ${exchanges.length} ${messages}`;
}

/** What the user has done, in order, with the pauses in which the app went on by itself. */
export class Recording {
  readonly steps: RecordedStep[] = [];
  /** Set once a fixture has been edited by hand since the first step. */
  hasOldFixtures = false;
  #lastId = 0;
  /** The step that the app is still busy with. */
  #unsettled?: { step: RecordedStep; traffic: string };
  /** When the latest step ended. */
  #last?: Summary;

  get isSettled(): boolean {
    return !this.#unsettled;
  }

  /** Changes when a step is added, and when the app has finished it. */
  get version(): string {
    return `${this.#lastId} ${this.isSettled}`;
  }

  add(deed: Deed, now: Moment): void {
    const before = this.isSettled ? now.timeline : undefined;
    const last = { at: now.at, traffic: trafficIn(now.timeline), screen: now.screen };
    this.#addPause(last);
    const step = { ...this.#joined(deed), id: ++this.#lastId, before };
    this.steps.push(step);
    this.#unsettled = deed.type === 'claim' ? undefined : { step, traffic: last.traffic };
    this.#last = last;
  }

  /** The app has done all that the latest step set going. */
  settle({ at, timeline, screen }: Moment): void {
    const traffic = trafficIn(timeline);
    if (this.#unsettled) this.#unsettled.step.ending = { hadTraffic: traffic !== this.#unsettled.traffic };
    this.#unsettled = undefined;
    this.#last = { at, traffic, screen };
  }

  insertClaim(line: string, ahead: RecordedStep): void {
    this.steps.splice(this.steps.indexOf(ahead), 0, { type: 'claim', lines: [line], id: ++this.#lastId });
  }

  /** Whether there was such a claim. Any other step has changed the app, and the later ones depend on it. */
  removeClaim(id: number): boolean {
    const index = this.steps.findIndex((step) => step.id === id && step.type === 'claim');
    return index >= 0 && this.steps.splice(index, 1).length > 0;
  }

  /** What has been typed as a password, each once. */
  secrets(): string[] {
    return [...new Set(this.steps.flatMap((step) => (step.type === 'typing' && step.isSecret && step.text) || []))];
  }

  holdsSecret(text: string): boolean {
    return this.secrets().some((secret) => secret.length >= leastSecretLength && text.includes(secret));
  }

  #addPause({ at, traffic, screen }: Summary): void {
    if (!this.#last) return;
    const isNeeded = !this.isSettled || this.#last.traffic !== traffic || this.#last.screen !== screen;
    this.steps.push({ type: 'pause', ms: at - this.#last.at, isNeeded, id: ++this.#lastId });
  }

  /** Typing takes the place of the typing just before it in that field, unless the app acted on the part. */
  #joined(deed: Deed): Deed {
    if (deed.type !== 'typing') return deed;
    const inField = this.steps.filter((step) => step.type === 'typing' && step.selector === deed.selector);
    const [earlier, pause] = this.steps.slice(-2);
    const isQuiet = earlier?.ending?.hadTraffic === false && pause?.type === 'pause' && !pause.isNeeded;
    if (isQuiet && inField.includes(earlier)) this.steps.splice(-2);
    // A field that can show its password is no password field while it does.
    return { ...deed, isSecret: deed.isSecret || inField.some((step) => step.type === 'typing' && step.isSecret) };
  }
}

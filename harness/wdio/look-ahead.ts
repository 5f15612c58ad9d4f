// What the app has posted for later would go unseen, since the app is reset when its test ends.
import { duration, number, printable } from '../../common/text.js';
import type { ReportedFinding } from '../report/results/format.js';
import type { Rest } from '../session/control-line.js';
import { NotIdleError, type Session } from '../session/session.js';
import { TimerLimitError } from '../session/time.js';
import type { Finding } from '../trace/findings.js';
import { nameOf } from '../trace/target.js';
import type { Timeline } from '../trace/types.js';
import type { Failure } from './failure.js';
import { rulesOfIdle } from './finding-settings.js';
import { Baseline, isWrite } from './matchers/blame.js';
import type { StandingClaim } from './standing-claims.js';

export const defaultLookAheadMs = 5000;

/** Each timer costs a round trip, so an app that ticks pays in every test. This covers 5 s of one tick for each frame. */
const mostTimers = (ms: number): number => Math.min(1000, 390 + Math.ceil(ms / 500));
const maxRealMs = 10_000;

const firstLine = (text: string): string => text.split('\n')[0] as string;
const inMs = (ms: number): string => `${number(Math.max(0, Math.round(ms)))} ms`;
const keyOf = ({ rule, message }: Finding): string => `${rule} ${message}`;

/** One run of the app's timers past the end of a test. */
export class LookAhead {
  /** The warnings that are no rule's, in the form in which the report shows a finding. */
  readonly notes: ReportedFinding[] = [];
  readonly #start: Baseline;
  readonly #startedAt: number;
  readonly #known: Set<string>;
  readonly #claims: Set<StandingClaim>;

  /** @param findings those on `timeline`, by which the test has been judged already. */
  constructor(
    private readonly session: Session,
    timeline: Timeline,
    findings: Finding[],
    claims: StandingClaim[],
  ) {
    this.#start = new Baseline(timeline);
    this.#startedAt = session.now();
    this.#known = new Set(findings.filter(({ level }) => level === 'warn').map(keyOf));
    this.#claims = new Set(claims);
  }

  /** Gives the failure for a claim that a write has broken. A fatal crash rejects. */
  async run(leastMs: number): Promise<Failure | undefined> {
    const { session } = this;
    const owedMs = [...this.#claims].map(({ owedUntil = 0 }) => Math.ceil(owedUntil - this.#startedAt));
    const ms = Math.max(leastMs, ...owedMs);
    const broken = new Map<StandingClaim, string>();
    this.#dropOvertaken();

    let failure: Failure | undefined;
    const judgeClaims = (): void => {
      if (this.#claims.size > 0) failure ??= this.#judge(session.timeline(), broken);
    };
    const until = ({ next }: Rest): boolean => {
      judgeClaims();
      // One claim's wait does not bind the others for longer.
      for (const claim of this.#claims)
        if (next && next.dueAt > Math.max(this.#startedAt + leastMs, claim.owedUntil ?? 0)) this.#claims.delete(claim);
      return failure !== undefined;
    };
    const label = `look ahead ${duration(ms)}`;
    let why: string | undefined;
    try {
      await session.runFor(ms, { label, maxSteps: mostTimers(ms), maxRealMs, until });
    } catch (error) {
      why = await this.#whyStopped(error, ms);
    }
    judgeClaims();
    if (failure) return failure;

    for (const message of broken.values()) this.#noteBroken(message);
    if (why) this.#noteCutShort(ms, why);
    return undefined;
  }

  /** With no claim left to break, a late write would pass in silence. */
  noteUnjudgedWrite(): void {
    const write = this.session.timeline().exchanges.slice(this.#start.timeline.exchanges.length).find(isWrite);
    if (!write) return;
    const message = `${nameOf(write.request)} came after the test's end. Its claims were not judged again, since a hook had changed the app or the server.`;
    const harm = 'A write that breaks one of them does not fail the test.';
    const fix =
      'Leave the clean-up to the reset before the next test, or end the test with clock.runFor and its claims.';
    this.notes.push({ rule: 'look-ahead', level: 'warn', message, harm, fix, requests: [] });
  }

  /** The findings as they count from here on. Of those that are new, only a crash can fail the test. */
  weigh(findings: Finding[]): Finding[] {
    const { requests } = this.#start.timeline;
    // The test's own function has thrown, for a request that came in time.
    const isOwnError = ({ rule, requests: [first = Infinity] }: Finding): boolean =>
      rule === 'stub-error' && first <= requests.length;
    return findings
      .filter((finding) => this.#known.has(keyOf(finding)) || !rulesOfIdle.includes(finding.rule))
      .map((finding) => (finding.rule === 'crash' || isOwnError(finding) ? finding : { ...finding, level: 'warn' }));
  }

  /** A line for each thing that has shown only here, and does not fail the test. */
  warnings(weighed: Finding[]): string[] {
    const fresh = weighed.filter((finding) => finding.level === 'warn' && !this.#known.has(keyOf(finding)));
    const lines = [
      ...fresh.map(({ rule, message }) => `[${rule}] ${firstLine(message)}`),
      ...this.notes.map(({ message }) => message),
    ];
    return [...new Set(lines.map(printable))];
  }

  /** Says where a failure was seen. */
  get postscript(): string {
    return `(Seen by looking ahead, ${this.#sinceStart()} of app time after the test's end.)`;
  }

  /** Throws any error that is not about a bound. */
  async #whyStopped(error: unknown, ms: number): Promise<string> {
    if (error instanceof NotIdleError) return firstLine(error.message);
    if (!(error instanceof TimerLimitError)) throw error;
    const [next] = await this.session.pendingTimers();
    return `It stops after ${number(mostTimers(ms))} timers or ${duration(maxRealMs)} of real time.${next ? ` The next was ${next.what}.` : ''}`;
  }

  #sinceStart(): string {
    return inMs(this.session.now() - this.#startedAt);
  }

  /** The spec may have waited for what broke these, by the screen or by a request. */
  #dropOvertaken(): void {
    for (const claim of this.#claims) {
      const { statement, baseline = this.#start } = claim;
      if (!statement.isBrokenOn(baseline.timeline)) continue;
      this.#claims.delete(claim);
      const { received } = statement.verdictOn(baseline.timeline);
      this.#noteBroken(`${statement.call} no longer held when the test ended: ${received}.`);
    }
  }

  /** A claim that a read has broken is still watched, since a write may follow. */
  #judge(timeline: Timeline, broken: Map<StandingClaim, string>): Failure | undefined {
    for (const claim of this.#claims) {
      const { statement, baseline = this.#start } = claim;
      if (!statement.isBrokenOn(timeline)) continue;
      const verdict = statement.verdictOn(timeline);
      const write = baseline.writeThatBreaks(statement, timeline);
      if (write) return statement.failure(verdict, `Broke:    by a later ${nameOf(write.request)}`);
      if (!broken.has(claim))
        broken.set(claim, `${statement.call} breaks ${this.#sinceStart()} after the test's end: ${verdict.received}.`);
    }
    return undefined;
  }

  #noteBroken(message: string): void {
    const harm = 'The claim was true only for the moment at which it was made.';
    const fix = 'If the app is right, claim what stays true, such as { times: { atLeast: 1 } }.';
    this.notes.push({ rule: 'look-ahead', level: 'warn', message, harm, fix, requests: [] });
  }

  #noteCutShort(ms: number, why: string): void {
    const message = `It saw only ${this.#sinceStart()} of ${inMs(ms)}. ${why}`;
    const harm = 'A crash or a write that comes later than that goes unseen.';
    const fix = 'Leave the screen that keeps the app busy before the test ends, or lower lookAheadMs.';
    this.notes.push({ rule: 'look-ahead', level: 'warn', message, harm, fix, requests: [] });
  }
}

import { setTimeout as interval } from 'node:timers/promises';
import { number } from '../../../common/text.js';
import type { FindingSettings } from '../../trace/findings.js';
import { isReplyHeld } from '../../trace/rules/rule.js';
import type { Timeline } from '../../trace/types.js';
import type { Failure } from '../failure.js';
import { Baseline, countsWrites } from './blame.js';
import type { Claim, Verdict } from './claim.js';
import { Statement, type Wording } from './statement.js';

export interface TimelineSource {
  settledTimeline(): Promise<Timeline>;
  findingSettings: FindingSettings;
  /** Is told of each claim that has passed. `owedUntil` ends the part of its `wait` that has not been run. */
  onPass?(statement: Statement, timeline: Timeline, owedUntil?: number): void;
}

export interface TimeSource {
  now(): number;
  /** Runs the timers until `endsAt`, or until a timeline at rest is enough. Gives the last one. */
  runUntil(endsAt: number, isEnough: (timeline: Timeline) => boolean): Promise<Timeline>;
}

export interface Assertion extends Wording {
  /** In real time. */
  wait: number;
  interval: number;
  /** Set when the spec has written a `wait` on this very claim. */
  span?: { ms: number; time: TimeSource };
}

interface Ending {
  timeline: Timeline;
  verdict: Verdict;
}

type Result = { pass: boolean; message: () => string; failure: () => Failure };

/**
 * Judges only when the app is idle, so "twice" cannot pass on the way to three, nor "never" before the request is
 * made. A claim that does not hold yet is judged again until `wait` is over, since a timer may start more work.
 */
export async function judge(claim: Claim, source: TimelineSource, assertion: Assertion): Promise<Result> {
  const statement = new Statement(claim, assertion, source);
  const { span, isNot } = assertion;
  const now = (): number => span?.time.now() ?? performance.now();
  const startedAt = now();
  const endsAt = startedAt + (span?.ms ?? assertion.wait);
  const waited = (): string => `${number(Math.round(now() - startedAt))} ms`;

  const on = (timeline: Timeline): Ending => ({ timeline, verdict: statement.verdictOn(timeline) });
  const onceIdle = async (): Promise<Ending> => on(await source.settledTimeline());

  function isDecided({ verdict }: Ending): boolean {
    if (statement.passes(verdict)) return true;
    // What a negation or a bound forbids cannot be undone by waiting.
    return verdict.holds !== undefined && (isNot || (!!span && statement.bound === 'ceiling' && !!verdict.isOver));
  }

  /** Real time comes first, for what the spec itself has set going: a timer of its own, or a slow dispatcher. */
  async function reach(first: Ending): Promise<Ending> {
    for (let ending = first; ; ending = await onceIdle()) {
      if (isDecided(ending) || now() >= endsAt) return ending;
      if (span && now() - startedAt >= assertion.wait)
        await span.time.runUntil(endsAt, (timeline) => isDecided(on(timeline)));
      else await interval(assertion.interval);
    }
  }

  function resultOf({ verdict }: Ending, lastLine: string): Result {
    const failure = (): Failure => statement.failure(verdict, lastLine);
    return { pass: verdict.holds ?? isNot, message: () => failure().message, failure };
  }

  function passed(ending: Ending, owedUntil?: number): Result {
    source.onPass?.(statement, ending.timeline, owedUntil);
    return resultOf(ending, `Waited:   ${waited()}`);
  }

  const first = await onceIdle();
  const reached = await reach(first);
  if (!statement.passes(reached.verdict)) return resultOf(reached, `Waited:   ${waited()}`);
  if (!span || !statement.bound || now() >= endsAt) return passed(reached);

  const broken = (ending: Ending): Result =>
    resultOf(ending, `Broke:    after ${waited()} of app time, and was to hold for ${number(span.ms)} ms`);

  // An exact count may only mean "until there are so many". Running on would then let a held reply time out.
  if (statement.bound === 'exact' && isReplyHeld(reached.timeline)) return passed(reached, endsAt);

  // One that held from the start had nothing to wait for, so it can only mean that it stays so.
  if (statement.bound === 'ceiling' || reached === first) {
    const last = await span.time.runUntil(endsAt, (timeline) => statement.isBrokenOn(timeline));
    const ending = statement.needsIdle ? await onceIdle() : on(last);
    if (statement.passes(ending.verdict)) return passed(ending);
    // The wait may end in the middle of a request, which has then broken no bound.
    const isOnlyUnderWay = ending.verdict.holds !== undefined && !statement.needsIdle && !statement.isBrokenOn(last);
    return isOnlyUnderWay ? passed({ ...reached, timeline: last }) : broken(ending);
  }

  // Running on would take a poll past what the next line expects.
  if (!countsWrites(statement, reached.timeline)) return passed(reached, endsAt);
  const baseline = new Baseline(reached.timeline);
  const isBrokenByWrite = (timeline: Timeline): boolean =>
    statement.isBrokenOn(timeline) && baseline.writeThatBreaks(statement, timeline) !== undefined;
  const last = await span.time.runUntil(endsAt, isBrokenByWrite);
  return isBrokenByWrite(last) ? broken(on(last)) : passed({ ...reached, timeline: last });
}

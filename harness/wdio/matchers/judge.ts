import { setTimeout as interval } from 'node:timers/promises';
import { inspect } from 'node:util';
import { printable, number } from '../../../common/text.js';
import { UnjudgedError } from '../../../server/match/route.js';
import type { FindingSettings } from '../../trace/findings.js';
import type { Timeline } from '../../trace/types.js';
import { failureOf, type Failure } from '../failure.js';
import { allRequests, noVerdict, type Claim, type Verdict } from './claim.js';

export interface TimelineSource {
  settledTimeline(): Promise<Timeline>;
  findingSettings: FindingSettings;
}

export interface Assertion {
  subject: string;
  name: string;
  args: unknown[];
  isNot: boolean;
  wait: number;
  interval: number;
  message?: string;
}

function verdictOn(claim: Claim, timeline: Timeline, settings: FindingSettings): Verdict {
  try {
    return claim.judge(timeline, settings);
  } catch (error) {
    if (!(error instanceof UnjudgedError)) throw error;
    return { ...noVerdict(error.message), evidence: () => allRequests(timeline) };
  }
}

/**
 * Judges only when the app is idle, so "twice" cannot pass on the way to three, nor "never" before the request is
 * made. A claim that does not hold yet is judged again until `wait` is over, since a timer may start more work.
 */
export async function judge(
  claim: Claim,
  source: TimelineSource,
  assertion: Assertion,
): Promise<{ pass: boolean; message: () => string; failure: () => Failure }> {
  const { isNot, wait } = assertion;
  const started = performance.now();
  for (;;) {
    const { holds, received, evidence } = verdictOn(claim, await source.settledTimeline(), source.findingSettings);
    const waitedMs = Math.round(performance.now() - started);
    // What a negation forbids cannot be undone by waiting.
    if (holds || (isNot && holds === false) || waitedMs >= wait) {
      const args = assertion.args.map((arg) => inspect(arg, { depth: 4, breakLength: Infinity })).join(', ');
      const lines = [
        assertion.message,
        `expect(${assertion.subject})${isNot ? '.not' : ''}.${assertion.name}(${args}) failed`,
        `Expected: ${isNot ? 'anything but ' : ''}${claim.expected}`,
        `Received: ${received}`,
        `Waited:   ${number(waitedMs)} ms`,
      ];
      const summary = printable(lines.filter(Boolean).join('\n'));
      const failure = (): Failure => failureOf(summary, evidence());
      return { pass: holds ?? isNot, message: () => failure().message, failure };
    }
    await interval(assertion.interval);
  }
}

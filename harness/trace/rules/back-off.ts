// Whether retries slow down, and whether they end.
import { groupBy } from '../../../common/lists.js';
import { number } from '../../../common/text.js';
import { nameOf } from '../target.js';
import type { Timeline } from '../types.js';
import type { Evidence, Gap, Rule, RuleContext } from './rule.js';
import { median, pausesOf, streaksIn, typicalOf, type Streak } from './streaks.js';
import { retryAfterMs, timerSlackMs } from './tries.js';

/** More than any bound that an app would choose for retries that do not slow down. */
export const endlessTries = 25;
/** Fewer pauses show no trend, since jitter can make any two alike. */
export const fewestPauses = 3;

/** Real time flows on while time is run forward, so a pause is a little longer than its timer, and now and then much. */
export function isSteady(values: number[]): boolean {
  const usual = median(values);
  return values.filter((value) => Math.abs(value - usual) <= 0.1 * usual + 50).length >= 0.75 * values.length;
}

/** The later values are set against the first, so a cap does not hide growth. Where they scatter, more is asked. */
export function grows(values: number[], { minRetryGapMs }: RuleContext): boolean {
  // One try at once and then a fixed pause is no growth.
  const [first = 0, second = first] = values.filter((value, index) => index > 0 || value >= minRetryGapMs);
  const later = values.slice(Math.floor(values.length / 2));
  return median(later) >= (isSteady(later) ? 1.25 * first : first + second) + 50;
}

const periodsOf = ({ paces }: Streak): number[] => paces.map(({ periodMs }) => periodMs);

function honoursRetryAfter({ tries, paces }: Streak): boolean {
  return paces.every(({ pauseMs }, index) => {
    const arrival = tries[index]?.arrival;
    const askedMs = arrival ? retryAfterMs(arrival) : 0;
    return askedMs > 0 && pauseMs >= askedMs - timerSlackMs;
  });
}

/** A timeout that grows, as Volley's does, spaces the tries out as well as a pause would. */
function backsOff(streak: Streak, context: RuleContext): boolean {
  if (honoursRetryAfter(streak)) return true;
  if (streak.paces.length < fewestPauses) return false;
  return grows(pausesOf(streak), context) || grows(periodsOf(streak), context);
}

function suspectsIn(timeline: Timeline, context: RuleContext): Streak[] {
  return streaksIn(timeline, context).filter((streak) => streak.kind !== 'poll' && !backsOff(streak, context));
}

const isEndless = ({ tries, ending }: Streak): boolean => tries.length >= endlessTries && ending !== 'gave-up';

function isUndecided({ tries, paces, ending }: Streak, { minRetryGapMs }: RuleContext): boolean {
  // A retry with no pause would have come before the app was at rest.
  const isOverdue = tries.at(-1)?.hasFailed && paces.every(({ pauseMs }) => pauseMs < minRetryGapMs);
  return tries.length < endlessTries && ending === 'open' && !isOverdue;
}

function isFlat(streak: Streak, { minRetryGapMs }: RuleContext): boolean {
  const { tries, paces, isInOneCall } = streak;
  if (paces.length < fewestPauses || !isSteady(pausesOf(streak)) || !isSteady(periodsOf(streak))) return false;
  const { pauseMs, periodMs } = typicalOf(paces);
  if (pauseMs >= minRetryGapMs) return true;
  // That is retry-burst's to report.
  const status = tries[0].arrival?.response?.status ?? 0;
  if (status === 429 || status >= 500) return false;
  // A few equal calls in quick succession may have different callers, such as the rows of a list.
  return isInOneCall || periodMs >= 500 || isEndless(streak);
}

function evidenceOf(streaks: Streak[], describe: (streak: Streak) => string): Evidence[] {
  const retries = streaks.filter(({ kind }) => kind === 'retry');
  return groupBy(retries, ({ sent }) => nameOf(sent)).map(([streak]) => ({
    text: `${nameOf(streak.sent)} ${describe(streak)}.`,
    sent: streak.sent,
    requests: [...new Set(streak.tries.map(({ request }) => request))],
  }));
}

const tooShort = 'a failing request was still being repeated when the run ended';
const mayBePoll = 'a request that kept failing was not seen to work, so it may be a poll or a retry';

const gapsOf = (streaks: Streak[], why: string): Gap[] =>
  streaks.map(({ tries }) => ({ request: tries[0].request, why }));
const ofNoKind = (streaks: Streak[]): Streak[] => streaks.filter(({ kind }) => kind === undefined);

/** For whoever runs time forward: the streaks that more time would decide, and those that have shown all they will. */
export function outlookOf(timeline: Timeline, context: RuleContext): Record<'undecided' | 'endless', Streak[]> {
  const suspects = suspectsIn(timeline, context);
  return { undecided: suspects.filter((streak) => isUndecided(streak, context)), endless: suspects.filter(isEndless) };
}

export const endlessRetry: Rule = {
  needs: 'journal',
  harm: 'For as long as the fault lasts, every phone drains its battery and keeps the server busy, and the user is never told.',
  fix: {
    volley:
      'Count the tries where the error listener adds the request again, and have a RetryPolicy throw once its retries are used up. Then show the error.',
    okhttp:
      'Count the tries in the interceptor, in onFailure or in the retry operator, as with retry(3), and then show the error. Leave what must get through to WorkManager.',
    any: 'Count the tries, stop after a few and show the error. Leave what must get through to WorkManager, which backs off.',
  },
  find(timeline, context) {
    const { undecided, endless } = outlookOf(timeline, context);
    const found = evidenceOf(endless, (streak) => {
      const seconds = Math.round(periodsOf(streak).reduce((sum, each) => sum + each) / 1000);
      return `kept failing and was tried ${number(streak.tries.length)} times in ${number(seconds)} s, with no sign of slowing down or giving up`;
    });
    return [...found, ...gapsOf(undecided, tooShort), ...gapsOf(ofNoKind(endless), mayBePoll)];
  },
};

export const noBackOff: Rule = {
  needs: 'journal',
  harm: 'A server that is down gets the same load all the while, and a short outage uses up every retry.',
  fix: {
    volley:
      "Double the delay each time that the request is added again, up to a cap, and add some jitter. In a RetryPolicy, Volley's backoff multiplier grows only the timeout.",
    okhttp:
      'Double the pause before an interceptor proceeds again or the app repeats the call, up to a cap, and add some jitter.',
    any: 'Double the pause after each failure, up to a cap, and add some jitter.',
  },
  find(timeline, context) {
    const suspects = suspectsIn(timeline, context);
    const short = suspects.filter((streak) => isUndecided(streak, context) && streak.paces.length < fewestPauses);
    const flat = suspects.filter((streak) => isFlat(streak, context));
    const found = evidenceOf(flat, ({ paces }) => {
      const pauseMs = number(Math.round(typicalOf(paces).pauseMs));
      return `kept failing and was retried ${number(paces.length)} times, each time after about ${pauseMs} ms`;
    });
    return [...found, ...gapsOf(short, tooShort), ...gapsOf(ofNoKind(flat), mayBePoll)];
  },
};

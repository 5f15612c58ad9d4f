import { splitUrl } from '../../../common/addresses.js';
import type { Exchange } from '../../../common/exchange/exchange.js';
import type { PlainExchange } from '../../../common/exchange/json.js';
import { withOperation } from '../../../common/graphql/label.js';
import type { Tone } from '../../../common/page/tone.js';
import { plural, number } from '../../../common/text.js';
import { ofType } from '../../trace/events.js';
import { buildTimeline } from '../../trace/timeline.js';
import type { PoolView, Step, Timeline } from '../../trace/types.js';
import { explanationIn } from '../results/first-release.js';
import { isFailure, type StepScreen, type StoredTest, type TestError } from '../results/format.js';
import { describeEvent } from '../event-text.js';
import { Axis } from './axis.js';
import { excerpt } from './excerpt.js';
import { Happenings, inOrder } from './order.js';
import { markRepeats } from './repeats.js';
import { requestRow } from './request-row.js';
import type { PoolPlot, RequestRow, StepRow, TestSummary, TestView } from './types.js';

const stepTones: Partial<Record<Step['type'], Tone>> = {
  clock: 'special',
  wait: 'special',
  offline: 'warn',
  kill: 'warn',
};

export function viewTest(test: StoredTest): { summary: TestSummary; view: TestView } {
  const { file, findings = [], recording } = test;
  const { timeline, stored, earlier } = timelineOf(recording);
  const axis = new Axis(timeline);
  const explanation = test.error && (test.error.explanation ?? explanationIn(test.error.message, findings));
  const error = test.error && errorView(test.error, explanation?.summary ?? '', file);
  const suspects = new Set([...(explanation?.requests ?? []), ...findings.flatMap(({ requests }) => requests)]);
  const originOf = (url: string): string => splitUrl(url)[0];
  const oneOrigin = new Set(timeline.requests.map(({ url }) => originOf(url))).size === 1;
  const steps = stepRows(timeline, axis);
  const pictures = attachScreens(steps, test.stepScreens ?? [], axis);
  const happenings = happeningsIn(timeline, axis);
  const requests = timeline.requests.map((request) => {
    const row = requestRow(request, axis, happenings, (exchange) => stored.get(exchange) as PlainExchange);
    if (earlier.includes(request)) markAsEarlier(row);
    const url = withOperation(oneOrigin ? splitUrl(request.url)[1] : request.url, request.operation);
    return { ...row, url, suspect: suspects.has(request.number) };
  });
  const rows = inOrder(steps, requests);
  markRepeats(rows);

  const { startedAt } = recording;
  const failing = findings.find(({ level }) => level !== 'warn');
  const cause = error?.headline ?? (failing && excerpt(failing.message));
  const durationMs = test.durationMs ?? axis.endedAt - startedAt;
  const pools = timeline.pools.map((pool) => poolPlot(pool, axis));
  return {
    summary: {
      title: test.title,
      suite: test.suite ?? [],
      file,
      planned: test.planned,
      outcome: test.outcome,
      startedAt,
      durationMs,
      cause,
      rules: findings.map(({ rule }) => rule),
      notJudged: test.notJudged?.map(({ rule, why }) => ({ rule, why })),
    },
    view: {
      error,
      byFindings: explanation?.byFindings,
      findings,
      screenshot: test.screenshot,
      views: test.views,
      pictures,
      notCaptured: notCapturedIn(test),
      log: test.log,
      startedAt,
      axis: axis.view(),
      rows,
      pools,
    },
  };
}

/** A stream from before the test gets a row from the test's start, and a number after those that errors refer to. */
function timelineOf({ earlierStreams = [], ...recording }: StoredTest['recording']) {
  const stored = new Map<Exchange, PlainExchange>();
  const revived = (plain: PlainExchange): Exchange => {
    const exchange = withoutBodies(plain);
    stored.set(exchange, plain);
    return exchange;
  };
  const { startedAt } = recording;
  const timeline = buildTimeline({ ...recording, exchanges: recording.exchanges.map(revived) });
  const exchanges = earlierStreams.map((each) => revived({ ...each, receivedAt: startedAt, respondedAt: startedAt }));
  const earlier = buildTimeline({ startedAt, events: [], steps: [], exchanges }).requests;
  for (const request of earlier) request.number = timeline.requests.push(request);
  timeline.exchanges.push(...exchanges);
  return { timeline, stored, earlier };
}

function markAsEarlier(row: Omit<RequestRow, 'suspect'>): void {
  row.summary = `Opened before this test. Only the messages since its start are shown.`;
  for (const line of row.lines) line.app = [{ tone: 'plain', text: 'opened before this test' }];
}

const noBytes = Buffer.alloc(0);

/** A timeline is joined by tags, URLs and times, so it can do without the bodies. */
function withoutBodies({ request, response, ...rest }: PlainExchange): Exchange {
  return {
    ...rest,
    request: { ...request, body: noBytes },
    response: response && { ...response, body: noBytes, bodyBytes: response.body.bytes },
  };
}

function errorView({ message, stack = '' }: TestError, summary: string, file = ''): TestView['error'] {
  const headline = excerpt(summary);
  const name = file.split('/').at(-1);
  const line = name ? /^\d+/.exec(stack.split(`${name}:`)[1] ?? '')?.[0] : undefined;
  return { headline, place: line && `${file}:${line}`, full: stack.includes(message) ? stack : `${message}\n${stack}` };
}

function stepRows({ steps, events }: Timeline, axis: Axis): StepRow[] {
  const row = ({ at, seq }: { at: number; seq?: number }, by: StepRow['by'], tone: Tone, text: string): StepRow => ({
    kind: 'step',
    by,
    tone,
    text,
    rank: seq ?? 0,
    ms: axis.ms(at),
    x: axis.x(at),
  });
  return [
    ...steps.map((step) => row(step, 'test', stepTones[step.type] ?? 'plain', step.label)),
    ...ofType(events, 'log', 'not-awaited').map((event) => row(event, 'app', 'plain', describeEvent(event))),
    ...ofType(events, 'crash', 'exit', 'probe-fault', 'block')
      .filter((event) => event.type !== 'block' || event.main)
      .map((event) => row(event, 'app', 'bad', describeEvent(event))),
  ];
}

function happeningsIn({ steps, events, requests }: Timeline, axis: Axis): Happenings {
  return new Happenings(
    [...steps, ...ofType(events, 'crash', 'exit')].map(({ at }) => axis.ms(at)),
    requests.map(({ addedAt, endedAt = Infinity }) => ({ startMs: axis.ms(addedAt), endMs: axis.ms(endedAt) })),
  );
}

/** Gives each picture to its step, and returns the distinct ones. */
function attachScreens(steps: StepRow[], screens: StepScreen[], axis: Axis): string[] {
  const pictures = [...new Set(screens.map(({ screenshot }) => screenshot))];
  for (const { at, screenshot } of screens) {
    const step = steps.findLast(({ by, ms }) => by === 'test' && ms <= axis.ms(at));
    if (step) step.picture = pictures.indexOf(screenshot);
  }
  return pictures;
}

/** Nothing is captured of a test that passed or never began, so nothing is missed there. */
function notCapturedIn({
  outcome,
  error,
  views,
  stepScreens,
  notCaptured,
  recording,
}: StoredTest): TestView['notCaptured'] {
  if (!error || !(isFailure(outcome) || outcome === 'retried')) return notCaptured;
  const unless = (isThere: unknown): string | undefined => (isThere ? undefined : 'Not captured.');
  return {
    views: notCaptured?.views ?? unless(views?.length),
    stepScreens: notCaptured?.stepScreens ?? unless(stepScreens?.length || recording.steps.length === 0),
  };
}

function poolPlot({ takes, returns, limitBytes, allocatedBytes }: PoolView, axis: Axis): PoolPlot {
  const lent = new Map<number | undefined, number>();
  let lentBytes = 0;
  const points = [...takes, ...returns]
    .sort((a, b) => a.seq - b.seq)
    .map(({ type, at, buffer, bytes, pooledBytes }) => {
      const out = type === 'pool-take' ? bytes : 0;
      lentBytes += out - (lent.get(buffer) ?? 0);
      lent.set(buffer, out);
      return { ms: axis.ms(at), x: axis.x(at), pooledBytes, lentBytes };
    });
  const reused = takes.filter((take) => take.reused).length;
  const facts = [
    `${number(reused)} of ${plural(takes.length, 'loan')} reused`,
    `${plural(allocatedBytes, 'byte')} allocated`,
  ];
  return { limitBytes, facts, points };
}

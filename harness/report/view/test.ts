import { splitUrl } from '../../../common/addresses.js';
import type { Exchange } from '../../../common/exchange/exchange.js';
import type { PlainExchange } from '../../../common/exchange/json.js';
import type { Tone } from '../../../common/page/tone.js';
import { plural, number } from '../../../common/text.js';
import { ofType } from '../../trace/events.js';
import { buildTimeline } from '../../trace/timeline.js';
import type { PoolView, Step, Timeline } from '../../trace/types.js';
import { explanationIn } from '../results/first-release.js';
import type { StoredTest, TestError } from '../results/format.js';
import { describeEvent } from '../event-text.js';
import { Axis } from './axis.js';
import { requestRow } from './request-row.js';
import type { PoolPlot, StepRow, TestSummary, TestView } from './types.js';

const headlineLines = 12;
const stepTones: Partial<Record<Step['type'], Tone>> = {
  clock: 'special',
  wait: 'special',
  offline: 'warn',
  kill: 'warn',
};

export function viewTest(test: StoredTest): { summary: TestSummary; view: TestView } {
  const { file, findings = [], recording } = test;
  const stored = new Map(recording.exchanges.map((exchange) => [withoutBodies(exchange), exchange]));
  const timeline = buildTimeline({ ...recording, exchanges: [...stored.keys()] });
  const axis = new Axis(timeline);
  const explanation = test.error && (test.error.explanation ?? explanationIn(test.error.message, findings));
  const error = test.error && errorView(test.error, explanation?.summary ?? '', file);
  const suspects = new Set([...(explanation?.requests ?? []), ...findings.flatMap(({ requests }) => requests)]);
  const originOf = (url: string): string => splitUrl(url)[0];
  const oneOrigin = new Set(timeline.requests.map(({ url }) => originOf(url))).size === 1;
  const requests = timeline.requests.map((request) => {
    const row = requestRow(request, axis, (exchange) => stored.get(exchange) as PlainExchange);
    const url = oneOrigin ? splitUrl(request.url)[1] : request.url;
    return { at: request.addedAt, row: { ...row, url, suspect: suspects.has(request.number) } };
  });
  const rows = [...stepRows(timeline, axis), ...requests].sort((a, b) => a.at - b.at).map(({ row }) => row);

  const { startedAt } = recording;
  const cause = error?.headline ?? findings.find(({ level }) => level !== 'warn')?.message.split('\n')[0];
  const durationMs = test.durationMs ?? axis.endedAt - startedAt;
  const pools = timeline.pools.map((pool) => poolPlot(pool, axis));
  return {
    summary: {
      title: test.title,
      suite: test.suite ?? [],
      file,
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
      log: test.log,
      axis: axis.view(),
      rows,
      pools,
    },
  };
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
  // The top three frames of a crash are enough to place it.
  const headline = summary
    .replace(/((?:\n\s+at .*){3})(?:\n\s+at .*)+/g, '$1')
    .trim()
    .split('\n')
    .slice(0, headlineLines)
    .join('\n')
    .slice(0, 2000);
  const name = file.split('/').at(-1);
  const line = name ? /^\d+/.exec(stack.split(`${name}:`)[1] ?? '')?.[0] : undefined;
  return { headline, place: line && `${file}:${line}`, full: stack.includes(message) ? stack : `${message}\n${stack}` };
}

function stepRows({ steps, events }: Timeline, axis: Axis): { at: number; row: StepRow }[] {
  const row = (at: number, by: StepRow['by'], tone: Tone, text: string): { at: number; row: StepRow } => ({
    at,
    row: { kind: 'step', by, tone, text, x: axis.x(at) },
  });
  return [
    ...steps.map(({ at, type, label }) => row(at, 'test', stepTones[type] ?? 'plain', label)),
    ...ofType(events, 'log', 'not-awaited').map((event) => row(event.at, 'app', 'plain', describeEvent(event))),
    ...ofType(events, 'crash', 'exit', 'probe-fault', 'block')
      .filter((event) => event.type !== 'block' || event.main)
      .map((event) => row(event.at, 'app', 'bad', describeEvent(event))),
  ];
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
      return { x: axis.x(at), pooledBytes, lentBytes };
    });
  const reused = takes.filter((take) => take.reused).length;
  const facts = [
    `${number(reused)} of ${plural(takes.length, 'loan')} reused`,
    `${plural(allocatedBytes, 'byte')} allocated`,
  ];
  return { limitBytes, facts, points };
}

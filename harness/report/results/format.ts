import { readFile } from 'node:fs/promises';
import { stripVTControlCharacters } from 'node:util';
import { InputError } from '../../../common/errors.js';
import type { Exchange } from '../../../common/exchange/exchange.js';
import { plainExchange, weightOf, type PlainExchange } from '../../../common/exchange/json.js';
import type { Finding, NotJudged } from '../../trace/findings.js';
import type { Trace } from '../../trace/types.js';
import { maskChecksums, maskSecrets } from './mask.js';
import { maskView, type SavedView } from './saved-view.js';

export type { SavedView };

/** Of the files under timelines/. Adding a field keeps the version; removing or changing one raises it. */
export const resultsVersion = 1;

/** `retried`: it failed, and was then run again. `not-run` is never saved: it is a planned test that has no file. */
export type Outcome = 'passed' | 'failed' | 'timed-out' | 'interrupted' | 'retried' | 'skipped' | 'not-run';

export const isFailure = (outcome: Outcome | 'not-judged'): boolean =>
  ['failed', 'timed-out', 'interrupted'].includes(outcome);

/** The audit has rules of its own. A finding with no level counts as `fail`. */
export type ReportedFinding = Omit<Finding, 'rule' | 'level'> & { rule: string; level?: Finding['level'] };

export type ReportedGap = Omit<NotJudged, 'rule'> & { rule: string };

/** The parts of a failure, which its message runs together. */
export interface Explanation {
  /** What went wrong, without the evidence. */
  summary: string;
  /** The `number` of each request that the evidence is about. */
  requests: number[];
  /** The test's findings are all that failed it. */
  byFindings?: boolean;
}

export interface TestError {
  message: string;
  stack?: string;
  /** The first release did not store this. */
  explanation?: Explanation;
}

/** The screen as a step left it. */
export interface StepScreen {
  /** The `at` of that step, whenever the picture was taken. */
  at: number;
  /** A PNG, in base64. */
  screenshot: string;
}

/** One test, or one run of a journey. */
export interface TestResult {
  title: string;
  /** What it belongs to, outermost first. */
  suite?: string[];
  file?: string;
  /** Its place in its worker's plan. A failed hook has none. */
  planned?: number;
  /** By default `failed` if there is an error or a finding that fails, and otherwise `passed`. */
  outcome?: Outcome;
  durationMs?: number;
  error?: TestError;
  recording: Trace;
  findings?: ReportedFinding[];
  notJudged?: ReportedGap[];
  /** A PNG, in base64. */
  screenshot?: string;
  /** In the order of the tree, as they were on the `screenshot`. */
  views?: SavedView[];
  stepScreens?: StepScreen[];
  /** Why one of them is missing, as a sentence with the way out, if there is one. */
  notCaptured?: { views?: string; stepScreens?: string };
  log?: string[];
}

export interface StoredTest extends Omit<TestResult, 'recording'> {
  v: number;
  outcome: Outcome;
  recording: Omit<Trace, 'exchanges' | 'earlierStreams'> & {
    exchanges: PlainExchange[];
    earlierStreams?: PlainExchange[];
  };
}

export interface StoredRun {
  v: number;
  startedAt: number;
  /** Absent while it runs, and if it was killed. */
  endedAt?: number;
  shard?: { current: number; total: number };
  /** The APK's file name. */
  app: string;
  /** The spec files that it is to run, and the process that runs them. The first release did not store these. */
  specs?: string[];
  pid?: number;
}

export type TestName = Required<Pick<TestResult, 'title' | 'suite' | 'file'>>;

/** What a worker set out to run. It is saved first, so that a test which leaves no result is missed. */
export interface StoredPlan {
  v: number;
  pid: number;
  specs: string[];
  tests: TestName[];
  /** Whether the worker came to its end, with results that tell all that went wrong. Absent while it runs. */
  ended?: boolean;
}

export const emptyTrace = (): Trace => ({ startedAt: Date.now(), events: [], exchanges: [], steps: [] });

/** A passing test is seldom read and there are many, so it keeps less, and no images. */
const keptBodies = {
  passed: { eachBytes: 8 * 1024, allBytes: 64 * 1024, images: false },
  other: { eachBytes: 128 * 1024, allBytes: 2 * 1024 * 1024, images: true },
};

/** The only way from a trace to a file or a page, so that nothing gets there unmasked. */
export function toStored(test: TestResult): StoredTest {
  const { error, findings = [] } = test;
  const { startedAt, events, steps, exchanges, earlierStreams, build } = test.recording;
  const outcome = test.outcome ?? (error || findings.some(({ level }) => level !== 'warn') ? 'failed' : 'passed');
  const limits = keptBodies[outcome === 'passed' && findings.length === 0 ? 'passed' : 'other'];
  return maskSecrets({
    v: resultsVersion,
    ...test,
    outcome,
    error: error && withoutColours(error),
    findings,
    views: test.views?.map(maskView),
    recording: {
      startedAt,
      events: maskChecksums(events),
      steps,
      build,
      exchanges: withinLimits(exchanges, limits),
      ...(earlierStreams && { earlierStreams: withinLimits(earlierStreams, limits) }),
    },
  });
}

function withoutColours(error: TestError): TestError {
  const explanation = error.explanation ?? { summary: error.message, requests: [] };
  return {
    message: stripVTControlCharacters(error.message),
    stack: error.stack && stripVTControlCharacters(error.stack),
    explanation: { ...explanation, summary: stripVTControlCharacters(explanation.summary) },
  };
}

/** The latest bodies are the ones kept, since a test stops where it fails. */
function withinLimits(
  exchanges: Exchange[],
  { eachBytes, allBytes, images }: typeof keptBodies.other,
): PlainExchange[] {
  let leftBytes = allBytes;
  const plain = exchanges.toReversed().map((exchange) => {
    const kept = plainExchange(exchange, leftBytes > 0 ? eachBytes : 0);
    for (const { body } of kept.response ? [kept.request, kept.response] : [kept.request]) {
      if (!images) delete body.base64;
      leftBytes -= (body.text ?? body.base64 ?? '').length;
    }
    for (const message of kept.stream?.messages ?? []) leftBytes -= weightOf(message);
    return kept;
  });
  return plain.reverse();
}

export class NewerVersionError extends InputError {}

export async function readStored<Stored extends { v: number }>(file: string): Promise<Stored> {
  const stored = JSON.parse(await readFile(file, 'utf8')) as Stored | null;
  if (stored?.v === resultsVersion) return stored;
  if (!stored || !(stored.v > resultsVersion)) throw new Error('It has no version.');
  throw new NewerVersionError(
    `${file}: it is in version ${Number(stored.v)} of the results format, and this backcourt reads version ${resultsVersion}. Upgrade backcourt.`,
  );
}

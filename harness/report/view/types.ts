// What the report's page is given. Every judgement and position is worked out beforehand, so the page only draws.
import type { PlainExchange } from '../../../common/exchange/json.js';
import type { Tone } from '../../../common/page/tone.js';
import type { NotJudged } from '../../trace/findings.js';
import type { Outcome, ReportedFinding } from '../results/format.js';

export interface ReportIndex {
  title: string;
  /** Such as when it ran. */
  facts: string[];
  /** Why the report may not be the whole story. */
  warnings: string[];
  tests: TestSummary[];
}

export interface TestSummary {
  title: string;
  suite: string[];
  file?: string;
  outcome: Outcome;
  startedAt: number;
  durationMs: number;
  /** The start of the error, or else of the first failing finding. */
  cause?: string;
  /** Of each finding. */
  rules: string[];
  notJudged?: Pick<NotJudged, 'rule' | 'why'>[];
}

export interface TestView {
  error?: { headline: string; place?: string; full: string };
  /** The error only repeats the findings. */
  byFindings?: boolean;
  findings: ReportedFinding[];
  screenshot?: string;
  log?: string[];
  /** Every `x`, `from` and `to` is a percentage of the axis. */
  axis: { ticks: { x: number; ms: number }[]; gaps: Stretch[] };
  rows: (StepRow | RequestRow)[];
  pools: PoolPlot[];
}

export interface Stretch {
  from: number;
  to: number;
}

export interface Label {
  text: string;
  tone: Tone;
}

/** Something that the test did, or that happened to the whole app. */
export interface StepRow extends Label {
  kind: 'step';
  by: 'test' | 'app';
  x: number;
}

export interface RequestRow extends Stretch {
  kind: 'request';
  number: number;
  method: string;
  /** Without its origin, if every request of the test has the same. */
  url: string;
  summary: string;
  /** The error or a finding names it. */
  suspect: boolean;
  lines: Line[];
  /** The two witnesses' accounts, attempt by attempt. */
  accounts: { app: TimedText[]; server: TimedText[] }[];
  exchanges: { title: string; exchange: PlainExchange }[];
}

/** One attempt, or a whole request that made none. */
export interface Line {
  title?: string;
  app: Label[];
  server: Label[];
  bars: (Stretch & Label & { by: 'app' | 'server' })[];
  marks: (Label & { x: number; shape: 'cache' | 'token' | 'retry' })[];
}

export interface TimedText {
  /** Since the request was added. */
  ms: number;
  text: string;
}

export interface PoolPlot {
  limitBytes: number;
  facts: string[];
  /** After each loan and return. */
  points: { x: number; pooledBytes: number; lentBytes: number }[];
}

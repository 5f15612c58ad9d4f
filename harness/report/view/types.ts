// What the report's page is given. Every judgement and position is worked out beforehand, so the page only draws.
import type { PlainExchange } from '../../../common/exchange/json.js';
import type { Tone } from '../../../common/page/tone.js';
import type { Outcome, ReportedFinding, ReportedGap, TestResult } from '../results/format.js';
import type { Knot } from './clock.js';

export interface ReportIndex {
  title: string;
  /** Such as when it ran. */
  facts: string[];
  /** Why the report may not be the whole story. */
  warnings: string[];
  /** Each has its name in the page's address. */
  tests: (TestSummary & { link: string })[];
  audit?: AuditTable;
}

export interface AuditTable {
  faults: string[];
  rows: { name: string; cells: AuditCell[] }[];
  findings: (Label & { link?: string })[];
  notes: string[];
}

export interface AuditCell extends Label {
  meaning: string;
  /** Of its runs. The first is the one that gave it its text. */
  links: string[];
}

export interface TestSummary {
  title: string;
  suite: string[];
  file?: string;
  planned?: number;
  /** `not-judged` is for a run of the audit that found nothing, but cannot say that there is nothing. */
  outcome: Outcome | 'not-judged';
  startedAt: number;
  durationMs: number;
  /** The error with its difference, or else the first failing finding. */
  cause?: string;
  /** Of each finding. */
  rules: string[];
  notJudged?: Pick<ReportedGap, 'rule' | 'why'>[];
}

/** Every `ms` is a time on the test's clock, and every `x`, `from` and `to` a percentage of the axis. */
export interface TestView extends Pick<TestResult, 'screenshot' | 'views' | 'notCaptured' | 'log'> {
  error?: { headline: string; place?: string; full: string };
  /** The error only repeats the findings. */
  byFindings?: boolean;
  findings: ReportedFinding[];
  /** Of the steps, as PNGs in base64. No two are equal. */
  pictures: string[];
  /** What the times of the exchanges count from. */
  startedAt: number;
  /** `narrowest` is the least of it that is worth zooming to. */
  axis: { knots: Knot[]; gaps: Stretch[]; narrowest: number };
  /** In the order in which they happened. */
  rows: Row[];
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

export type Row = StepRow | RequestRow | SequelRow;

interface Placed {
  ms: number;
  /** It is in a round of a poll that is like the rounds before and after it. */
  isRepeat?: boolean;
}

/** Something that the test did, or that happened to the whole app. */
export interface StepRow extends Label, Placed {
  kind: 'step';
  by: 'test' | 'app';
  x: number;
  /** Orders what happened within one millisecond. The test's own steps come first. */
  rank: number;
  /** The screen after it, as a place in `pictures`. */
  picture?: number;
}

/** Which of a request's lines a row draws: those that follow each other with nothing in between. */
export interface Lines extends Placed {
  first: number;
  count: number;
}

/** More of a request that began further up. */
export interface SequelRow extends Lines {
  kind: 'sequel';
  number: number;
}

export interface RequestRow extends Stretch, Lines {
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

/** One attempt, or a whole request that made none. A request's wait to be sent and its end get one if much lay between. */
export interface Line {
  ms: number;
  /** As a step's. */
  rank: number;
  title?: string;
  app: Label[];
  server: Label[];
  bars: (Stretch & Label & { by: 'app' | 'server' })[];
  marks: (Label & { x: number; shape: 'cache' | 'token' | 'retry' | 'message' | 'end' })[];
}

export interface TimedText {
  ms: number;
  text: string;
}

export interface PoolPlot {
  limitBytes: number;
  facts: string[];
  /** After each loan and return. */
  points: { ms: number; x: number; pooledBytes: number; lentBytes: number }[];
}

import { inspect } from 'node:util';
import { printable } from '../../../common/text.js';
import { UnjudgedError } from '../../../server/match/route.js';
import type { FindingSettings } from '../../trace/findings.js';
import type { Timeline } from '../../trace/types.js';
import { failureOf, type Failure } from '../failure.js';
import { allRequests, noVerdict, type Claim, type Verdict } from './claim.js';
import type { Bound } from './count.js';
import { noNearest } from './nearest.js';

/** How a spec has called a matcher. */
export interface Wording {
  subject: string;
  name: string;
  args: unknown[];
  isNot: boolean;
  message?: string;
}

const shown = (arg: unknown): string => inspect(arg, { depth: 4, breakLength: Infinity });

/** A claim as a spec has made it, with or without `.not`. */
export class Statement {
  constructor(
    private readonly claim: Claim,
    private readonly wording: Wording,
    private readonly source: { findingSettings: FindingSettings },
  ) {}

  get call(): string {
    const { subject, name, args, isNot } = this.wording;
    return `expect(${subject})${isNot ? '.not' : ''}.${name}(${args.map(shown).join(', ')})`;
  }

  /** Equal for claims about one route, or else about the same line, rule or kind of count. */
  get topic(): string {
    const { name, args } = this.wording;
    const [first] = args as (string | { route?: string; graphql?: unknown } | undefined)[];
    if (typeof first === 'string') return first;
    return first?.graphql === undefined ? (first?.route ?? name) : shown(first.graphql);
  }

  get bound(): Bound | undefined {
    return this.wording.isNot ? 'ceiling' : this.claim.bound;
  }

  get needsIdle(): boolean {
    return this.claim.needsIdle === true;
  }

  verdictOn(timeline: Timeline): Verdict {
    try {
      return this.claim.judge(timeline, this.source.findingSettings);
    } catch (error) {
      if (!(error instanceof UnjudgedError)) throw error;
      return { ...noVerdict(error.message), evidence: () => allRequests(timeline) };
    }
  }

  passes({ holds }: Verdict): boolean {
    return holds === !this.wording.isNot;
  }

  /** Whether it is false for certain, although the app may be in the middle of a request. */
  isBrokenOn(timeline: Timeline): boolean {
    if (this.needsIdle) return false;
    const verdict = this.verdictOn(timeline);
    if (verdict.holds === undefined || this.passes(verdict)) return false;
    return this.wording.isNot || verdict.isOver === true || !verdict.isUnderWay;
  }

  /** Without the evidence. @param lastLine says how long it was waited for, or when it broke. */
  summary({ received }: Verdict, lastLine: string): string {
    const lines = [
      this.wording.message,
      `${this.call} failed`,
      `Expected: ${this.wording.isNot ? 'anything but ' : ''}${this.claim.expected}`,
      `Received: ${received}`,
      lastLine,
    ];
    return printable(lines.filter(Boolean).join('\n'));
  }

  failure(verdict: Verdict, lastLine: string): Failure {
    const { text, requests } = verdict.evidence();
    const nearest = verdict.nearest?.() ?? noNearest;
    const summary = `${this.summary(verdict, lastLine)}\n${printable(nearest.text)}`.trim();
    return failureOf(summary, { text, requests: [...requests, ...nearest.requests] });
  }
}

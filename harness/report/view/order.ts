// Puts the rows in the order in which things happened. A request whose life others cut into gets several.
import { runsOf } from '../../../common/lists.js';
import { countWhile } from './clock.js';
import type { Line, RequestRow, Row, StepRow } from './types.js';

/** Requests that run side by side end in any order, which is seldom worth a row. */
const closeMs = 50;

/** Tells what happened wholly within a span of the test's clock. */
export class Happenings {
  readonly #stepsMs: number[];
  /** By their start, each with the soonest end of itself and those after it. */
  readonly #requests: { startMs: number; endMs: number }[];

  constructor(stepsMs: number[], requests: { startMs: number; endMs: number }[]) {
    this.#stepsMs = stepsMs.toSorted((a, b) => a - b);
    let soonestMs = Infinity;
    this.#requests = requests
      .toSorted((a, b) => b.startMs - a.startMs)
      .map(({ startMs, endMs }) => ({ startMs, endMs: (soonestMs = Math.min(soonestMs, endMs)) }))
      .reverse();
  }

  hasStep(fromMs: number, toMs: number): boolean {
    return (this.#stepsMs[countWhile(this.#stepsMs, (ms) => ms <= fromMs)] ?? Infinity) <= toMs;
  }

  hasRequest(fromMs: number, toMs: number): boolean {
    const next = this.#requests[countWhile(this.#requests, ({ startMs }) => startMs <= fromMs)];
    return next !== undefined && next.endMs + closeMs <= toMs;
  }
}

export function inOrder(steps: StepRow[], requests: RequestRow[]): Row[] {
  const entries: { ms: number; rank: number; of: StepRow | RequestRow; line?: Line }[] = [
    ...steps.map((step) => ({ ms: step.ms, rank: step.rank, of: step })),
    ...requests.flatMap((request) =>
      request.lines.map((line) => ({ ms: line.ms, rank: line.rank, of: request, line })),
    ),
  ];
  entries.sort((a, b) => a.ms - b.ms || a.rank - b.rank);
  return runsOf(entries, ([first], next) => first.of === next.of).map((run): Row => {
    const [{ of, line, ms }] = run;
    if (of.kind === 'step') return of;
    const first = of.lines.indexOf(line as Line);
    const part = { ms, first, count: run.length };
    return first === 0 ? Object.assign(of, part) : { kind: 'sequel', number: of.number, ...part };
  });
}

import type { Timeline } from '../../trace/types.js';
import type { Stretch, TestView } from './types.js';

const tickCount = 4;
/** No pause in which nothing happens takes more of the axis than this share of the busy time. */
const pauseShare = 0.12;
const shortestCutMs = 10;

/** Places times from 0 to 100. Long pauses are drawn short, or a 5 ms request beside a 2 s launch could not be seen. */
export class Axis {
  /** The time of the last thing that happened. */
  readonly endedAt: number;
  /** Where the scale changes: a time, and its distance along the axis. */
  readonly #knots: [at: number, along: number][] = [];
  readonly #cuts: [from: number, to: number][] = [];

  constructor({ startedAt, requests, steps, exchanges, events }: Timeline) {
    const moments = [...steps, ...events.filter(({ type }) => type !== 'worker' && type !== 'start')].map(
      ({ at }) => at,
    );
    for (const { receivedAt, endedAt } of exchanges) moments.push(endedAt ?? receivedAt);
    this.endedAt = moments.reduce((a, b) => Math.max(a, b), startedAt);
    const busy = joined([
      ...moments.map((at): [number, number] => [at, at]),
      ...requests.map(({ addedAt, endedAt }): [number, number] => [addedAt, endedAt ?? this.endedAt]),
    ]);
    const busyMs = busy.reduce((sum, [from, to]) => sum + to - from, 0);
    const longestMs = Math.max(shortestCutMs, busyMs * pauseShare);

    let last = busy[0]?.[0] ?? startedAt;
    let along = 0;
    this.#knots.push([last, 0]);
    for (const [from, to] of busy) {
      // A pause that is only a little too long is not worth a break in the scale.
      if (from - last > 2 * longestMs) {
        this.#knots.push([last, along], [from, along + longestMs]);
        along += longestMs;
        this.#cuts.push([last, from]);
        last = from;
      }
      along += to - last;
      last = to;
    }
    this.#knots.push([last + 1, along + 1]);
  }

  x(at: number): number {
    return Math.round((10_000 * this.#convert(at, 0, 1)) / this.#length) / 100;
  }

  stretch(from: number, to = this.endedAt): Stretch {
    return { from: this.x(from), to: this.x(Math.max(from, to)) };
  }

  view(): TestView['axis'] {
    const ticks = Array.from({ length: tickCount + 1 }, (_, index) => ({
      x: (100 * index) / tickCount,
      ms: Math.round(this.#convert((this.#length * index) / tickCount, 1, 0) - this.#convert(0, 1, 0)),
    }));
    return { ticks, gaps: this.#cuts.map(([from, to]) => this.stretch(from, to)) };
  }

  get #length(): number {
    return this.#knots.at(-1)?.[1] ?? 1;
  }

  #convert(value: number, known: 0 | 1, wanted: 0 | 1): number {
    const index = this.#knots.findLastIndex((knot) => knot[known] <= value);
    const left = this.#knots[index];
    const right = this.#knots[index + 1];
    if (!left || !right) return (left ?? right)?.[wanted] ?? 0;
    return left[wanted] + ((value - left[known]) * (right[wanted] - left[wanted])) / (right[known] - left[known]);
  }
}

function joined(spans: [number, number][]): [number, number][] {
  const result: [number, number][] = [];
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else result.push([from, Math.max(from, to)]);
  }
  return result;
}

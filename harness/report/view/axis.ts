import { streamOf } from '../../trace/stream.js';
import type { Timeline } from '../../trace/types.js';
import { placeOf, type Knot } from './clock.js';
import type { Stretch, TestView } from './types.js';

/** No pause in which nothing happens takes more of the axis than this share of the busy time. */
const pauseShare = 0.12;
const shortestCutMs = 10;
const narrowestMs = 8;

/** Places times from 0 to 100. Long pauses are drawn short, or a 5 ms request beside a 2 s launch could not be seen. */
export class Axis {
  /** The time of the last thing that happened. */
  readonly endedAt: number;
  readonly #startedAt: number;
  /** Their places are in milliseconds as drawn. */
  readonly #knots: Knot[] = [];
  readonly #cuts: [from: number, to: number][] = [];

  constructor({ startedAt, requests, steps, exchanges, events }: Timeline) {
    const moments = [...steps, ...events.filter(({ type }) => type !== 'worker' && type !== 'start')].map(
      ({ at }) => at,
    );
    for (const { receivedAt, endedAt, stream } of exchanges) {
      moments.push(endedAt ?? receivedAt);
      if (stream) moments.push(receivedAt, ...stream.messages.map(({ at }) => at));
    }
    this.#startedAt = startedAt;
    this.endedAt = moments.reduce((a, b) => Math.max(a, b), startedAt);
    const busy = joined([
      ...moments.map((at): [number, number] => [at, at]),
      // Nothing happens on a stream between its messages.
      ...requests.map((request): [number, number] => [
        request.addedAt,
        (streamOf(request) ? request.arrivals.at(-1)?.respondedAt : request.endedAt) ?? this.endedAt,
      ]),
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

  /** On the test's clock. */
  ms(at: number): number {
    return Math.max(0, Math.round(at - this.#startedAt));
  }

  x(at: number): number {
    return this.#percent(placeOf(this.#knots, at));
  }

  stretch(from: number, to = this.endedAt): Stretch {
    return { from: this.x(from), to: this.x(Math.max(from, to)) };
  }

  view(): TestView['axis'] {
    return {
      knots: this.#knots.map(([at, along]) => [at - this.#startedAt, this.#percent(along)]),
      gaps: this.#cuts.map(([from, to]) => this.stretch(from, to)),
      narrowest: this.#percent(narrowestMs),
    };
  }

  /** With enough digits for a tenth of a millisecond. */
  #percent(along: number): number {
    const length = this.#knots.at(-1)?.[1] ?? 1;
    const scale = 10 ** Math.max(2, Math.ceil(Math.log10(length)) - 1);
    return Math.round((100 * scale * along) / length) / scale;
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

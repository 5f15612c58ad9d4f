import { EventEmitter, once, setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { compileMessage } from '../match/message.js';
import type { Delay } from '../model/delay.js';
import type { ValueMatcher } from '../model/match-fields.js';
import type { StreamStep } from '../model/stream-fields.js';
import { Inbox } from './inbox.js';
import type { OpenStream } from './open-stream.js';
import type { StreamData } from './pipe.js';

export interface ScriptContext {
  pause: (delay: Delay, signal: AbortSignal) => Promise<void>;
  /** Renders a step's templates. `message` is the one that was last awaited, or that is being answered. */
  fill: (step: StreamStep, message: StreamData | undefined) => StreamStep;
  fail: (error: unknown) => void;
}

type MessageTest = (data: StreamData) => boolean;

/** One script serves many streams, and each of them many rounds. */
const tests = new WeakMap<object, MessageTest>();

function testOf(matcher: ValueMatcher): MessageTest {
  if (typeof matcher !== 'object') return compileMessage(matcher);
  const test = tests.get(matcher) ?? compileMessage(matcher);
  tests.set(matcher, test);
  return test;
}

/** Plays a stream's script on it, until that has run out or the stream has ended or stalled. */
export function playScript(stream: OpenStream, context: ScriptContext): void {
  const { steps = [], answers = [], repeat = 1, echo } = stream.script;
  setMaxListeners(0, stream.silenced);
  const fail = (error: unknown): void => {
    if (stream.isLive) context.fail(error);
  };
  const rounds = repeat === true ? Infinity : repeat;
  const compiled = answers.map(({ when, steps }) => ({ fits: testOf(when), steps }));
  const runs = new Set<Run>();
  const start = (steps: StreamStep[], rounds: number, message?: StreamData): void => {
    const run = new Run(stream, context, steps, message);
    if (run.awaits) runs.add(run);
    void run
      .play(rounds)
      .catch(fail)
      .finally(() => runs.delete(run));
  };
  stream.answer = (data) => {
    try {
      for (const run of runs) run.offer(data);
      const answer = compiled.find(({ fits }) => fits(data));
      if (answer) start(answer.steps, 1, data);
      else if (echo) stream.send(data);
    } catch (error) {
      fail(error);
    }
  };
  start(steps, rounds);
}

/** One list of steps being played. A message that comes during a delay is kept for the `await` after it. */
class Run {
  readonly awaits: boolean;
  readonly #inbox = new Inbox();
  readonly #arrivals = new EventEmitter();

  constructor(
    private readonly stream: OpenStream,
    private readonly context: ScriptContext,
    private readonly steps: StreamStep[],
    private message: StreamData | undefined,
  ) {
    this.awaits = steps.some((step) => step.await !== undefined);
  }

  offer(data: StreamData): void {
    this.#inbox.put(data);
    this.#arrivals.emit('message');
  }

  async play(rounds: number): Promise<void> {
    const { stream, context } = this;
    for (let round = 1; round <= rounds && this.steps.length > 0; round++) {
      for (const step of this.steps) {
        if (step.delayMs) await context.pause(step.delayMs, stream.silenced);
        if (step.await === undefined) stream.perform(context.fill(step, this.message));
        else this.message = await this.#next(testOf(step.await));
      }
      // Many rounds with no delay must not keep the server from its other work.
      if (round % 1000 === 0) await setImmediate();
    }
  }

  async #next(fits: MessageTest): Promise<StreamData> {
    for (;;) {
      const data = this.#inbox.take();
      if (data === undefined) await once(this.#arrivals, 'message', { signal: this.stream.silenced });
      else if (fits(data)) return data;
    }
  }
}

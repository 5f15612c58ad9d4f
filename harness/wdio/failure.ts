import { AssertionError } from 'node:assert';
import { inspect, isDeepStrictEqual } from 'node:util';
import { printable } from '../../common/text.js';
import type { Explanation } from '../report/results/format.js';
import type { Evidence } from '../trace/rules/rule.js';

/** An error whose message is for a terminal, while the report is given its parts. */
export type Failure = Error & { explanation?: Explanation };

export function failureOf(summary: string, evidence: Evidence, options?: ErrorOptions): Failure {
  const explanation = { summary, requests: evidence.requests.map(({ number }) => number) };
  return Object.assign(new Error(printable(`${summary}\n${evidence.text}`.trim()), options), { explanation });
}

/** `expect` throws an error of its own, which holds the matcher's result. */
export function explanationOf(error: Failure & { matcherResult?: { failure?: () => Failure } }): Explanation {
  return (
    error.explanation ??
    error.matcherResult?.failure?.().explanation ?? { summary: withDifference(error), requests: [] }
  );
}

/** Chai, and the loose `assert.deepEqual`, cut both values short in their messages. The error has them whole. */
function withDifference(error: Error & Partial<AssertionError> & { showDiff?: boolean }): string {
  const { message, actual, expected, operator, showDiff } = error;
  const areObjects = actual instanceof Object && expected instanceof Object;
  if (!areObjects || !(showDiff ?? operator === 'deepEqual') || isDeepStrictEqual(actual, expected)) return message;
  const diff = new AssertionError({ actual, expected, operator: 'deepStrictEqual' }).message;
  return `${message.split('\n')[0]}\n${diff.slice(diff.indexOf('\n') + 1)}`;
}

/** Anything can be thrown. WebdriverIO would take an error that has a `matcherName` for a pass. */
export function asError(thrown: unknown): Failure {
  if (!(thrown instanceof Error)) return new Error(`Something that is not an Error was thrown: ${inspect(thrown)}`);
  return 'matcherName' in thrown ? reworded(thrown, (message) => message) : thrown;
}

/** A copy with another message, and the same frames and parts. The error itself may be frozen, or be thrown again. */
export function reworded(error: Failure, change: (message: string) => string): Failure {
  const message = change(String(error.message));
  const frames =
    (error.stack ?? '')
      .replace(error.message, '')
      .match(/\n +at .*/g)
      ?.join('') ?? '';
  const stack = `${error.name}: ${message}${frames}`;
  return Object.assign(new Error(message), { name: error.name, stack, explanation: explanationOf(error) });
}

/** Adds a paragraph, for the terminal and for the report. */
export function extended(error: Failure, paragraph: string): Failure {
  const { summary, ...rest } = explanationOf(error);
  const explanation = { ...rest, summary: `${summary}\n\n${paragraph}` };
  return Object.assign(
    reworded(error, (message) => `${message}\n\n${paragraph}`),
    { explanation },
  );
}

/** The first error, with the messages of up to nine more. */
export function together([first, ...others]: Error[]): Error {
  if (others.length === 0) return first as Error;
  const shown = others.slice(0, 9).map(({ message }) => message);
  return reworded(first as Error, (message) => [message, ...shown].join('\n\nAnd also: '));
}

/** Leaves out the runner's frames, which are the same under every test. */
export function withoutOwnFrames(error: Error): Error {
  const ownFrame = /\n +at .*(dist[\\/]harness[\\/]wdio[\\/]|node:async_hooks).*/g;
  if (error.stack) Reflect.set(error, 'stack', error.stack.replace(ownFrame, ''));
  return error;
}

import { createContext, Script, type Context } from 'node:vm';
import { show } from '../../common/show.js';
import { limits } from './limits.js';
import { UnjudgedError } from './unjudged.js';

/** Only a script's timeout can interrupt a regular expression. It costs a thread, about 0.1 ms, for each run. */
let runner: { script: Script; context: Context } | undefined;
let running = false;

/** Runs a pattern's work on a text, and throws an UnjudgedError that starts with `what()` if it takes too long. */
export function inTime<T>(what: () => string, text: string, work: () => T): T {
  if (running) return work();
  const { script, context } = (runner ??= { script: new Script('work()'), context: createContext() });
  const limitMs = Math.min(limits.patternMs + Math.floor(text.length / 1000), limits.longestPatternMs);
  const before = process.cpuUsage();
  running = true;
  context.work = work;
  try {
    // On a busy machine the time may have gone to other processes, and the pattern then gets more.
    for (let timeout = limitMs; ; timeout *= 2) {
      try {
        return script.runInContext(context, { timeout }) as T;
      } catch (error) {
        if ((error as NodeJS.ErrnoException | undefined)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      }
      if (process.cpuUsage(before).user / 1000 > limitMs / 2 || timeout > limits.longestPatternMs) break;
    }
  } finally {
    running = false;
    context.work = undefined;
  }
  throw new UnjudgedError(
    `${what()} ran for over ${limitMs} ms on ${show(text)}. Simplify it: a repeat inside a repeat, as in (a+)+, can take for ever.`,
  );
}

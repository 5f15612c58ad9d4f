import { InputError } from '../../common/errors.js';
import type { LaunchOptions } from '../session/intent.js';
import { NotIdleError } from '../session/session.js';
import { TimerLimitError } from '../session/time.js';
import { resultAfter, type Journey } from './journey.js';
import { doStep, MissingViewError, type DoneStep, type JourneyStep } from './step.js';

export function journeyOfSteps(launch: LaunchOptions, steps: JourneyStep[] = []): Journey {
  return {
    run(session, rehearsal, sequel) {
      const done: DoneStep[] = [];
      const doSteps = async (): Promise<void> => {
        await session.launch(launch);
        for (const step of steps) {
          if (session.hasDied) break;
          const waitedMs = rehearsal?.done[done.length]?.waitedMs;
          done.push(await doStep(session, step, waitedMs && waitedMs + 1000));
          await session.idle();
        }
      };
      const excuse = async (error: unknown): Promise<void> => {
        await session.collect();
        session.failure.throwIfAborted();
        if (error instanceof TimerLimitError) {
          if (!rehearsal) throw new InputError(`--run-for did not get to its end. ${error.message}`, { cause: error });
          // A spec that repeats this run has to go as far.
          done.push({ type: 'run-for', ms: Math.floor(error.ranMs) });
        }
        const isExpected = session.hasDied || (rehearsal && error instanceof MissingViewError);
        if (error instanceof NotIdleError || !isExpected) throw error;
      };
      return resultAfter(doSteps().catch(excuse), session, done).then(sequel);
    },
  };
}

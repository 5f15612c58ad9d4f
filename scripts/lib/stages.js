import { ScriptError } from './process.js';

const FAILED = 1;

/** Runs every stage even after one has failed, so that a single run shows all that is wrong. */
export async function runStages(stages) {
  const failed = [];
  for (const [title, work] of Object.entries(stages)) {
    console.error(`\n== ${title}`);
    try {
      await work();
    } catch (error) {
      // An interruption or an environment that is not ready ends the run.
      if (!(error instanceof ScriptError) || error.exitCode === 3 || error.exitCode > 128) throw error;
      if (error.message) console.error(error.message);
      failed.push(title);
    }
  }
  if (failed.length > 0) throw new ScriptError(`\nFailed: ${failed.join(', ')}.`, FAILED);
}

import { CommanderError } from 'commander';
import { EnvironmentError, InputError } from '../../common/errors.js';
import { program } from './program.js';

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    const expected = error instanceof InputError || error instanceof EnvironmentError;
    console.error(expected || !process.env.BACKCOURT_DEBUG ? `backcourt: ${(error as Error).message}` : error);
    process.exitCode = expected ? error.exitCode : 1;
  }
}

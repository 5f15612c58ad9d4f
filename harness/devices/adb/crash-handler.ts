import { readdir, readFile } from 'node:fs/promises';

/** Set for an emulator, and inherited by what it starts. */
export const ownerVariable = 'BACKCOURT_EMULATOR';

/**
 * Ends the crashpad_handler that one emulator left behind. It has detached itself from its parent, so only its
 * environment tells it from a browser's or another emulator's. Only Linux shows that.
 */
export async function endCrashHandlers(owner: string): Promise<void> {
  const pids = (await readdir('/proc').catch(() => [])).filter((name) => /^\d+$/.test(name));
  for (const pid of pids) {
    try {
      if (!(await readFile(`/proc/${pid}/comm`, 'utf8')).startsWith('crashpad_handle')) continue;
      const environment = (await readFile(`/proc/${pid}/environ`, 'utf8')).split('\0');
      if (environment.includes(`${ownerVariable}=${owner}`)) process.kill(Number(pid), 'SIGKILL');
    } catch {
      // It has ended, or is another user's.
    }
  }
}

import { setTimeout } from 'node:timers/promises';

const intervalMs = 200;

/** For the states of Android that nothing announces. Resolves to false if the time runs out. */
export async function pollUntil(holds: () => Promise<boolean>, timeoutMs: number): Promise<boolean> {
  const deadline = performance.now() + timeoutMs;
  while (!(await holds())) {
    if (performance.now() > deadline) return false;
    await setTimeout(intervalMs);
  }
  return true;
}

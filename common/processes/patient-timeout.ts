const tickMs = 250;

/**
 * Calls back after this process has been awake for `ms`, and returns the function that cancels it. While the process is
 * blocked, stopped or starved, the answer that it waits for may already lie unread, so that time does not count.
 */
export function patientTimeout(onTimeout: () => void, ms: number): () => void {
  let ticks = Math.ceil(ms / tickMs);
  const timer = setInterval(() => {
    if (--ticks > 0) return;
    clearInterval(timer);
    onTimeout();
  }, tickMs);
  return () => clearInterval(timer);
}

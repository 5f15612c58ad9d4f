/** Loading fewer stubs than this leaves too little behind to be worth a collection. */
const manyStubs = 5000;

let timer: NodeJS.Timeout | undefined;

/**
 * Hands back what reading a large fixture left behind: the file's text, and a young generation grown to its largest.
 * Serving makes almost no old garbage, so a busy server would otherwise never have the full collection that frees them.
 */
export function trimHeap(): void {
  clearTimeout(timer);
  if (process.features.inspector) timer = setTimeout(() => void collect(), 500).unref();
}

export function trimHeapAfterLoading(stubCount: number): void {
  if (stubCount >= manyStubs) trimHeap();
}

/** The session is within the process and opens no port. It is the one stable way to ask for a collection. */
async function collect(): Promise<void> {
  const { Session } = await import('node:inspector');
  const session = new Session();
  session.connect();
  session.post('HeapProfiler.collectGarbage', () => setImmediate(() => session.disconnect()));
}

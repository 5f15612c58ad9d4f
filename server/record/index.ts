import type { MockServer } from '../server.js';
import type { Recorder, RecordOptions } from './recorder.js';

export type { Recorder, RecordOptions, RecordResult } from './recorder.js';

/** Makes a server pass traffic on to the named hosts, and write it down as fixtures, until `stop()`. */
export async function record(server: MockServer, options: RecordOptions): Promise<Recorder> {
  const { LiveRecorder } = await import('./recorder.js');
  return new LiveRecorder(server, options);
}

import type { Exchange } from '../../common/exchange/exchange.js';
import type { StubDefinition } from '../model/types.js';
import type { MockServer } from '../server.js';
import type { Recorder, RecordOptions } from './recorder.js';
import type { Redactor } from './redactor.js';

export type { Redactor };
export type { Recorder, RecordOptions, RecordResult } from './recorder.js';

/** Makes a server pass traffic on to the named hosts, and write it down as fixtures, until `stop()`. */
export async function record(server: MockServer, options: RecordOptions): Promise<Recorder> {
  const { LiveRecorder } = await import('./recorder.js');
  return new LiveRecorder(server, options);
}

export const newRedactor = async (): Promise<Redactor> => new (await import('./redactor.js')).Redactor();

/** Stubs that replay these exchanges, with their secrets replaced as in a recording. */
export async function stubsFrom(exchanges: Exchange[]): Promise<StubDefinition[]> {
  const { Recording } = await import('./recording.js');
  return [...Recording.of(exchanges).stubs().values()].flat();
}

/** What a fault harms: its own request's stream, or the connection with every request on it. */
export type FaultScope = 'stream' | 'connection';

/** By protocol. A fault that has no scope on a protocol has no meaning there, and is refused. */
type Scopes = { http1?: FaultScope; h2?: FaultScope };

const ofStream: Scopes = { http1: 'stream', h2: 'stream' };
const ofConnection: Scopes = { http1: 'connection', h2: 'connection' };
/** HTTP/1.1 can end a reply early only by closing. */
const ofBody: Scopes = { http1: 'connection', h2: 'stream' };

/** docs/faults.md says what each does. */
export const faultScopes = {
  'close-at-start': ofConnection,
  'stall-at-start': ofConnection,
  'fail-handshake': ofConnection,
  'close-during-upload': ofConnection,
  'ignore-upload': ofStream,
  continue: ofStream,
  close: ofConnection,
  reset: ofConnection,
  stall: ofStream,
  junk: ofConnection,
  truncate: ofBody,
  'stall-body': ofStream,
  'bad-chunk': { http1: 'connection' } as Scopes,
  'false-length': ofBody,
  'close-at-end': ofConnection,
  'shutdown-input': ofConnection,
  'shutdown-output': { http1: 'connection' } as Scopes,
  'shutdown-server': ofConnection,
  'reset-stream': { h2: 'stream' } as Scopes,
  'refuse-stream': { h2: 'stream' } as Scopes,
  goaway: { h2: 'connection' } as Scopes,
};

export type FaultKind = keyof typeof faultScopes;
export const faultKinds = Object.keys(faultScopes) as FaultKind[];

export { startServer } from './start.js';
export type { MockServer, StubHandle } from './server.js';
export type { ServerOptions } from './core.js';
export { toHar } from './fixtures/har/export.js';
export type {
  Exchange,
  HeaderMap,
  JournalRequest,
  JournalResponse,
  StreamMessage,
  TokenNote,
} from '../common/exchange/exchange.js';
export type { EventStreamHandle, WebSocketHandle } from './streams/handles.js';
export type { Hold } from './stubs/holds.js';
export type { MockRequest } from './model/request.js';
export type {
  Dispatcher,
  Fault,
  FaultKind,
  Interceptor,
  Match,
  MatchRules,
  Reply,
  Responder,
  StubOptions,
  ValueMatcher,
} from './model/types.js';
export type { Issuer } from './tokens/issuer.js';
export type { IssuerOptions } from './tokens/options.js';
export { record, type Recorder, type RecordOptions, type RecordResult } from './record/index.js';

import { matchShape, type Match } from './match-fields.js';
import { auth, repliesShape, type Reply } from './reply-fields.js';
import type { MockRequest } from './request.js';
import type { Exchange, StreamMessage } from '../../common/exchange/exchange.js';
import * as is from '../../common/shape.js';

export type { Match, MatchRules, PartMatch, ValueMatcher, ValueRules } from './match-fields.js';
export type { Delay } from './delay.js';
export type { FaultKind } from './fault-kinds.js';
export type { Auth, Fault, Reply } from './reply-fields.js';

export type ServerEvents = {
  exchange: [Exchange];
  message: [Exchange, StreamMessage];
};

export type MaybeReply = Reply | undefined | Promise<Reply | undefined>;

/** Returning nothing passes the request on to whatever would have answered otherwise. */
export type Dispatcher = (request: MockRequest) => MaybeReply | void | Promise<void>;

/** `next` gives the reply that the request would have got. */
export type Interceptor = (request: MockRequest, next: () => Promise<Reply>) => MaybeReply;

export type Responder = Reply | Reply[] | Dispatcher;

export const stubOptionFields = {
  id: is.text,
  name: is.text,
  /** The lowest wins. 5 by default. */
  priority: is.unbounded(is.number()),
  /** The state machine that `state` and `nextState` refer to. Each begins in the state `start`. */
  scenario: is.text,
  /** The stub takes part only in this state. */
  state: is.text,
  nextState: is.text,
  /** Guards every reply of the stub. */
  auth,
  /** Kept for your own tools, and never read. */
  metadata: is.anything,
};

export type StubOptions = is.Optional<typeof stubOptionFields>;

export interface StubDefinition extends StubOptions {
  request: Match;
  reply: Responder;
}

export const stubShape = is.named('Stub', is.fields({ request: matchShape, reply: repliesShape }, stubOptionFields));

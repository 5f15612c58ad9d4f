import { MockRequest } from '../model/request.js';
import type { Auth, FaultKind, Interceptor, Reply } from '../model/types.js';
import type { Answer } from '../reply/render.js';
import { faultKind, validateReply } from '../reply/validate.js';
import { describeMiss, findMiss } from './closest.js';
import { actsOnConnection, actsOnUpload, type Stub } from './stub.js';
import { StubSet } from './stub-set.js';

export type Outcome = Answer | Promise<Answer>;

/** Returns a challenge, or nothing when the request may pass. */
export type Guard = (request: MockRequest, auth: Auth) => Reply | undefined;

/** Decides each request's reply. It stays synchronous until it meets a function, which keeps plain stubs fast. */
export class Dispatch {
  readonly intercepts = new StubSet();
  readonly queue = new StubSet();
  readonly stubs = new StubSet();
  readonly routers = new StubSet();
  readonly fallbacks = new StubSet();
  /** The order in which a request is offered around. */
  readonly #sets = [this.intercepts, this.queue, this.stubs, this.routers, this.fallbacks];
  #resets = 0;

  constructor(private readonly guard: Guard) {}

  answer(request: MockRequest, firstStage = 0, below?: Stub): Outcome {
    for (let stage = firstStage; stage < this.#sets.length; stage++) {
      const set = this.#sets[stage] as StubSet;
      const stub = set.size > 0 ? set.find(request, stage === firstStage ? below : undefined) : undefined;
      if (!stub) continue;
      if (request.exchange) request.exchange.stub = stub.description;
      request.bindRoute(stub.pattern, set === this.intercepts);
      const { due } = stub;
      // Checked first, so that a refused request uses up no reply and moves no state.
      const auth = due?.reply.auth ?? stub.definition.auth;
      const challenge = auth ? this.guard(request, auth) : undefined;
      if (challenge) return { reply: challenge };
      if (!due) return this.#call(stub, request, stage);
      set.advance(stub);
      return due;
    }
    const miss = findMiss(this.stubs, request);
    const unmatched = describeMiss(miss, request);
    if (request.exchange) Object.assign(request.exchange, { stub: undefined, miss, unmatched });
    const headers = { 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' };
    return { reply: { status: 404, headers, text: `${unmatched}\n` } };
  }

  async #call(stub: Stub, request: MockRequest, stage: number): Promise<Answer> {
    let inner: Promise<Answer> | undefined;
    // A function that outlives a reset must not use up the next test's stubs.
    const resets = this.#resets;
    const settle = (this.#sets[stage] as StubSet).reserve(stub);
    let innerFailed = false;
    const answerBelow = async (): Promise<Answer> => {
      try {
        return resets === this.#resets ? await this.answer(request, stage, stub) : { reply: {} };
      } catch (error) {
        innerFailed = true;
        throw error;
      }
    };
    const passOn = (): Promise<Answer> => (inner ??= answerBelow());
    const next = async (): Promise<Reply> => ({ ...(await passOn()).reply });
    let reply: Reply | undefined;
    let passes = false;
    try {
      const given = (stub.dispatcher as Interceptor)(request, next);
      // Without a wait, a function that passes at once is undone before any other request is looked at.
      reply = given === undefined ? undefined : await given;
      passes = reply === undefined;
      if (reply !== undefined) validateReply(reply);
    } catch (error) {
      if (request.exchange && !innerFailed) request.exchange.stub = stub.description;
      throw error;
    } finally {
      if (resets === this.#resets) settle(!passes);
    }
    if (reply === undefined) return passOn();
    const challenge = reply.auth && !inner ? this.guard(request, reply.auth) : undefined;
    const passed = await inner;
    const folders = passed && passed.reply.fixture === reply.fixture ? passed.folders : stub.source.folders;
    return { reply: challenge ?? reply, folders };
  }

  /** The reply that is due, if it has a say in how the upload is read. Uses nothing up. */
  peekUpload(request: MockRequest): Reply | undefined {
    if (this.#sets.every((set) => set.early.length === 0)) return undefined;
    for (const set of this.#sets) {
      const reply = findEarly(set, request)?.due?.reply;
      if (reply) return actsOnUpload(reply) ? reply : undefined;
    }
    return undefined;
  }

  /** Uses up, and returns, a fault of one of these kinds that is due for a new connection. */
  takeConnectionFault(kinds: readonly FaultKind[], host = ''): FaultKind | undefined {
    for (const set of this.#sets) {
      if (!set.early.some((stub) => stub.due && actsOnConnection(stub.due.reply))) continue;
      const stub = findEarly(set, new MockRequest('CONNECT', `https://${host}`, '/', {}));
      const kind = kinds.find((candidate) => stub?.due && candidate === faultKind(stub.due.reply));
      if (stub && kind) {
        set.advance(stub);
        return kind;
      }
    }
    return undefined;
  }

  reset(): void {
    this.#resets++;
    for (const set of this.#sets) set.reset();
  }
}

/** Before a request has been read there is no reply to fail. What throws here does so again when it is answered. */
function findEarly(set: StubSet, request: MockRequest): Stub | undefined {
  try {
    return set.find(request);
  } catch {
    return undefined;
  }
}

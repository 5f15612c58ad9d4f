import type { MockRequest } from '../model/request.js';
import { actsOnConnection, actsOnUpload, type Stub } from './stub.js';
import { StubIndex, type StubFilter } from './stub-index.js';

export const initialState = 'start';
export const defaultScenario = 'default';

/** Stubs, with the states of their scenarios. Choosing and advancing are synchronous, so requests cannot interleave. */
export class StubSet {
  readonly #states = new Map<string, string>();
  /** By scenario, the latest moves, oldest first, for as long as they may be taken back. */
  readonly #moves = new Map<string, { from: string }[]>();
  /** The base layer has an index of its own, so that a reset need not rebuild it. */
  #base = new IndexedStubs();
  #upper = new IndexedStubs();
  readonly #used = new Set<Stub>();
  readonly #eligible: StubFilter = (stub) => !stub.usedUp && this.inState(stub);

  get size(): number {
    return this.#base.stubs.length + this.#upper.stubs.length;
  }

  /** The few stubs with a reply that must act before a request has been read. */
  get early(): Stub[] {
    return [...this.#base.early, ...this.#upper.early];
  }

  all(): Stub[] {
    return [...this.#base.stubs, ...this.#upper.stubs];
  }

  add(stub: Stub): void {
    (stub.source.layer === 'base' ? this.#base : this.#upper).add(stub);
  }

  /** Returns how many were removed. */
  remove(unwanted: StubFilter): number {
    const before = this.size;
    this.#base = this.#base.without(unwanted);
    this.#upper = this.#upper.without(unwanted);
    return before - this.size;
  }

  /** The winning stub, or with `below` the best of those that it outranks. */
  find(request: MockRequest, below?: Stub): Stub | undefined {
    const eligible = below ? (stub: Stub): boolean => below.outranks(stub) && this.#eligible(stub) : this.#eligible;
    const upper = this.#upper.index.find(request, eligible);
    if (upper && !upper.source.yields) return upper;
    const base = this.#base.index.find(request, eligible);
    return upper && !base?.outranks(upper) ? upper : base;
  }

  stateOf(scenario = defaultScenario): string {
    return this.#states.get(scenario) ?? initialState;
  }

  setState(scenario: string, state: string): void {
    this.#states.set(scenario, state);
    this.#moves.delete(scenario);
  }

  resetStates(): void {
    this.#states.clear();
    this.#moves.clear();
  }

  inState({ definition }: Stub): boolean {
    return definition.state === undefined || definition.state === this.stateOf(definition.scenario);
  }

  /** Counts a hit, which moves the stub's sequence and its scenario on. */
  advance(stub: Stub): void {
    if (stub.hits++ === 0) this.#used.add(stub);
    const { scenario = defaultScenario, nextState } = stub.definition;
    if (nextState !== undefined) this.setState(scenario, nextState);
  }

  /**
   * Advances for a function that has yet to decide, so that no concurrent request takes the same state.
   * The result must be told whether it answered. If not, the hit and the move are taken back.
   */
  reserve(stub: Stub): (answered: boolean) => void {
    const { scenario = defaultScenario, nextState } = stub.definition;
    const earlier = this.#moves.get(scenario) ?? [];
    const move = { from: this.stateOf(scenario) };
    this.advance(stub);
    if (nextState !== undefined) this.#moves.set(scenario, [...earlier, move]);
    return (answered) => {
      if (!answered) stub.hits--;
      const moves = this.#moves.get(scenario) ?? [];
      const at = moves.indexOf(move);
      if (at < 0) return;
      if (answered) return void moves.splice(0, at + 1);
      moves.splice(at, 1);
      const later = moves[at];
      if (later) later.from = move.from;
      else this.#states.set(scenario, move.from);
    };
  }

  reset(): void {
    this.#upper = new IndexedStubs();
    for (const stub of this.#used) stub.hits = 0;
    this.#used.clear();
    this.resetStates();
  }
}

class IndexedStubs {
  readonly stubs: Stub[] = [];
  readonly early: Stub[] = [];
  readonly index = new StubIndex();

  add(stub: Stub): void {
    this.stubs.push(stub);
    this.index.add(stub);
    if (stub.replies.some(({ reply }) => actsOnConnection(reply) || actsOnUpload(reply))) this.early.push(stub);
  }

  without(unwanted: StubFilter): IndexedStubs {
    const kept = this.stubs.filter((stub) => !unwanted(stub));
    if (kept.length === this.stubs.length) return this;
    const rest = new IndexedStubs();
    for (const stub of kept) rest.add(stub);
    return rest;
  }
}

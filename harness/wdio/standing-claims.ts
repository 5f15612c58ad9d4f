import type { Step, Timeline } from '../trace/types.js';
import { Baseline } from './matchers/blame.js';
import type { Statement } from './matchers/statement.js';

export interface StandingClaim {
  statement: Statement;
  /** Where its `wait` ends, if part of that has not been run. */
  owedUntil?: number;
  /** How things stood when the body or the hook that made it ended. */
  baseline?: Baseline;
}

export const claimsWaitLabel = 'a claim waits';

/** The spec has not asked for this step, so it ends no earlier claim. */
const isClaimsWait = (step: Step): boolean => step.type === 'wait' && step.label.startsWith(claimsWaitLabel);
const actionsIn = ({ steps }: Timeline): number => steps.filter((step) => !isClaimsWait(step)).length;

/** The claims that have passed since the test last did anything to the app, its time or the server. */
export class StandingClaims {
  /** Whether a hook has acted after the test's own claims, which are then not judged again. */
  wereEndedByHook = false;
  /** By their text, so that a loop leaves one. */
  readonly #claims = new Map<string, StandingClaim>();
  #actions = 0;

  get isEmpty(): boolean {
    return this.#claims.size === 0;
  }

  add(statement: Statement, timeline: Timeline, owedUntil?: number): void {
    this.#endIfActed(timeline);
    // "Once", and later "twice": the spec has followed the app on, and has taken back what it said before.
    for (const [call, { statement: earlier }] of this.#claims)
      if (earlier.topic === statement.topic && earlier.isBrokenOn(timeline)) this.#claims.delete(call);
    this.#claims.set(statement.call, { statement, owedUntil });
  }

  end(): void {
    this.wereEndedByHook ||= [...this.#claims.values()].some(({ baseline }) => baseline);
    this.#claims.clear();
  }

  /** For a new test. */
  forget(): void {
    this.#claims.clear();
    this.wereEndedByHook = false;
  }

  /** Call when the spec's own code has ended. It cannot have been waiting for anything that comes later. */
  fixBaseline(timeline: Timeline): void {
    const baseline = new Baseline(timeline);
    for (const claim of this.#claims.values()) claim.baseline ??= baseline;
  }

  standingOn(timeline: Timeline): StandingClaim[] {
    this.#endIfActed(timeline);
    return [...this.#claims.values()];
  }

  #endIfActed(timeline: Timeline): void {
    if (actionsIn(timeline) !== this.#actions) this.end();
    this.#actions = actionsIn(timeline);
  }
}

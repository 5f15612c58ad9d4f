import type { MockRequest } from '../model/request.js';
import { UnjudgedError } from '../model/unjudged.js';

/** One thing that a match asks of a request, able to say what it wanted and what it found. */
export interface Condition {
  subject: string;
  expected: unknown;
  read(request: MockRequest): readonly (string | Buffer)[];
  /** What `read` gives is JSON, and is shown as it is. */
  isJson?: true;
  holds(request: MockRequest): boolean;
  /** The smaller conditions that say how this request differs, if any can. */
  parts?(request: MockRequest): Condition[] | undefined;
}

/** One condition that fails settles it, even if another cannot be judged. */
export function allHold(conditions: readonly Condition[], request: MockRequest): boolean {
  let doubt: UnjudgedError | undefined;
  for (const one of conditions) {
    try {
      if (!one.holds(request)) return false;
    } catch (error) {
      if (!(error instanceof UnjudgedError)) throw error;
      doubt ??= error;
    }
  }
  if (doubt) throw doubt;
  return true;
}

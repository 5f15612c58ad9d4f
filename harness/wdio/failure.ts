import { printable } from '../../common/text.js';
import type { Explanation } from '../report/results/format.js';
import type { Evidence } from '../trace/rules/rule.js';

/** What the harness fails a test with. The message is for a terminal, and the report is given the parts. */
export class Failure extends Error {
  readonly explanation: Explanation;

  constructor(summary: string, evidence: Evidence, options?: ErrorOptions) {
    super(printable(`${summary}\n${evidence.text}`.trim()), options);
    this.explanation = { summary, requests: evidence.requests.map(({ number }) => number) };
  }
}

type Thrown = Error & { explanation?: Explanation; matcherResult?: { failure?: () => Failure } };

/** `expect` throws an error of its own, which holds the matcher's result. */
export function explanationOf({ message, explanation, matcherResult }: Thrown): Explanation {
  return explanation ?? matcherResult?.failure?.().explanation ?? { summary: message, requests: [] };
}

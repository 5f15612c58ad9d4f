import { printable } from '../../common/text.js';
import type { Explanation } from '../report/results/format.js';
import type { Evidence } from '../trace/rules/rule.js';

/** An error whose message is for a terminal, while the report is given its parts. */
export type Failure = Error & { explanation?: Explanation };

export function failureOf(summary: string, evidence: Evidence, options?: ErrorOptions): Failure {
  const explanation = { summary, requests: evidence.requests.map(({ number }) => number) };
  return Object.assign(new Error(printable(`${summary}\n${evidence.text}`.trim()), options), { explanation });
}

/** `expect` throws an error of its own, which holds the matcher's result. */
export function explanationOf(error: Failure & { matcherResult?: { failure?: () => Failure } }): Explanation {
  return error.explanation ?? error.matcherResult?.failure?.().explanation ?? { summary: error.message, requests: [] };
}

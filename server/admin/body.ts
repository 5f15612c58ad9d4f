import { parseDocument } from '../fixtures/document.js';
import { settleNumbers } from '../fixtures/native/numbers.js';
import { FixtureError, type Problem } from '../fixtures/problem.js';
import { AdminError } from './errors.js';

/** A call's JSON, with its numbers and its repeated keys treated as in a fixture file. */
export function readJson(text: string | undefined): unknown {
  if (!text) return undefined;
  const refuse = ({ line, column, message }: Problem): never => {
    throw new AdminError(400, `At line ${line}, column ${column}: ${message}`);
  };
  try {
    JSON.parse(text);
    const document = parseDocument('body.json', text);
    document.repeats.forEach(refuse);
    return settleNumbers(document, refuse);
  } catch (error) {
    if (error instanceof SyntaxError) throw new AdminError(400, `The body is not a JSON object: ${error.message}`);
    if (error instanceof FixtureError) error.problems.forEach(refuse);
    throw error;
  }
}

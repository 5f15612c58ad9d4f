import { isJsonType, responseFor } from '../fixtures/openapi/description.js';
import type { Operation } from '../fixtures/openapi/operations.js';
import { isBodiless } from '../reply/body.js';
import { bodyFlaws, type Body } from './body.js';
import { unchecked, type Flaw, type Judge } from './flaws.js';

/** A gateway or a cache in front of any backend gives these, and few descriptions list them. */
const fromAnywhere = [304, 401, 408, 429];

/** Such a reply plays a failure, whatever its body. */
export const isFailure = (status: number): boolean => status >= 500;

/** Of an event stream, only the status and the type are checked. */
export const eventStreamBody: Body = { type: 'text/event-stream', bytes: 'the events of a stream are not read' };

/** @param body undefined where none is due, as for HEAD. Text says why not even its type is known. */
export function replyFlaws(
  judge: Judge,
  operation: Operation,
  status: number,
  body: Body | string | undefined,
): Flaw[] {
  const isEmpty = typeof body === 'object' && body.bytes.length === 0;
  if (isFailure(status) || (fromAnywhere.includes(status) && (isEmpty || !operation.responses[status]))) return [];
  const content = responseFor(operation, status)?.content;
  if (!content) {
    const declared = Object.keys(operation.responses);
    if (declared.length === 0) return unchecked('the operation declares no reply');
    return [{ text: `the status must be ${declared.join(' or ')}, and is ${status}`, part: 'status' }];
  }
  if (!body || isBodiless(status)) return [];
  if (isEmpty) {
    const isDue = Object.entries(content).some(([type, { schema }]) => schema && isJsonType(type));
    return isDue ? [{ text: `a ${status} must have a body, and has none`, part: 'status' }] : [];
  }
  // Many descriptions leave out a body that the backend does send.
  if (Object.keys(content).length === 0) return unchecked(`the body of a ${status} is not described`);
  return typeof body === 'string' ? unchecked(body) : bodyFlaws(judge, content, body);
}

import { validateHeaderName, validateHeaderValue } from 'node:http';
import { check } from '../../common/check.js';
import { InputError } from '../../common/errors.js';
import { show } from '../../common/show.js';
import { replyShape } from '../model/reply-fields.js';
import { scriptOf } from '../model/stream-fields.js';
import type { FaultKind, Reply } from '../model/types.js';
import { validateStream } from './validate-stream.js';

const bodyFields = ['text', 'json', 'base64', 'bytes', 'fixture'] as const;

export const faultKind = ({ fault }: Reply): FaultKind | undefined => (typeof fault === 'object' ? fault?.kind : fault);

/** Catches what the types cannot, and what JavaScript callers get wrong, without the cost of loading the schema. */
export function validateReply(reply: Reply): void {
  check('The reply', replyShape, reply);
  const bodies = bodyFields.filter((field) => reply[field] !== undefined);
  if (bodies.length > 1) throw new InputError(`A reply has one body, but this has ${bodies.join(' and ')}. Keep one.`);
  validateHeaders(reply);
  if (reply.statusText) validateHeader('statusText', reply.statusText);
  if (reply.contentType) validateHeader('contentType', reply.contentType);
  const script = scriptOf(reply);
  if (script) validateStream(reply, script);
}

export function validateHeaders({ headers }: Reply): void {
  for (const name in headers) validateHeader(name, headers[name]);
}

function validateHeader(name: string, value: unknown): void {
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value as string);
  } catch (cause) {
    throw new InputError(
      `The header ${show(name)}: ${show(value)} cannot be sent. Use a name without spaces, and one line of Latin-1 text.`,
      { cause },
    );
  }
}

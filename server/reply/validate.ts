import { validateHeaderName, validateHeaderValue } from 'node:http';
import { InputError } from '../../common/errors.js';
import { refuseUnknownKeys, unknownWord } from '../../common/spelling.js';
import { show } from '../match/rules.js';
import { isObject } from '../model/json.js';
import { faultKinds, replyFields, type FaultKind, type Reply } from '../model/reply-fields.js';
import type { Fields } from '../model/shape.js';

const bodyFields = ['text', 'json', 'base64', 'bytes', 'fixture'] as const;
const fieldNames = Object.keys(replyFields);

export const faultKind = ({ fault }: Reply): FaultKind | undefined => (typeof fault === 'object' ? fault?.kind : fault);

/** Catches what the types cannot, and what JavaScript callers get wrong, without the cost of loading the schema. */
export function validateReply(reply: Reply): void {
  if (!isObject(reply)) throw new InputError(`${show(reply)} is not a reply. Use { status, text, json, ... }.`);
  refuseUnknownKeys('The reply field', reply, fieldNames);
  const bodies = bodyFields.filter((field) => reply[field] !== undefined);
  if (bodies.length > 1) throw new InputError(`A reply has one body, but this has ${bodies.join(' and ')}. Keep one.`);
  for (const name in reply) {
    const value = reply[name as keyof Reply];
    const limit = (replyFields as Fields)[name]?.limit;
    if (value !== undefined && limit && !limit.holds(value)) {
      throw new InputError(`The reply's ${name} cannot be ${show(value)}. Give ${limit.wanted}.`);
    }
  }
  const kind = faultKind(reply);
  if (reply.fault && !faultKinds.includes(kind as FaultKind)) {
    throw new InputError(unknownWord('The fault', String(kind), faultKinds));
  }
  for (const name in reply.headers) validateHeader(name, reply.headers[name]);
  if (reply.statusText) validateHeader('statusText', reply.statusText);
  if (reply.contentType) validateHeader('contentType', reply.contentType);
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

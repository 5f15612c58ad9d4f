import { validateHeaderName, validateHeaderValue } from 'node:http';
import { InputError } from '../../common/errors.js';
import { refuseUnknownKeys, unknownWord } from '../../common/spelling.js';
import { isObject } from '../match/json.js';
import { show } from '../match/rules.js';
import { faultKinds, type Delay, type FaultKind, type Reply } from '../model/types.js';

const bodyFields = ['text', 'json', 'base64', 'bytes', 'fixture'] as const;
const counts = ['maxAgeSeconds', 'staleWhileRevalidateSeconds', 'times', 'chunkBytes'] as const;
// prettier-ignore
const replyFields: (keyof Reply)[] = [
  'status', 'statusText', 'headers', ...bodyFields, 'minify', 'contentType', 'template', ...counts, 'expiresInSeconds',
  'parameters', 'revalidate', 'auth', 'delayMs', 'bodyDelayMs', 'throttle', 'uploadThrottle', 'dribble', 'gzip', 'fault',
];

export const faultKind = ({ fault }: Reply): FaultKind | undefined => (typeof fault === 'object' ? fault?.kind : fault);

/** Catches what the types cannot, and what JavaScript callers get wrong, without the cost of loading the schema. */
export function validateReply(reply: Reply): void {
  if (!isObject(reply)) throw new InputError(`${show(reply)} is not a reply. Use { status, text, json, ... }.`);
  refuseUnknownKeys('The reply field', reply, replyFields);
  const bodies = bodyFields.filter((field) => reply[field] !== undefined);
  if (bodies.length > 1) throw new InputError(`A reply has one body, but this has ${bodies.join(' and ')}. Keep one.`);
  const { status = 200, text = '', throttle, uploadThrottle, dribble } = reply;
  demand(Number.isInteger(status) && status >= 200 && status <= 999, 'status', status, 'a number from 200 to 999');
  demand(typeof text === 'string', 'text', text, 'text, or use "json"');
  for (const field of counts) {
    const least = field.endsWith('Seconds') ? 0 : 1;
    const value = reply[field] ?? least;
    demand(Number.isInteger(value) && value >= least, field, value, `a whole number from ${least}`);
  }
  for (const field of ['delayMs', 'bodyDelayMs'] as const) {
    const delay = reply[field] ?? 0;
    demand(isDelay(delay), field, delay, 'milliseconds, { minMs, maxMs } or { medianMs, sigma }');
  }
  for (const pace of [throttle, uploadThrottle]) {
    demand(!pace || (pace.bytes >= 1 && pace.periodMs >= 0), 'throttle', pace, '{ bytes, periodMs }');
  }
  demand(!dribble || (dribble.pieces >= 1 && dribble.totalMs >= 0), 'dribble', dribble, '{ pieces, totalMs }');
  const kind = faultKind(reply);
  if (reply.fault && !faultKinds.includes(kind as FaultKind)) {
    throw new InputError(unknownWord('The fault', String(kind), faultKinds));
  }
  for (const name in reply.headers) validateHeader(name, reply.headers[name]);
  if (reply.statusText) validateHeader('statusText', reply.statusText);
  if (reply.contentType) validateHeader('contentType', reply.contentType);
}

function isDelay(delay: Delay): boolean {
  if (typeof delay !== 'object') return typeof delay === 'number' && delay >= 0;
  return 'minMs' in delay ? delay.minMs >= 0 && delay.maxMs >= delay.minMs : delay.medianMs >= 0 && delay.sigma >= 0;
}

function demand(holds: boolean, field: string, value: unknown, wanted: string): void {
  if (!holds) throw new InputError(`The reply's ${field} cannot be ${show(value)}. Give ${wanted}.`);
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

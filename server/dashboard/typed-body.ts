import { InputError } from '../../common/errors.js';
import { parseJson } from '../model/json.js';
import type { Reply } from '../model/types.js';
import { isBodiless, jsonType } from '../reply/body.js';

/** The fields of a reply that sends just these bytes. JSON is kept as data only where that changes none of them. */
export function typedBody(status: number, text: string): Reply {
  if (text === '') return {};
  if (isBodiless(status)) throw new InputError(`A ${status} has no body. Empty the body, or give another status.`);
  const json = parseJson(text);
  if (json === undefined) return { text };
  const survives = !text.includes('__proto__') && !/\d{16}/.test(text) && JSON.stringify(json) === text;
  return survives ? { json } : { text, contentType: jsonType };
}

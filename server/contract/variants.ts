// What else the backend may send in place of the reply that a request got.
import type { Exchange, HeaderMap, ReplyVariant } from '../../common/exchange/exchange.js';
import { contentFor, isJsonType, responseFor, type Description } from '../fixtures/openapi/description.js';
import { nameOf, type Content, type Operation, type Response } from '../fixtures/openapi/operations.js';
import { unpacked } from '../model/codings.js';
import { mapExact, parseExactJson, stringifyJson } from '../model/json.js';
import { unlessUnjudged } from '../model/unjudged.js';
import { textOf } from './body.js';
import { bodyVariants } from './changes.js';
import { pathIn, type Judge, type Path } from './flaws.js';

type Reply = ReplyVariant['reply'];

/** These tell of the old body or of its moment. The others, such as `Link` and `Set-Cookie`, the app may need. */
const ofOldBody =
  /^(content-(type|length|encoding|md5|digest)|transfer-encoding|connection|date|expires|etag|last-modified)$/;

export function replyVariants(
  description: Description,
  judge: Judge,
  operation: Operation,
  exchange: Exchange,
): ReplyVariant[] {
  const changed = unlessUnjudged(() => changedReplies(description, judge, operation, exchange)) ?? [];
  return [...changed, ...declaredErrors(description, judge, operation)];
}

/** As data, which a written spec shows best, unless a number in it is too long for that. */
function jsonReply(value: unknown, type: string): Partial<Reply> {
  const body = mapExact(value, Number) === value ? { json: value } : { text: stringifyJson(value) };
  return { ...body, contentType: type.replace(/charset=[^;]*/i, 'charset=utf-8') };
}

function changedReplies(
  description: Description,
  judge: Judge,
  operation: Operation,
  { response, token }: Exchange,
): ReplyVariant[] {
  // The issuer would refuse, in a later run, the tokens that it gave in this one.
  if (!response || (token && token.action !== 'guard')) return [];
  const { status, headers } = response;
  const type = String(headers['content-type']);
  const schema = contentFor(responseFor(operation, status)?.content ?? {}, type)?.schema;
  if (!schema || !isJsonType(type)) return [];
  const body = parseExactJson(textOf(unpacked(response.body, headers['content-encoding']?.toString()), type));
  if (body === undefined || !judge.fits(schema, body)) return [];
  // The judge lets a value fit two branches of a `oneOf`. A variant may do so only if the real reply does.
  const isStrict = description.flaws(schema, body, 'response').length === 0;
  const flawsOf = (value: unknown): Path[] => {
    const errors = judge.errors(schema, value);
    const all = errors.length === 0 && isStrict ? description.flaws(schema, value, 'response') : errors;
    return all.map(({ instancePath }) => pathIn(value, instancePath));
  };
  const kept = Object.entries(headers).filter(([name]) => !ofOldBody.test(name));
  const head = { status, ...(kept.length > 0 && { headers: Object.fromEntries(kept) }) };
  return bodyVariants(body, flawsOf).map(({ kind, label, value }) => ({
    kind,
    label,
    reply: { ...head, ...jsonReply(value, type) },
  }));
}

/** A range, or `default`, is played by the first usual status that is not declared by itself. */
function declaredErrors(description: Description, judge: Judge, operation: Operation): ReplyVariant[] {
  const usual = [500, 400, 503, 404, 502, 409, 599, 499];
  return Object.entries(operation.responses).flatMap(([key, response]): ReplyVariant[] => {
    const status = /^\d+$/.test(key) ? Number(key) : usual.find((one) => responseFor(operation, one) === response);
    // Where `default` is all that there is, it describes a success.
    if (
      status === undefined ||
      status < 400 ||
      status > 599 ||
      (key === 'default' && Object.keys(operation.responses).length === 1)
    )
      return [];
    const made = (content: Content): unknown => valueFor(description, judge, content, `${nameOf(operation)} ${key}`);
    const body = errorBody(response, made);
    if (!body) return [];
    const lines = response.headers
      .filter(({ required }) => required)
      .map((header) => [header.name, String(made(header))]);
    const headers = lines.length > 0 && { headers: Object.fromEntries(lines) as HeaderMap };
    return [{ kind: 'declared-errors', label: `with the status ${status}`, reply: { status, ...headers, ...body } }];
  });
}

/** Undefined when no body that fits can be made. */
function errorBody({ content }: Response, made: (content: Content) => unknown): Partial<Reply> | undefined {
  const types = Object.keys(content);
  const type = types.find(isJsonType) ?? types.find((one) => one.startsWith('*/')) ?? types[0];
  const media = content[type ?? ''];
  if (type === undefined || !media || !(media.schema ?? media.example)) return {};
  const value = made(media);
  if (value === undefined) return undefined;
  if (isJsonType(type) || type.startsWith('*/'))
    return jsonReply(value, type.includes('*') ? 'application/json' : type);
  return typeof value === 'string' ? { text: value, contentType: type.replace('*', 'plain') } : undefined;
}

/** The example if that fits, and else a seeded value. */
function valueFor(description: Description, judge: Judge, { schema = {}, example }: Content, seed: string): unknown {
  const fits = (value: unknown): boolean => unlessUnjudged(() => judge.fits(schema, value)) === true;
  if (example && fits(example.value)) return example.value;
  const { value } = description.sample(schema, { seed });
  return fits(value) ? value : undefined;
}

// The GraphQL operations of a request, in each of the ways that clients send them.
import type { JournalRequest } from '../exchange/exchange.js';
import { parseMultipart } from '../exchange/multipart.js';
import { isFields } from '../show.js';
import { definitionIn } from './document.js';

export interface Operation {
  /** From `operationName`, or else from the document. */
  name?: string;
  /** A persisted operation may come without it. */
  document?: string;
  /** The hash or id of a persisted operation. */
  hash?: string;
  /** It is an automatic persisted query, whose client sends the document when it is asked to. */
  isAutomatic: boolean;
  variables: Record<string, unknown>;
}

export interface Reading {
  /** Empty when there is a `doubt`. */
  operations: Operation[];
  /** They came as a list, even of one, and a list must answer them. */
  isBatch?: boolean;
  /** The request may hold operations. This is why they cannot be read. */
  doubt?: string;
}

/** Without a body, it is a call as the app told of it. */
export type Sent = Pick<JournalRequest, 'method' | 'url'> & Partial<JournalRequest>;
type Parse = (text: string) => unknown;

const maxMiB = 16;
const graphqlPath = /^(\w+:\/\/)?[^?]*(graphql|\bgql\b)/i;
const marker = /(^|[?&"])(query|operationName|extensions|documentId|doc_id)["=]/;
const urlMarker = /[?&](query|operationName|extensions|documentId|doc_id|id)=/;
export const ownFields = /^(query|operationName|variables|extensions|onError|id|documentId|doc_id)$/;
const otherMedia = /^(image|audio|video)\/|octet-stream|proto|grpc/i;

const textIf = (pattern: RegExp, value: unknown): string | undefined =>
  typeof value === 'string' && pattern.test(value) ? value : undefined;

function attempt(parse: Parse, text: string): unknown {
  try {
    return parse(text);
  } catch {
    return undefined;
  }
}

/** @param isDeclared the address or the content type says GraphQL. Elsewhere `query` may be a search, and `id` anything. */
function operationIn(fields: unknown, isDeclared: boolean, parse: Parse): Operation | 'unreadable' | undefined {
  if (!isFields(fields)) return undefined;
  const mapOf = (given: unknown): Record<string, unknown> => {
    const value = typeof given === 'string' ? attempt(parse, given) : given;
    return isFields(value) ? value : {};
  };
  const hashOf = (value: unknown): string | undefined => textIf(/^[\w:.+/=-]{1,200}$/, value);
  const automatic = hashOf(mapOf(mapOf(fields.extensions).persistedQuery).sha256Hash);
  const id = isDeclared ? (fields.documentId ?? fields.doc_id ?? fields.id) : textIf(/^sha256:/, fields.documentId);
  if (typeof id === 'number' && !Number.isSafeInteger(id)) return 'unreadable';
  const hash = automatic ?? hashOf(typeof id === 'number' ? String(id) : id);
  const document = textIf(/\{/, fields.query);
  const name = textIf(/^[A-Za-z_]\w{0,199}$/, fields.operationName);
  const operation = { name, document, hash, isAutomatic: automatic !== undefined, variables: mapOf(fields.variables) };
  if (document === undefined) return hash || (name && isDeclared) ? operation : undefined;
  if (name) return operation;
  const definition = definitionIn(document);
  if (!definition) return isDeclared ? 'unreadable' : undefined;
  const isAmongOthers = /^\s*\{/.test(document) && Object.keys(fields).some((key) => !ownFields.test(key));
  return isAmongOthers && !isDeclared ? undefined : { ...operation, name: definition.name };
}

const searchOf = (url: string): string => /\?([^#]*)/.exec(url)?.[1] ?? '';
const fieldsIn = (form: string): object => Object.fromEntries(new URLSearchParams(form));

/** As `graphqlOf`, anew each time, and with a parser of JSON that the caller chooses. */
export function readGraphql({ method, url, headers, body, bodyError }: Sent, parse: Parse): Reading | undefined {
  const type = String(headers?.['content-type'] ?? '');
  const isDocument = /^application\/graphql\s*(;|$)/i.test(type);
  const isDeclared = isDocument || graphqlPath.test(url);
  const doubting = (doubt: string): Reading => ({ operations: [], doubt });
  const readingOf = (sent: unknown): Reading | undefined => {
    const operations = [sent].flat().map((fields) => operationIn(fields, isDeclared, parse));
    if (operations.length > 0 && operations.every((one) => typeof one === 'object'))
      return { operations, isBatch: Array.isArray(sent) };
    return operations.some(Boolean) ? doubting('It holds a GraphQL document or id that cannot be read.') : undefined;
  };

  if (method === 'GET') return readingOf(fieldsIn(searchOf(url)));
  if (!isDeclared && otherMedia.test(type)) return undefined;
  if (bodyError) return doubting(bodyError);
  if (!body) return undefined;
  if (body.length === 0) return readingOf(fieldsIn(searchOf(url)));

  const bytes = /^multipart\//i.test(type)
    ? parseMultipart(type, body).find(({ name }) => name === 'operations')?.body
    : body;
  if (!bytes) return undefined;
  const isJson = /^\s*[[{]/.test(bytes.toString('utf8', 0, 1024));
  if (!isJson && !isDocument && !/urlencoded/i.test(type)) return undefined;
  if (bytes.length > maxMiB * 1024 * 1024) return doubting(`A body over ${maxMiB} MiB is not read as GraphQL.`);
  const text = bytes.toString().trimStart();
  if (!isDeclared && !marker.test(text)) return undefined;
  // Some clients send JSON under any content type.
  const json = isJson ? attempt(parse, text) : undefined;
  if (json !== undefined) return readingOf(json);
  if (isDocument) return readingOf({ ...fieldsIn(searchOf(url)), query: text });
  if (!isJson) return readingOf(fieldsIn(text));
  return isDeclared ? doubting('Its body is not valid JSON.') : undefined;
}

/** With the body that was read, since a request is looked at before its upload too. */
const readings = new WeakMap<Sent, { body?: Buffer; reading?: Reading }>();

/** Undefined for a request that is not GraphQL. Each is read once, and only when asked for. Long numbers are rounded. */
export function graphqlOf(request: Sent): Reading | undefined {
  const { method, url, body } = request;
  if (method !== 'POST' && (method !== 'GET' || !urlMarker.test(url))) return undefined;
  let known = readings.get(request);
  if (!known || known.body !== body)
    readings.set(request, (known = { body, reading: readGraphql(request, JSON.parse) }));
  return known.reading;
}

export const operationsOf = (request: Sent): Operation[] => graphqlOf(request)?.operations ?? [];

const kinds = new WeakMap<Operation, string | undefined>();

/** Undefined for an operation that came without its document, which may be of any kind. */
export function kindOf(operation: Operation): string | undefined {
  const { document = '', name } = operation;
  if (!kinds.has(operation)) kinds.set(operation, definitionIn(document, name)?.kind);
  return kinds.get(operation);
}

/** A query goes by POST, but only reads. */
export function isQuery(request: Sent): boolean {
  const operations = operationsOf(request);
  return operations.length > 0 && operations.every((operation) => kindOf(operation) === 'query');
}

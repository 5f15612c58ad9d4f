import type { JournalRequest } from '../../../common/exchange/exchange.js';
import { header } from './rule.js';

const requestFields = ['query', 'operationName', 'variables', 'extensions', 'id', 'documentId'];

/** Strings and comments, which may hold any word, and the signs and names that give a document its shape. */
const tokens = /"""[^]*?"""|"(?:[^"\\]|\\.)*"|#.*|[{}()]|\w+/g;

/** The kind of the operation that a request runs: the one with that name, or else the first. */
function kindOf(document: string, name: unknown): string | undefined {
  let depth = 0;
  let heading: string[] = [];
  for (const [token] of document.matchAll(tokens)) {
    if (token === '{' && depth === 0) {
      const [kind = 'query', own] = heading;
      if (kind !== 'fragment' && (!name || own === name)) return kind;
      heading = [];
    }
    if (token === '{' || token === '(') depth++;
    else if (token === '}' || token === ')') depth--;
    else if (depth === 0 && /^\w/.test(token)) heading.push(token);
  }
  return undefined;
}

/** A GraphQL query goes by POST, but only reads. A persisted operation that comes without its text may be either. */
export function isGraphqlQuery({ headers, body }: JournalRequest): boolean {
  if (/^application\/graphql\s*(;|$)/i.test(header(headers, 'content-type') ?? ''))
    return kindOf(body.toString(), undefined) === 'query';
  try {
    const batch = [JSON.parse(body.toString()) as { query?: unknown; operationName?: unknown }].flat();
    const isQuery = (operation: (typeof batch)[number]): boolean =>
      Object.keys(operation).every((key) => requestFields.includes(key)) &&
      typeof operation.query === 'string' &&
      kindOf(operation.query, operation.operationName) === 'query';
    return batch.length > 0 && batch.every(isQuery);
  } catch {
    return false;
  }
}

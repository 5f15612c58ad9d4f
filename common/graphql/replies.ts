// What a reply means to a GraphQL client, whatever its status.
import type { Exchange, JournalRequest } from '../exchange/exchange.js';
import { isFields } from '../show.js';
import { graphqlOf, operationsOf } from './request.js';

/** Asks the client of an automatic persisted query for its document. Clients go by the message or by the code. */
export const notPersisted = {
  errors: [{ message: 'PersistedQueryNotFound', extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' } }],
};

export const failedResult = {
  data: null,
  errors: [{ message: 'Internal server error', extensions: { code: 'INTERNAL_SERVER_ERROR' } }],
};

/** The `stub` of an exchange in which the server itself asked for the document. */
export const askedForDocumentStub = 'a request for the GraphQL document';

/** One result for each operation of the request, in a list if it is a batch. */
export function resultsFor(request: JournalRequest, result: object): object {
  const { operations = [], isBatch } = graphqlOf(request) ?? {};
  return isBatch ? operations.map(() => result) : result;
}

type Answered = { request: JournalRequest; response?: { body: Buffer } };

/** Each result's errors, where every result has errors and no data. */
function errorsOf({ request, response }: Answered): unknown[] | undefined {
  if (operationsOf(request).length === 0 || !response?.body.includes('"errors"')) return undefined;
  try {
    const results = [JSON.parse(response.body.toString()) as unknown].flat();
    const errors = results.map((result) => isFields(result) && !result.data && result.errors);
    return errors.every((list) => Array.isArray(list) && list.length > 0) ? errors : undefined;
  } catch {
    return undefined;
  }
}

/** The first half of a handshake: a hash came alone, and nothing was run. */
export function asksForDocument(exchange: Answered | undefined): boolean {
  if (!exchange || operationsOf(exchange.request).some(({ document }) => document !== undefined)) return false;
  return errorsOf(exchange)?.every((errors) => /persisted_?query_?not_?found/i.test(JSON.stringify(errors))) ?? false;
}

export const hasOnlyErrors = (exchange: Exchange | undefined): boolean =>
  !!exchange && errorsOf(exchange) !== undefined && !asksForDocument(exchange);

/** Equal for a persisted operation with and without its document. Undefined for any other request. */
export function persistedContentOf(request: JournalRequest): string | undefined {
  const operations = operationsOf(request);
  if (operations.length === 0 || operations.some(({ hash }) => hash === undefined)) return undefined;
  return JSON.stringify(operations.map(({ hash, variables }) => [hash, variables]));
}

/** Leaves out the first half of each handshake whose second half came, so that the two count as one. */
export function withoutHandshakes(exchanges: readonly Exchange[]): Exchange[] {
  const asked = new Map<string, Exchange[]>();
  const completed = new Set<Exchange | undefined>();
  for (const exchange of exchanges) {
    const content = persistedContentOf(exchange.request);
    if (content === undefined) continue;
    if (asksForDocument(exchange)) asked.set(content, [...(asked.get(content) ?? []), exchange]);
    else if (operationsOf(exchange.request)[0]?.document !== undefined) completed.add(asked.get(content)?.pop());
  }
  return exchanges.filter((exchange) => !completed.has(exchange));
}

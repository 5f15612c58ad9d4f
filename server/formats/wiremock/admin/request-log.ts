import { randomUUID } from 'node:crypto';
import type { Core } from '../../../core.js';
import type { Exchange } from '../../../exchange.js';
import { allConditions } from '../../../match/conditions.js';
import { MockRequest } from '../../../request.js';
import type { Stub } from '../../../stubs/stub.js';
import type { MatchRules } from '../../../types.js';
import { grouped } from '../../recorded.js';
import type { Mappings } from './mappings.js';

/** The journal as a WireMock client sees it. What such a client removes is only hidden from it. */
export class RequestLog {
  readonly #ids = new WeakMap<Exchange, string>();
  readonly #removed = new WeakSet<Exchange>();

  constructor(
    private readonly core: Core,
    private readonly mappings: Mappings,
  ) {}

  /** Oldest first. */
  all(): Exchange[] {
    return this.core.journal.entries().filter((exchange) => !this.#removed.has(exchange));
  }

  /** Throws when the journal has dropped entries, since a count could then be wrong. */
  find(rules: MatchRules): Exchange[] {
    return this.core.journal.find(rules).filter((exchange) => !this.#removed.has(exchange));
  }

  remove(exchanges: Exchange[]): void {
    for (const exchange of exchanges) this.#removed.add(exchange);
  }

  idOf(exchange: Exchange): string {
    const id = this.#ids.get(exchange) ?? randomUUID();
    this.#ids.set(exchange, id);
    return id;
  }

  /** Gives the mapping that answered an exchange, if it is still there. */
  stubFinder(): (exchange: Exchange) => Stub | undefined {
    const stubs = this.mappings.all().reverse();
    const byId = new Map(stubs.map((stub) => [stub.id, stub]));
    const byName = new Map(stubs.map((stub) => [stub.description, stub]));
    return ({ response, stub = '' }) => byId.get(String(response?.headers['matched-stub-id'])) ?? byName.get(stub);
  }

  events(exchanges: Exchange[]): object[] {
    const stubOf = this.stubFinder();
    return exchanges.map((exchange) => {
      const { response, unmatched } = exchange;
      const stub = stubOf(exchange);
      const stubMapping = stub && this.mappings.view(stub);
      const body = { body: response?.body.toString(), bodyAsBase64: response?.body.toString('base64') };
      return {
        id: this.idOf(exchange),
        request: loggedRequest(exchange),
        responseDefinition: stubMapping?.response ?? { status: response?.status, fromConfiguredStub: !unmatched },
        response: response && { status: response.status, headers: response.headers, ...body },
        wasMatched: !unmatched,
        stubMapping,
      };
    });
  }
}

export function loggedRequest({ request: journalled, receivedAt }: Exchange): object {
  const request = MockRequest.from(journalled);
  const { method, scheme, host, port, clientIp, headers, body } = request;
  const parameters = (values: URLSearchParams): object =>
    Object.fromEntries([...values.keys()].map((key) => [key, { key, values: values.getAll(key) }]));
  return {
    ...{ url: request.target, absoluteUrl: request.url, method, scheme, host, port, clientIp, headers },
    cookies: grouped(request.cookies),
    queryParams: parameters(request.query),
    formParams: /urlencoded/.test(request.header('content-type') ?? '') ? parameters(request.form()) : {},
    body: body.toString(),
    bodyAsBase64: body.toString('base64'),
    browserProxyRequest: false,
    loggedDate: receivedAt,
    loggedDateString: new Date(receivedAt).toISOString(),
  };
}

/** From 0, for a fit, to 1: the share of the conditions that fail, with the URL counting most. */
export function distance(rules: MatchRules, request: MockRequest): number {
  let [failed, total] = [0, 0];
  for (const condition of allConditions(rules)) {
    const weight =
      condition.subject === 'path' || condition.subject === 'url' ? 10 : condition.subject === 'method' ? 3 : 1;
    total += weight;
    if (!condition.holds(request)) failed += weight;
  }
  return total === 0 ? 0 : failed / total;
}

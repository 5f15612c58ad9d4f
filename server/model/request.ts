import { splitUrl } from '../../common/addresses.js';
import type { Exchange, HeaderMap, JournalRequest } from '../../common/exchange/exchange.js';
import { parseMultipart, type Part } from '../../common/exchange/multipart.js';
import { decodeBody } from './codings.js';
import { parseJson } from './json.js';
import { pathParams } from './path.js';

export const noBytes = Buffer.alloc(0);

/** @internal What the connection told of a request, beyond a JournalRequest. The journal keeps it as JSON. */
export interface Arrival {
  clientIp?: string;
  /** Name, value, name, value. Needed only when a name is repeated. */
  headerLines?: string[];
  /** A fault that was due kept the server from reading the whole body. */
  cutShort?: true;
}

/** A request as dispatchers and matchers see it. Its own fields are exactly those of a JournalRequest. */
export class MockRequest implements JournalRequest {
  method: string;
  url: string;
  headers: HeaderMap;
  body: Buffer;
  declare bodyError?: string;
  #rawBody: Buffer | undefined;
  readonly #target: string;
  #query: URLSearchParams | undefined;
  #pattern: string | RegExp | undefined;
  #exchange: Exchange | undefined;
  #arrival: Arrival | undefined;
  #isIntercepted = false;

  constructor(method: string, origin: string, target: string, headers: HeaderMap, body: Buffer = noBytes) {
    this.method = method;
    this.url = origin + target;
    this.headers = headers;
    this.body = body;
    this.#target = target;
  }

  static from(request: Pick<JournalRequest, 'method' | 'url'> & Partial<JournalRequest>): MockRequest {
    if (request instanceof MockRequest) return request;
    const [origin, target] = splitUrl(request.url);
    const copy = new MockRequest(request.method.toUpperCase(), origin, target, request.headers ?? {});
    copy.bindBody(request);
    return copy;
  }

  /** The body as it was sent, before its Content-Encoding was undone. */
  get rawBody(): Buffer {
    return this.#rawBody ?? this.body;
  }

  /** The path and query, as they were sent. */
  get target(): string {
    return this.#target;
  }

  /** As it was sent, without the query. */
  get path(): string {
    const mark = this.#target.indexOf('?');
    return mark < 0 ? this.#target : this.#target.slice(0, mark);
  }

  get origin(): string {
    return this.url.slice(0, this.url.length - this.#target.length);
  }

  get scheme(): 'http' | 'https' {
    return /^https:/i.test(this.url) ? 'https' : 'http';
  }

  /** In lower case, without the port. */
  get host(): string {
    return this.origin.replace(/^\w+:\/\/|:\d*$/g, '').toLowerCase();
  }

  get port(): number {
    return Number(/:(\d+)$/.exec(this.origin)?.[1] ?? (this.scheme === 'https' ? 443 : 80));
  }

  get query(): URLSearchParams {
    return (this.#query ??= new URLSearchParams(this.#target.slice(this.path.length)));
  }

  /** The decoded `:name` segments, or named groups, of the route that is answering. */
  get params(): Record<string, string> {
    return this.#pattern === undefined ? {} : pathParams(this.#pattern, this.path);
  }

  get cookies(): URLSearchParams {
    // A name may be repeated, and the `cookie` package keeps only its first value.
    const cookies = new URLSearchParams();
    for (const pair of (this.header('cookie') ?? '').split(';')) {
      const mark = pair.indexOf('=');
      if (mark > 0) cookies.append(pair.slice(0, mark).trim(), pair.slice(mark + 1).trim());
    }
    return cookies;
  }

  get clientIp(): string | undefined {
    return this.#arrival?.clientIp?.replace('::ffff:', '');
  }

  /** This request's journal entry. */
  get exchange(): Exchange | undefined {
    return this.#exchange;
  }

  header(name: string): string | undefined {
    const key = name.toLowerCase();
    const value = Object.hasOwn(this.headers, key) ? this.headers[key] : undefined;
    return Array.isArray(value) ? value.join(', ') : value;
  }

  /** One item for each line on which the header was sent. */
  headerValues(name: string): string[] {
    const joined = this.header(name);
    if (joined === undefined) return [];
    const lines = this.#arrival?.headerLines;
    if (!lines) return [joined];
    return lines.filter((_, index) => index % 2 === 1 && lines[index - 1]?.toLowerCase() === name.toLowerCase());
  }

  text(): string {
    return this.body.toString();
  }

  /** Undefined when the body is not JSON. */
  json(): unknown {
    return parseJson(this.text());
  }

  form(): URLSearchParams {
    return new URLSearchParams(this.text());
  }

  /** Empty when the body is not multipart. */
  parts(): Part[] {
    return parseMultipart(this.header('content-type') ?? '', this.body);
  }

  /** @internal */
  get arrival(): Arrival | undefined {
    return this.#arrival;
  }

  /** @internal The path of the route that is answering. */
  get pattern(): string | RegExp | undefined {
    return this.#pattern;
  }

  /** @internal Whether an intercept is answering, and has not asked for the reply behind it. */
  get isIntercepted(): boolean {
    return this.#isIntercepted;
  }

  /** @internal Takes the body as it was sent. Gives what is wrong with it, as `decodeBody` does. */
  receive(rawBody: Buffer, flaw?: string): string | undefined {
    const codings = `${this.header('content-encoding') ?? ''},${this.header('transfer-encoding') ?? ''}`;
    const body = flaw ?? (codings === ',' ? rawBody : decodeBody(rawBody, codings));
    if (typeof body === 'string') {
      this.bindBody({ body: rawBody, bodyError: `The request body ${body}.` });
      return body;
    }
    this.bindBody({ body, rawBody });
    return undefined;
  }

  /** @internal */
  bindBody({ body = noBytes, rawBody, bodyError }: Partial<JournalRequest>): void {
    this.body = body;
    this.#rawBody = rawBody === body ? undefined : rawBody;
    if (bodyError) this.bodyError = bodyError;
  }

  /** @internal */
  bindRoute(pattern: string | RegExp | undefined, isIntercepted = false): void {
    this.#isIntercepted = isIntercepted;
    this.#pattern = pattern;
  }

  /** @internal */
  bindExchange(exchange: Exchange, arrival: Arrival | undefined): void {
    this.#exchange = exchange;
    this.#arrival = arrival;
  }
}

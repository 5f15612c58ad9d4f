import { isUtf8 } from 'node:buffer';
import { STATUS_CODES } from 'node:http';
import { createRequire } from 'node:module';
import { brotliDecompressSync, unzipSync } from 'node:zlib';
import type { Exchange, HeaderMap, JournalResponse } from '../../exchange.js';
import { limits } from '../../limits.js';
import { MockRequest } from '../../request.js';

/** HAR 1.2. */
export interface Har {
  log: { version: '1.2'; creator: { name: string; version: string }; entries: object[] };
}

const listed = (pairs: Iterable<[string, string | string[]]>): object[] =>
  [...pairs].flatMap(([name, values]) => [values].flat().map((value) => ({ name, value })));
const typeOf = (headers: HeaderMap): string => String(headers['content-type'] ?? '');

/** The exchanges of a journal, for a browser's network panel or any HAR viewer. Nothing in them is redacted. */
export function toHar(exchanges: readonly Exchange[]): Har {
  const { version } = createRequire(import.meta.url)('backcourt/package.json') as { version: string };
  return { log: { version: '1.2', creator: { name: 'backcourt', version }, entries: exchanges.map(toEntry) } };
}

function toEntry(exchange: Exchange): object {
  const { receivedAt, endedAt = Date.now(), respondedAt = endedAt, response, fault, state } = exchange;
  const { method, url, headers, body, query, cookies } = MockRequest.from(exchange.request);
  const upload = isUtf8(body) ? { text: body.toString() } : { text: body.toString('base64'), _encoding: 'base64' };
  const shared = { httpVersion: 'HTTP/1.1', headersSize: -1 };
  return {
    startedDateTime: new Date(receivedAt).toISOString(),
    time: endedAt - receivedAt,
    request: {
      ...{ method, url, ...shared, bodySize: body.length },
      ...{ headers: listed(Object.entries(headers)), queryString: listed(query), cookies: listed(cookies) },
      ...(body.length > 0 && { postData: { mimeType: typeOf(headers), ...upload } }),
    },
    response: {
      status: response?.status ?? 0,
      statusText: STATUS_CODES[response?.status ?? 0] ?? '',
      ...shared,
      headers: listed(Object.entries(response?.headers ?? {})),
      cookies: [],
      content: response ? toContent(response) : { size: 0, mimeType: 'x-unknown' },
      redirectURL: String(response?.headers.location ?? ''),
      bodySize: !response || response.headers['content-encoding'] ? -1 : response.bodyBytes,
      ...((fault ?? state !== 'done') && { _error: fault ? `fault ${fault}` : state }),
    },
    cache: {},
    timings: { send: 0, wait: respondedAt - receivedAt, receive: endedAt - respondedAt },
    connection: String(exchange.connection),
    comment: exchange.error ?? exchange.unmatched ?? exchange.stub,
  };
}

function toContent(response: JournalResponse): object {
  const mimeType = typeOf(response.headers);
  if (response.body.length < response.bodyBytes) {
    return { size: response.bodyBytes, mimeType, comment: 'The body was streamed from a file, and not kept.' };
  }
  const body = decoded(response);
  const text = isUtf8(body) ? { text: body.toString() } : { text: body.toString('base64'), encoding: 'base64' };
  return { size: body.length, mimeType, ...text };
}

/** HAR holds bodies uncompressed. The journal does too, unless a stub's own bytes were compressed already. */
function decoded({ body, headers }: JournalResponse): Buffer {
  const encoding = headers['content-encoding'];
  if (encoding === undefined) return body;
  try {
    return (encoding === 'br' ? brotliDecompressSync : unzipSync)(body, { maxOutputLength: limits.fixtureFileBytes });
  } catch {
    return body;
  }
}

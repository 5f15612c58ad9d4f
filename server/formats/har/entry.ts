import { METHODS } from 'node:http';
import type { Reply } from '../../types.js';
import { defined, type Field } from '../field.js';
import { grouped, headerOf, keyOf, recordedHeaders, type Headers } from '../recorded.js';

export interface Upload {
  type: string;
  /** Empty when the writer kept only the form's fields, or nothing. */
  text: string;
  base64: boolean;
  fields: [string, string][];
}

/** One request of a HAR file, and what answered it. */
export interface Entry {
  field: Field;
  startedMs: number;
  method: string;
  url: string;
  upload: Upload;
  /** The validators that the request carried. */
  held: Headers;
  status: number;
  headers: Headers;
  /** Undefined when the writer did not keep it. */
  body: Buffer | undefined;
}

function pairsOf(list: Field): [string, string][] {
  return list.items().map((item) => {
    const [name, value] = Array.isArray(item.value) ? item.items() : [item.at('name'), item.at('value')];
    return [(name ?? item).text(), value?.ifGiven?.text() ?? ''];
  });
}

/** Nothing, with a warning, for an entry that holds no HTTP reply. */
export function toEntry(field: Field): Entry | undefined {
  const [request, response] = [field.at('request'), field.at('response')];
  const method = request.at('method').text().toUpperCase();
  const url = request.at('url').text();
  const { value: writtenStatus } = response.at('status');
  const status = Number(writtenStatus ?? 0) <= 0 ? 0 : response.at('status').number();
  const skip = (reason: string): undefined => void field.warn(`${method} ${url.slice(0, 200)} is skipped: ${reason}.`);
  if (method === 'CONNECT') return skip('it only opened a tunnel');
  if (/^wss?:/i.test(url) || status === 101) return skip('WebSockets are not supported');
  if (
    !/^[\w-]+:/.test(url) ||
    (/^https?:/i.test(url) && !(URL.canParse(url) && /^\w+:\/\/[^/?#\\\s]+([/?#]|$)/.test(url)))
  ) {
    request.at('url').mustBe('an absolute URL');
  }
  if (!/^https?:/i.test(url)) return skip('it is not an HTTP request');
  if (!METHODS.includes(method)) request.at('method').mustBe('an HTTP method');
  if (status < 200) return skip(`no reply came (${response.at('_error').ifGiven?.text() ?? `status ${status}`})`);

  const content = response.at('content');
  const wire = pairsOf(response.at('headers')).filter(([name]) => name.toLowerCase() !== 'content-encoding');
  const headers = recordedHeaders(wire, method, field);
  const body = toBody(content, headers, field);
  const sent = pairsOf(request.at('headers'));
  const held = grouped(sent.filter(([name]) => /^if-(none-match|modified-since)$/i.test(name)));
  const startedMs = Date.parse(field.at('startedDateTime').ifGiven?.text() ?? '');
  return { field, startedMs, method, url, upload: toUpload(request.at('postData')), held, status, headers, body };
}

function toUpload(postData: Field): Upload {
  const text = (name: string): string => postData.at(name).ifGiven?.text() ?? '';
  const base64 = (text('encoding') || text('_encoding')) === 'base64';
  return { type: text('mimeType'), text: text('text'), base64, fields: pairsOf(postData.at('params')) };
}

/** Also brings the Content-Type into line with the bytes. */
function toBody(content: Field, headers: Headers, field: Field): Buffer | undefined {
  const text = content.at('text').ifGiven?.text();
  if (!text) return Number(content.at('size').value ?? 1) === 0 ? Buffer.alloc(0) : undefined;
  const mimeType = content.at('mimeType').ifGiven?.text() ?? '';
  if (!keyOf(headers, 'content-type') && mimeType.includes('/')) {
    Object.assign(headers, recordedHeaders([['Content-Type', mimeType]], 'GET', field));
  }
  const encoding = content.at('encoding');
  if (encoding.value === 'base64') return Buffer.from(text, 'base64');
  if (encoding.value && !/^utf-?8$/i.test(encoding.text())) encoding.mustBe('base64');
  // The writer decoded the text, so the bytes must be made again in the charset that the header names.
  const type = headerOf(headers, 'content-type') ?? '';
  const charset = /charset="?([\w-]+)/i.exec(type)?.[1] ?? 'utf-8';
  const isNarrow = !/^utf-?(16|32)/i.test(charset);
  if (/^utf-?8$/i.test(charset) || (isNarrow && !/[^\0-\x7f]/.test(text))) return Buffer.from(text);
  if (/^(iso-8859-1|latin1|windows-1252)$/i.test(charset) && !/[^\0-\xff]/.test(text))
    return Buffer.from(text, 'latin1');
  headers[keyOf(headers, 'content-type') as string] = type.replace(charset, 'utf-8');
  return Buffer.from(text);
}

export function toReply({ status, headers, body }: Pick<Entry, 'status' | 'headers' | 'body'>): Reply {
  const bytes = body?.length ? body : undefined;
  return defined({
    status,
    headers: Object.keys(headers).length > 0 ? headers : undefined,
    contentType: bytes && !keyOf(headers, 'content-type') ? (false as const) : undefined,
    bytes,
  });
}

import { isUtf8 } from 'node:buffer';
import type { Exchange, HeaderMap, JournalRequest, JournalResponse } from './exchange.js';

/** With neither `text` nor `base64`, only the size is known. */
export interface PlainBody {
  /** Of the whole body. */
  bytes: number;
  text?: string;
  /** An image. No other binary body is kept. */
  base64?: string;
  /** `text` is only the start. */
  cut?: boolean;
}

/** An exchange as JSON can hold it and a page can show it. */
export interface PlainExchange extends Omit<Exchange, 'request' | 'response'> {
  request: Omit<JournalRequest, 'body'> & { body: PlainBody };
  response?: Omit<JournalResponse, 'body' | 'bodyBytes'> & { body: PlainBody };
}

export function plainExchange({ request, response, ...rest }: Exchange, limitBytes: number): PlainExchange {
  const { method, url, headers, body } = request;
  return {
    ...rest,
    request: { method, url, headers, body: plainBody(body, body.length, headers, limitBytes) },
    response: response && {
      status: response.status,
      headers: response.headers,
      body: plainBody(response.body, response.bodyBytes, response.headers, limitBytes),
    },
  };
}

function plainBody(body: Buffer, bytes: number, headers: HeaderMap, limitBytes: number): PlainBody {
  if (body.length === 0 || limitBytes <= 0) return { bytes };
  const type = String(headers['content-type'] ?? '');
  const cut = body.length > limitBytes;
  if (/^image\/(png|jpeg|gif|webp)\b/i.test(type)) return cut ? { bytes } : { bytes, base64: body.toString('base64') };
  let end = Math.min(body.length, limitBytes);
  // A cut must not fall inside a character, whose later bytes all start with the bits 10.
  while (end > limitBytes - 3 && ((body[end] ?? 0) & 0xc0) === 0x80) end--;
  const start = body.subarray(0, end);
  const encoding = isUtf8(start) || /^multipart\//i.test(type) ? 'utf8' : /^text\/|json|xml/i.test(type) && 'latin1';
  return encoding ? { bytes, text: start.toString(encoding), ...(cut && { cut }) } : { bytes };
}

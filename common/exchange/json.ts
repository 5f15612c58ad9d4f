import { isUtf8 } from 'node:buffer';
import { charsetIn, decodeText } from '../encoding.js';
import type { Exchange, JournalRequest, JournalResponse } from './exchange.js';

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

/** An exchange as JSON can hold it. `Body` is the fields that stand for a request's or a response's body. */
export interface ExchangeJson<Body> extends Omit<Exchange, 'request' | 'response' | 'miss'> {
  request: Omit<JournalRequest, 'body' | 'rawBody'> & Body;
  response?: Omit<JournalResponse, 'body' | 'bodyBytes'> & Body;
}

/** As a page can show it. */
export type PlainExchange = ExchangeJson<{ body: PlainBody }>;

type Message = JournalRequest | JournalResponse;

export function exchangeJson<Body>(exchange: Exchange, bodyOf: (message: Message) => Body): ExchangeJson<Body> {
  const { request, response, ...rest } = exchange;
  const { method, url, headers, bodyError } = request;
  delete rest.miss;
  return {
    ...rest,
    request: { method, url, headers, ...(bodyError && { bodyError }), ...bodyOf(request) },
    response: response && { status: response.status, headers: response.headers, ...bodyOf(response) },
  };
}

export const plainExchange = (exchange: Exchange, limitBytes: number): PlainExchange =>
  exchangeJson(exchange, (message) => ({ body: plainBody(message, limitBytes) }));

function plainBody(message: Message, limitBytes: number): PlainBody {
  const { body, headers } = message;
  const bytes = 'bodyBytes' in message ? message.bodyBytes : body.length;
  if (body.length === 0 || limitBytes <= 0) return { bytes };
  const type = String(headers['content-type'] ?? '');
  const cut = body.length > limitBytes;
  if (/^image\/(png|jpeg|gif|webp)\b/i.test(type)) return cut ? { bytes } : { bytes, base64: body.toString('base64') };
  let end = Math.min(body.length, limitBytes);
  // A cut must not fall inside a character, whose later bytes all start with the bits 10.
  while (end > limitBytes - 3 && ((body[end] ?? 0) & 0xc0) === 0x80) end--;
  const start = body.subarray(0, end);
  const utf8 = isUtf8(start) || /^multipart\//i.test(type);
  if (!utf8 && !/^text\/|json|xml/i.test(type)) return { bytes };
  const text = utf8 ? start.toString() : decodeText(start, charsetIn(type) ?? 'latin1');
  return { bytes, text, ...(cut && { cut }) };
}

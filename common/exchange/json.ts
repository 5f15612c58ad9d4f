import { isUtf8 } from 'node:buffer';
import { charsetIn, decodeText } from '../encoding.js';
import type { Exchange, JournalRequest, JournalResponse, StreamLog, StreamMessage } from './exchange.js';
import { operationOf } from '../graphql/label.js';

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
export interface ExchangeJson<Body> extends Omit<Exchange, 'request' | 'response' | 'miss' | 'variants'> {
  request: Omit<JournalRequest, 'body' | 'rawBody'> &
    Body & { /** What it runs, if it is GraphQL. It is kept since the body may not be. */ operation?: string };
  response?: Omit<JournalResponse, 'body' | 'bodyBytes'> & Body;
}

/** Of a binary message only the size is kept, since a secret in it could not be masked. */
export type PlainMessage = Omit<StreamMessage, 'text' | 'base64'> & Omit<PlainBody, 'base64'> & { binary?: boolean };

export interface PlainStream extends Omit<StreamLog, 'messages'> {
  messages: PlainMessage[];
  /** How many messages before these the journal has, and this view left out. */
  earlier?: number;
}

/** As a page can show it. */
export type PlainExchange = Omit<ExchangeJson<{ body: PlainBody }>, 'stream'> & { stream?: PlainStream };

type Message = JournalRequest | JournalResponse;

export function exchangeJson<Body>(exchange: Exchange, bodyOf: (message: Message) => Body): ExchangeJson<Body> {
  const { request, response, ...rest } = exchange;
  const { method, url, headers, bodyError } = request;
  const operation = operationOf(request);
  delete rest.miss;
  delete rest.variants;
  return {
    ...rest,
    request: {
      method,
      url,
      headers,
      ...(bodyError && { bodyError }),
      ...(operation && { operation }),
      ...bodyOf(request),
    },
    response: response && { status: response.status, headers: response.headers, ...bodyOf(response) },
  };
}

/** @param limitBytes of each body, and of a stream's messages together. */
export function plainExchange(exchange: Exchange, limitBytes: number): PlainExchange {
  const { stream, ...plain } = exchangeJson(exchange, (message) => ({ body: plainBody(message, limitBytes) }));
  return stream ? { ...plain, stream: plainStream(stream, limitBytes) } : plain;
}

const mostMessages = 200;
/** No message takes more than this share of the limit, so that a large one leaves room for its neighbours. */
const messageShare = 1 / 8;

/** What a kept message counts for against a limit. An empty one is not free. */
export const weightOf = ({ text = '', event = '', id = '' }: PlainMessage): number =>
  64 + text.length + event.length + id.length;

/** The latest messages are the ones kept, since a test stops where it fails and a live page follows the newest. */
function plainStream({ messages, ...rest }: StreamLog, limitBytes: number): PlainStream {
  const kept: PlainMessage[] = [];
  let leftBytes = limitBytes;
  for (const message of messages.slice(-mostMessages).reverse()) {
    if (leftBytes <= 0) break;
    const plain = plainMessage(message, Math.ceil(limitBytes * messageShare));
    leftBytes -= weightOf(plain);
    kept.unshift(plain);
  }
  const earlier = messages.length - kept.length;
  return { ...rest, messages: kept, ...(earlier > 0 && { earlier }) };
}

export function plainMessage({ text = '', base64, ...rest }: StreamMessage, limitBytes: number): PlainMessage {
  if (base64 !== undefined) return { ...rest, bytes: Buffer.byteLength(base64, 'base64'), binary: true };
  const bytes = Buffer.byteLength(text);
  if (bytes <= limitBytes) return { ...rest, bytes, text };
  return {
    ...rest,
    bytes,
    text: startOf(Buffer.from(text.slice(0, limitBytes + 1)), limitBytes).toString(),
    cut: true,
  };
}

/** A cut must not fall inside a character, whose later bytes all start with the bits 10. */
function startOf(body: Buffer, limitBytes: number): Buffer {
  let end = Math.min(body.length, limitBytes);
  while (end > limitBytes - 3 && ((body[end] ?? 0) & 0xc0) === 0x80) end--;
  return body.subarray(0, end);
}

function plainBody(message: Message, limitBytes: number): PlainBody {
  const { body, headers } = message;
  const bytes = 'bodyBytes' in message ? message.bodyBytes : body.length;
  if (body.length === 0 || limitBytes <= 0) return { bytes };
  const type = String(headers['content-type'] ?? '');
  const cut = body.length > limitBytes;
  if (/^image\/(png|jpeg|gif|webp)\b/i.test(type)) return cut ? { bytes } : { bytes, base64: body.toString('base64') };
  const start = startOf(body, limitBytes);
  const utf8 = isUtf8(start) || /^multipart\//i.test(type);
  if (!utf8 && !/^text\/|json|xml/i.test(type)) return { bytes };
  const text = utf8 ? start.toString() : decodeText(start, charsetIn(type) ?? 'latin1');
  return { bytes, text, ...(cut && { cut }) };
}

import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import type { Exchange } from '../../common/exchange/exchange.js';
import { exchangeJson } from '../../common/exchange/json.js';
import { isAsymmetric, show } from '../../common/show.js';
import type { Stub } from '../stubs/stub.js';

const headers = z.record(z.string(), z.union([z.string(), z.array(z.string())]));
const body = {
  text: z.string().optional().describe('The body, when it is UTF-8.'),
  base64: z.string().optional().describe('The body, when it is not.'),
};

const party = z.enum(['app', 'server']);
const stream = z.object({
  kind: z.enum(['websocket', 'event-stream']),
  messages: z.array(
    z.object({
      at: z.number(),
      from: party,
      text: z.string().optional(),
      base64: z.string().optional().describe('The message, when it is binary.'),
      event: z.string().optional(),
      id: z.string().optional(),
    }),
  ),
  omitted: z.int().optional().describe('How many later messages passed but were not kept.'),
  retryMs: z.number().optional().describe('The last `retry:` of an event stream.'),
  stalledAt: z.number().optional(),
  end: z
    .object({
      by: party,
      how: z.enum(['close', 'drop', 'limit', 'reset']),
      code: z.int().optional(),
      reason: z.string().optional(),
    })
    .optional(),
});

export const exchangeViewSchema = z
  .object({
    id: z.int(),
    connection: z.int(),
    indexOnConnection: z.int(),
    tag: z.string().optional(),
    protocol: z.literal('h2').optional().describe('Left out for HTTP/1.'),
    request: z.object({
      method: z.string(),
      url: z.string(),
      headers,
      ...body,
      rawBase64: z.string().optional().describe('The body as it was sent, when that was compressed.'),
      operation: z.string().optional().describe('The GraphQL operation that it runs.'),
      bodyError: z.string().optional().describe('Why the body is not whole and decoded.'),
    }),
    response: z.object({ status: z.int(), headers, bodyBytes: z.int(), ...body }).optional(),
    stream: stream.optional().describe('What has passed on a WebSocket or an event stream.'),
    state: z.enum(['open', 'held', 'done', 'aborted']),
    receivedAt: z.number().describe('Real epoch milliseconds.'),
    respondedAt: z.number().optional(),
    endedAt: z.number().optional(),
    stub: z.string().optional(),
    fault: z.string().optional(),
    unmatched: z.string().optional(),
    error: z.string().optional(),
    token: z.object({ action: z.string(), result: z.string(), subject: z.string().optional() }).optional(),
    contract: z
      .object({
        result: z.enum(['fits', 'breaks', 'unchecked', 'elsewhere']),
        operation: z.string().optional(),
        breaches: z.array(z.string()).optional().describe('What the request breaks.'),
        unchecked: z.array(z.string()).optional(),
        drift: z.array(z.string()).optional().describe('What the reply breaks.'),
        replyUnchecked: z.array(z.string()).optional(),
      })
      .optional(),
  })
  .meta({ id: 'Exchange' });

export const stubViewSchema = z
  .looseObject({
    id: z.string(),
    description: z.string(),
    hits: z.int(),
    file: z.string().optional(),
    request: z.unknown(),
    reply: z.unknown().optional().describe('Left out when a function answers.'),
  })
  .meta({ id: 'StubView' });

export function exchangeView(exchange: Exchange): z.infer<typeof exchangeViewSchema> {
  return exchangeJson(exchange, (message) => {
    const { body } = message;
    const content = isUtf8(body) ? { text: body.toString() } : { base64: body.toString('base64') };
    if ('bodyBytes' in message) return { bodyBytes: message.bodyBytes, ...content };
    const { rawBody = body } = message;
    return rawBody === body ? content : { ...content, rawBase64: rawBody.toString('base64') };
  }) as z.infer<typeof exchangeViewSchema>;
}

/** For what only a stub from code can hold. */
export function asData(value: unknown): unknown {
  if (value instanceof RegExp) return { regex: value.source };
  return isAsymmetric(value) ? show(value) : value;
}

export function stubView(stub: Stub): z.infer<typeof stubViewSchema> {
  const { definition, id, description, hits } = stub;
  const reply = stub.dispatcher ? undefined : definition.reply;
  return { ...definition, id, description, hits, file: stub.source.file, reply };
}

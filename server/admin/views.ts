import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import type { Exchange } from '../../common/exchange/exchange.js';
import type { Stub } from '../stubs/stub.js';

const headers = z.record(z.string(), z.union([z.string(), z.array(z.string())]));
const body = {
  text: z.string().optional().describe('The body, when it is UTF-8.'),
  base64: z.string().optional().describe('The body, when it is not.'),
};

export const exchangeViewSchema = z
  .object({
    id: z.int(),
    connection: z.int(),
    indexOnConnection: z.int(),
    tag: z.string().optional(),
    request: z.object({ method: z.string(), url: z.string(), headers, ...body }),
    response: z.object({ status: z.int(), headers, bodyBytes: z.int(), ...body }).optional(),
    state: z.enum(['open', 'held', 'done', 'aborted']),
    receivedAt: z.number().describe('Real epoch milliseconds.'),
    respondedAt: z.number().optional(),
    endedAt: z.number().optional(),
    stub: z.string().optional(),
    fault: z.string().optional(),
    unmatched: z.string().optional(),
    error: z.string().optional(),
    token: z.object({ action: z.string(), result: z.string(), subject: z.string().optional() }).optional(),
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

const bodyView = (bytes: Buffer): object =>
  isUtf8(bytes) ? { text: bytes.toString() } : { base64: bytes.toString('base64') };

export function exchangeView({ request, response, ...rest }: Exchange): z.infer<typeof exchangeViewSchema> {
  const { method, url, headers, body } = request;
  return {
    ...rest,
    request: { method, url, headers, ...bodyView(body) },
    response: response && {
      status: response.status,
      headers: response.headers,
      bodyBytes: response.bodyBytes,
      ...bodyView(response.body),
    },
  };
}

export function stubView({
  definition,
  id,
  description,
  hits,
  source,
  dispatcher,
}: Stub): z.infer<typeof stubViewSchema> {
  return { ...definition, id, description, hits, file: source.file, reply: dispatcher ? undefined : definition.reply };
}

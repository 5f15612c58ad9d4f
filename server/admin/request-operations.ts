import { z } from 'zod';
import { toHar } from '../fixtures/har/export.js';
import { matchSchema, replySchema } from '../fixtures/native/schema.js';
import type { MockServer } from '../server.js';
import type { Hold } from '../stubs/holds.js';
import { AdminError } from './errors.js';
import { operation } from './operation.js';
import { exchangeView, exchangeViewSchema } from './views.js';

const timeoutMs = z.int().min(0).max(3_600_000).optional().describe('5,000 by default. Then the answer is 408.');
const exchanges = z.array(exchangeViewSchema);

function holdById({ core }: MockServer, id: string | undefined): Hold {
  const hold = core.holds.get(Number(id));
  if (!hold) throw new AdminError(404, `No hold has the id ${JSON.stringify(id)}. A release or a reset ends a hold.`);
  return hold;
}

export const requestOperations = {
  listRequests: operation('GET /requests', {
    summary: 'List the journal, oldest first, and how many older entries it has dropped.',
    result: z.object({ dropped: z.int(), exchanges }),
    run: ({ server: { journal } }) => ({ dropped: journal.dropped, exchanges: journal.entries().map(exchangeView) }),
  }),
  getHar: operation('GET /journal.har', {
    summary: 'Give the journal as HAR 1.2.',
    result: z.object({ log: z.unknown() }),
    run: ({ server }) => toHar(server.journal.entries()),
  }),
  clearRequests: operation('DELETE /requests', {
    summary: 'Empty the journal.',
    run: ({ server }) => server.core.clearJournal(),
  }),
  findRequests: operation('POST /requests/find', {
    summary: 'List the matching requests. The answer is 409 if the journal has dropped entries.',
    body: z.strictObject({ request: matchSchema }),
    result: z.object({ count: z.int(), exchanges }),
    run({ server, body }) {
      const found = server.journal.find(body.request);
      return { count: found.length, exchanges: found.map(exchangeView) };
    },
  }),
  waitForRequest: operation('POST /requests/wait', {
    summary: 'Give the first matching request, or with count a later one, waiting for it if need be.',
    body: z.strictObject({ request: matchSchema, count: z.int().min(1).optional(), timeoutMs }),
    result: exchangeViewSchema,
    run: async ({ server, body: { request, ...options } }) =>
      exchangeView(await server.waitForRequest(request, options)),
  }),
  takeRequest: operation('POST /requests/take', {
    summary: 'Give the oldest request that has not been taken yet, waiting for one if need be.',
    body: z.strictObject({ timeoutMs }),
    result: exchangeViewSchema,
    run: async ({ server, body }) => exchangeView(await server.takeRequest(body)),
  }),
  hold: operation('POST /holds', {
    summary: 'Keep matching requests waiting. Use /requests/wait to learn that one has arrived.',
    body: z.strictObject({ request: matchSchema }),
    result: z.object({ id: z.string() }),
    status: 201,
    run: ({ server, body }) => ({ id: String(server.hold(body.request).id) }),
  }),
  release: operation('POST /holds/:id/release', {
    summary: 'Let the held requests go, to the given reply or else to the stubs.',
    body: z.strictObject({ reply: replySchema.optional() }),
    run: ({ server, params, body }) => holdById(server, params.id).release(body.reply),
  }),
};

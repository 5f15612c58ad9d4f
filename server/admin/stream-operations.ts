import { z } from 'zod';
import { schemaOf } from '../../common/shape.js';
import { eventStepShape, socketStepShape, type StreamStep } from '../model/stream-fields.js';
import { validateStep } from '../reply/validate-stream.js';
import type { MockServer } from '../server.js';
import type { OpenStream } from '../streams/open-stream.js';
import { AdminError, parseBody } from './errors.js';
import { operation } from './operation.js';
import { exchangeView, exchangeViewSchema } from './views.js';

const stepSchemas = { websocket: schemaOf(socketStepShape, z), 'event-stream': schemaOf(eventStepShape, z) };

export const streamOperations = {
  listStreams: operation('GET /streams', {
    summary: 'List the exchanges whose WebSocket or event stream is open, oldest first.',
    result: z.object({ exchanges: z.array(exchangeViewSchema) }),
    run: ({ server }) => ({ exchanges: server.core.streams.open().map(({ exchange }) => exchangeView(exchange)) }),
  }),
  driveStream: operation('POST /streams/:id', {
    summary: "Play one step, with no delayMs or await, on an exchange's open stream.",
    body: z.union(Object.values(stepSchemas)),
    run: ({ server, params, body }) => void playStep(server, params.id, body),
  }),
};

/** Gives the stream that the step was played on. */
export function playStep({ core }: MockServer, id: string | undefined, body: unknown): OpenStream {
  const stream = core.streams.get(Number(id));
  if (!stream) throw new AdminError(404, `No exchange with the id ${JSON.stringify(id)} has an open stream.`);
  const step = parseBody<StreamStep>(stepSchemas[stream.log.kind], body);
  if ((step.delayMs ?? step.await) !== undefined) {
    throw new AdminError(400, 'This step is played at once. "delayMs" and "await" belong in the script of a stub.');
  }
  validateStep('The step', step);
  stream.perform(step);
  return stream;
}

import express, { Router } from 'express';
import { z } from 'zod';
import { unitMs } from '../../common/units.js';
import { parseBody } from '../../server/page-host.js';
import { longestRunDays } from '../session/time.js';
import type { Action } from './protocol.js';
import type { Recorder } from './recorder.js';

const pixels = z.number().min(0).max(100_000).transform(Math.floor);
const point = { x: pixels, y: pixels };
const action: z.ZodType<Action> = z.union([
  z.strictObject({ type: z.enum(['tap', 'long-press']), ...point }),
  z.strictObject({ type: z.literal('type'), selector: z.string(), text: z.string() }),
  z.strictObject({
    type: z.enum(['scroll', 'swipe']),
    direction: z.enum(['up', 'down', 'left', 'right']),
    share: z.number().positive().max(1),
    ...point,
  }),
  z.strictObject({ type: z.enum(['enter', 'back', 'rotate', 'offline', 'online', 'restart', 'clear-data']) }),
  z.strictObject({
    type: z.literal('run-for'),
    ms: z
      .number()
      .min(1)
      .refine((ms) => ms <= longestRunDays * unitMs.days, `The clock runs at most ${longestRunDays} days at a time.`),
  }),
]);
const source = z.string().optional();
const claim = z.union([
  z.strictObject({ request: z.coerce.number().int(), source }),
  z.strictObject({ selector: z.string(), source }),
]);
const settings = z.strictObject({ title: z.string().optional(), keepsPauses: z.boolean().optional() });
const saving = z.strictObject({ file: z.string().trim().min(1) });

/** The device's routes. The caller mounts them behind the access control. */
export function deviceRouter(recorder: Recorder, endings: { end(): void; leave(): void }): Router {
  /** Answers with the result, or with 204 if there is none. */
  const answering =
    (work: (request: express.Request) => unknown): express.RequestHandler =>
    async (request, response) => {
      const result = await work(request);
      if (result === undefined) response.status(204).end();
      else response.json(result);
    };
  const routes = {
    'post /actions': ({ body }) => recorder.act(parseBody(action, body)),
    'get /focus': async () => ({ target: await recorder.focusedField() }),
    'get /claims': ({ query }) => recorder.offers(parseBody(claim, { ...query })),
    'post /claims': ({ body }) => recorder.claim(parseBody(claim, body)),
    'delete /steps/:id': ({ params }) => recorder.removeClaim(Number(params.id)),
    'put /spec': ({ body }) => recorder.configure(parseBody(settings, body)),
    'post /spec': ({ body }) => recorder.save(parseBody(saving, body).file),
    'post /start-over': () => recorder.startOver(),
    'post /leave': () => endings.leave(),
  } satisfies Record<string, (request: express.Request) => unknown>;

  const router = Router().use(express.json({ limit: '1mb' }));
  for (const [route, work] of Object.entries(routes)) {
    const [method, path] = route.split(' ') as ['get' | 'post' | 'put' | 'delete', string];
    router[method](path, answering(work));
  }
  return router
    .get('/feed', (_, response) => recorder.feed.serve(response))
    .post(['/close', '/resume'], (_, response) => void response.status(204).end(() => endings.end()));
}

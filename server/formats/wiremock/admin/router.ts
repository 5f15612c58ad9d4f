import { createRequire } from 'node:module';
import express, { Router, type ErrorRequestHandler, type RequestHandler } from 'express';
import { AdminError } from '../../../admin/operation.js';
import { InputError } from '../../../errors.js';
import { limits } from '../../../limits.js';
import type { MockServer, StubHandle } from '../../../server.js';
import type { Delay } from '../../../types.js';
import { drawDelayMs } from '../../../wire/pace.js';
import { Refusal } from '../../field.js';
import { toDelay } from '../response.js';
import { readCall } from './call.js';
import { BodyFiles } from './files.js';
import { mappingRoutes } from './mapping-routes.js';
import { Mappings } from './mappings.js';
import { requestRoutes } from './request-routes.js';

/** The routes under /__admin that WireMock's client libraries call. */
export function wiremockRouter(server: MockServer): Router {
  const { core } = server;
  const { version } = createRequire(import.meta.url)('backcourt/package.json') as { version: string };
  const files = new BodyFiles(core);
  const mappings = new Mappings(core, files);
  const router = Router().use(express.raw({ limit: limits.adminBodyBytes, type: () => true }));
  router.all(['/recordings{/*rest}', '/mappings/save'], ({ path }) => {
    throw new AdminError(501, `/__admin${path} is not supported. To write fixtures, use "backcourt record".`);
  });
  router.use(mappingRoutes(core, mappings), requestRoutes(core, mappings), files.routes(), settingsRoutes(server));
  router.get('/health', (_, response) => {
    const times = { uptimeInSeconds: Math.floor(process.uptime()), timestamp: new Date().toISOString() };
    response.json({ status: 'healthy', message: 'backcourt is ok', version, ...times });
  });
  router.get('/version', (_, response) => void response.json({ version }));
  router.post('/shutdown', (_, response) => void response.once('finish', () => void server.stop()).json({}));
  router.use(({ method, path }) => {
    throw new AdminError(404, `backcourt does not serve WireMock's ${method} /__admin${path}.`);
  });
  return router.use(answerError);
}

/** The global delay, which outlasts a reset as it does in WireMock. A reply's own delay replaces it. */
function settingsRoutes(server: MockServer): Router {
  let settings: unknown = {};
  let delay: Delay | undefined;
  let intercept: StubHandle | undefined;
  const apply = (): void => {
    intercept?.remove();
    if (!delay) return;
    intercept = server.intercept('*', async (_, next) => {
      const reply = await next();
      return { ...reply, delayMs: reply.delayMs ?? drawDelayMs(delay, server.core.random) };
    });
  };
  server.core.afterReset.push(apply);
  const update: RequestHandler = (request, response) => {
    const { body } = readCall(request);
    body.only(['fixedDelay', 'delayDistribution', 'extended', 'proxyPassThrough']);
    delay = toDelay(body.at('fixedDelay').ifGiven?.number(), body.at('delayDistribution'));
    settings = body.value;
    apply();
    response.json({});
  };
  return Router()
    .get('/settings', (_, response) => void response.json({ settings }))
    .post('/settings', update)
    .put('/settings', update);
}

const answerError: ErrorRequestHandler = (error: Error, _, response, next) => {
  if (!(error instanceof InputError || error instanceof AdminError)) return next(error);
  const source = error instanceof Refusal ? { pointer: `/${error.path.join('/')}` } : undefined;
  const errors = [{ code: 10, source, title: error.message, detail: error.message }];
  response.status(error instanceof AdminError ? error.status : 422).json({ errors });
};

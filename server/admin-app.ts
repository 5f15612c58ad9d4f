import express, { Router, type ErrorRequestHandler, type Express, type RequestHandler } from 'express';
import { InputError } from '../common/errors.js';
import { accessControl } from './admin/access.js';
import { apiRouter } from './admin/api.js';
import { asData } from './admin/views.js';
import type { AdminOptions } from './core.js';
import { dashboardPath, tokenFromAddress } from './dashboard/address.js';
import { DroppedEntriesError } from './journal/journal.js';
import { WaitError } from './journal/waiting.js';
import { stringifyJson } from './model/json.js';
import { inMiB, limits } from './model/limits.js';
import { UnjudgedError } from './model/unjudged.js';
import type { MockServer } from './server.js';

/** Puts routes behind the access control, and answers their errors. */
export function guardedApp(options: AdminOptions, routes: Router): Express {
  const app = express().disable('x-powered-by').set('etag', false);
  app.response.json = function (body: unknown) {
    return this.type('json').send(stringifyJson(body, asData));
  };
  app.use((_, response, next) => {
    response.set({ 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' });
    next();
  });
  app.get(dashboardPath, tokenFromAddress);
  return app.use(accessControl(options), routes, answerError);
}

/** Everything under /__backcourt and /__admin. */
export function adminApp(server: MockServer, options: AdminOptions): Express {
  const app = Router();
  let dashboard: Promise<RequestHandler> | undefined;
  app.use(dashboardPath, async (request, response, next) => {
    dashboard ??= import('./dashboard/routes.js').then(({ dashboardRouter }) => dashboardRouter(server));
    (await dashboard)(request, response, next);
  });
  let wiremock: Promise<RequestHandler> | undefined;
  app.use('/__admin', async (request, response, next) => {
    wiremock ??= import('./admin/wiremock/router.js').then(({ wiremockRouter }) => wiremockRouter(server));
    (await wiremock)(request, response, next);
  });
  app.use('/__backcourt', apiRouter(server));
  app.use(({ method, path }, response) => {
    response.status(404).json({ error: `The admin API has no ${method} ${path}. See /__backcourt/openapi.json.` });
  });
  return guardedApp(options, app);
}

const answerError: ErrorRequestHandler = (error: Error & { status?: number; type?: string }, _, response, next) => {
  if (response.headersSent) return next(error);
  const answer = (status: number, text = error.message): void => void response.status(status).json({ error: text });
  if (error instanceof InputError) answer(400);
  else if (error instanceof WaitError) answer(408);
  else if (error instanceof DroppedEntriesError || error instanceof UnjudgedError) answer(409);
  else if (error.type === 'entity.too.large')
    answer(413, `The body is over the limit of ${inMiB(limits.adminBodyBytes)}.`);
  else if (error.type === 'entity.parse.failed') answer(400, `The body is not a JSON object: ${error.message}`);
  else answer(error.status ?? 500);
};

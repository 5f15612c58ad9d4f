import express, { Router, type Request, type RequestHandler } from 'express';
import { z } from 'zod';
import type { Exchange } from '../../common/exchange/exchange.js';
import { pageFrame } from '../../common/page/document.js';
import { AdminError, parseBody } from '../admin/errors.js';
import { playStep } from '../admin/stream-operations.js';
import { limits } from '../model/limits.js';
import { MockRequest } from '../model/request.js';
import type { MockServer } from '../server.js';
import { editReply } from './edits.js';
import { faultChoices, switchOn } from './faults.js';
import { streamUpdates } from './feed.js';
import { routeOf } from './matches.js';
import type { Change } from './protocol.js';
import { saveMiss } from './save-miss.js';
import { hold, switchOff } from './switches.js';
import { exchangeDetail, stubDetail } from './views.js';

/** What a program that serves the page as part of its own may put in. */
export interface DashboardHost {
  /** The bundle that `GET /` serves. */
  page?: 'open';
  /** Wraps each change. `apply` rejects on bad input, and has then changed nothing. */
  around?(apply: () => Promise<Change>): Promise<void>;
  /** Takes the place of the server's own step. A reset of the clock is a step back. */
  advanceClock?(ms: number): Promise<void>;
}

const status = z.int().min(200).max(999);
const fixtureBody = z.strictObject({ status, body: z.string().optional() });
const editBody = fixtureBody.extend({ route: z.string().trim().optional() });
const holdBody = z.strictObject({ route: z.string().trim() });
const expireBody = z.strictObject({ kind: z.enum(['access', 'all']) });
const clockBody = z.strictObject({ ms: z.number() });

/** The page and all that it calls. The caller mounts it behind the access control, and answers its errors. */
export function dashboardRouter(server: MockServer, host: DashboardHost = {}): Router {
  const { core, clock } = server;
  const faultBody = z.strictObject({ fault: z.enum(faultChoices(core)), route: z.string().trim() });
  const exchangeOf = ({ params }: Request): Exchange => {
    const exchange = core.journal.get(Number(params.id));
    if (!exchange) throw new AdminError(404, 'That request is no longer in the journal.');
    return exchange;
  };
  /** Only a saved fixture has more to tell the page than the feed does. */
  const changing =
    (make: (request: Request) => Change | Promise<Change>): RequestHandler =>
    async (request, response) => {
      let change = undefined as Change | undefined;
      const apply = async (): Promise<Change> => (change = await make(request));
      await (host.around ? host.around(apply) : apply());
      if (change?.type === 'fixture') response.status(201).json({ file: change.file, served: change.served });
      else response.status(204).end();
    };
  async function stepClock(ms: number): Promise<Change> {
    await (host.advanceClock ? host.advanceClock(ms) : clock.advance(ms));
    return { type: 'clock', ms };
  }

  const changes: Record<string, (request: Request) => Change | Promise<Change>> = {
    '/requests/:id/fixture': (request) => saveMiss(core, exchangeOf(request), parseBody(fixtureBody, request.body)),
    '/requests/:id/edit': (request) => editReply(core, exchangeOf(request), parseBody(editBody, request.body)),
    '/requests/:id/hold': (request) => hold(core, routeOf(MockRequest.from(exchangeOf(request).request), core)),
    '/requests/:id/step'({ params, body }) {
      const { exchange, log, script } = playStep(server, String(params.id), body);
      const match = routeOf(MockRequest.from(exchange.request), core);
      return { type: 'stream', match, kind: log.kind, script, step: body as object };
    },
    '/holds': ({ body }) => hold(core, parseBody(holdBody, body).route || '*'),
    '/faults'({ body }) {
      const { fault, route } = parseBody(faultBody, body);
      return switchOn(core, fault, route || '*');
    },
    '/expire'({ body }) {
      const { kind } = parseBody(expireBody, body);
      server.issuer().expireTokens(kind);
      return { type: 'expire', kind };
    },
    '/clock/advance': ({ body }) => stepClock(parseBody(clockBody, body).ms),
    '/clock/reset': () => stepClock(0 - clock.offsetMs),
  };

  const router = Router().use(express.json({ limit: limits.adminBodyBytes }));
  for (const [path, make] of Object.entries(changes)) router.post(path, changing(make));
  return router
    .delete(
      '/switches/:id',
      changing(({ params }) => switchOff(core, String(params.id))),
    )
    .get('/', async (_, response) => {
      const { start, end } = await pageFrame(host.page ?? 'dashboard');
      response.set({ 'Content-Security-Policy': "frame-ancestors 'none'", 'Referrer-Policy': 'same-origin' });
      response.type('html').send(start + end);
    })
    .get('/feed', (_, response) => streamUpdates(core, response))
    .get('/requests/:id', (request, response) => void response.json(exchangeDetail(core, exchangeOf(request))))
    .get('/stubs/:serial', ({ params }, response) => {
      const stub = core.dispatch.stubs.all().find(({ serial }) => serial === Number(params.serial));
      if (!stub) throw new AdminError(404, 'That stub has been reloaded or removed.');
      response.json(stubDetail(stub));
    });
}

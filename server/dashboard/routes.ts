import express, { Router } from 'express';
import { z } from 'zod';
import type { Exchange } from '../../common/exchange/exchange.js';
import { pageFrame } from '../../common/page/document.js';
import { AdminError, parseBody } from '../admin/errors.js';
import { limits } from '../model/limits.js';
import type { MockServer } from '../server.js';
import { faultChoices, switchOn } from './faults.js';
import { streamUpdates } from './feed.js';
import { saveMiss } from './save-miss.js';
import { exchangeDetail, stubDetail } from './views.js';

const faultBody = z.strictObject({ fault: z.enum(faultChoices), route: z.string() });
const fixtureBody = z.strictObject({ status: z.int().min(200).max(999), body: z.string() });

/** The page, and what it needs beyond the admin API. The caller mounts it behind the access control. */
export function dashboardRouter({ core }: MockServer): Router {
  const exchangeById = (id: string): Exchange => {
    const exchange = core.journal.get(Number(id));
    if (!exchange) throw new AdminError(404, 'That request is no longer in the journal.');
    return exchange;
  };

  return Router()
    .use(express.json({ limit: limits.adminBodyBytes }))
    .get('/', async (_, response) => {
      const { start, end } = await pageFrame('dashboard');
      response.set({ 'Content-Security-Policy': "frame-ancestors 'none'", 'Referrer-Policy': 'same-origin' });
      response.type('html').send(start + end);
    })
    .get('/feed', (_, response) => streamUpdates(core, response))
    .get('/requests/:id', ({ params }, response) => void response.json(exchangeDetail(core, exchangeById(params.id))))
    .post('/requests/:id/fixture', async ({ params, body }, response) => {
      response.status(201).json(await saveMiss(core, exchangeById(params.id), parseBody(fixtureBody, body)));
    })
    .get('/stubs/:serial', ({ params }, response) => {
      const stub = core.dispatch.stubs.all().find(({ serial }) => serial === Number(params.serial));
      if (!stub) throw new AdminError(404, 'That stub has been reloaded or removed.');
      response.json(stubDetail(stub));
    })
    .post('/faults', ({ body }, response) => {
      const { fault, route } = parseBody(faultBody, body);
      switchOn(core, fault, route.trim() || '*');
      response.status(204).end();
    });
}

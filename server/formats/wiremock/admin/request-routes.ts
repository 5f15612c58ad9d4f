import { Router, type Request } from 'express';
import { AdminError } from '../../../admin/operation.js';
import type { Core } from '../../../core.js';
import type { Exchange } from '../../../exchange.js';
import { toRules } from '../../../match/rules.js';
import { MockRequest } from '../../../request.js';
import { closestStub } from '../../../stubs/closest.js';
import { toRequest } from '../request.js';
import { page, readCall } from './call.js';
import type { Mappings } from './mappings.js';
import { distance, loggedRequest, RequestLog } from './request-log.js';

const nearMissesShown = 3;
const requestJournalDisabled = false;

const nearest = <T extends { matchResult: { distance: number } }>(misses: T[]): T[] =>
  misses.sort((a, b) => a.matchResult.distance - b.matchResult.distance).slice(0, nearMissesShown);

export function requestRoutes(core: Core, mappings: Mappings): Router {
  const router = Router();
  const log = new RequestLog(core, mappings);
  const fitting = (request: Request): Exchange[] => log.find(toRequest(readCall(request).body));
  const unmatched = (): Exchange[] => log.all().filter((exchange) => exchange.unmatched);
  const listing = (exchanges: Exchange[]): object => ({
    requests: exchanges.map(loggedRequest),
    requestJournalDisabled,
  });
  const removed = (exchanges: Exchange[]): object => (log.remove(exchanges), { serveEvents: log.events(exchanges) });
  const byId = (id: string): Exchange[] => log.all().filter((exchange) => log.idOf(exchange) === id);
  const stubsNear = (request: MockRequest, shown: unknown): object[] => {
    // Ours also weighs how alike two paths are, so it settles ties.
    const closest = closestStub(core.dispatch.stubs, request)?.stub;
    const stubs = mappings.all().sort((a, b) => Number(b === closest) - Number(a === closest));
    const misses = stubs.map((stub) => ({ stub, matchResult: { distance: distance(stub.rules, request) } }));
    return nearest(misses).map(({ stub, matchResult }) => ({
      request: shown,
      stubMapping: mappings.view(stub),
      matchResult,
    }));
  };

  router.get('/requests', (request, response) => {
    const { since, matchingStub, unmatched: onlyUnmatched } = request.query as Record<string, string | undefined>;
    const [all, stubOf] = [log.all().reverse(), log.stubFinder()];
    const stub = matchingStub === undefined ? undefined : mappings.find(matchingStub);
    const wanted = all.filter(
      (exchange) =>
        (since === undefined || exchange.receivedAt > Date.parse(since)) &&
        (onlyUnmatched !== 'true' || exchange.unmatched) &&
        (matchingStub === undefined || (stub && stubOf(exchange) === stub)),
    );
    response.json({
      requests: log.events(page(wanted, request)),
      meta: { total: wanted.length },
      requestJournalDisabled,
    });
  });
  router.delete('/requests', (_, response) => (core.clearJournal(), void response.json({})));
  router.post('/requests/reset', (_, response) => (core.clearJournal(), void response.json({})));
  router.post(
    '/requests/count',
    (request, response) => void response.json({ count: fitting(request).length, requestJournalDisabled }),
  );
  router.post('/requests/find', (request, response) => void response.json(listing(fitting(request))));
  router.post('/requests/remove', (request, response) => void response.json(removed(fitting(request))));
  router.post('/requests/remove-by-metadata', (request, response) => {
    const [stubs, stubOf] = [new Set<unknown>(mappings.withMetadata(readCall(request).body)), log.stubFinder()];
    response.json(removed(log.all().filter((exchange) => stubs.has(stubOf(exchange)))));
  });
  router.get('/requests/unmatched', (_, response) => void response.json(listing(unmatched())));
  router.get('/requests/unmatched/near-misses', (_, response) => {
    const near = (exchange: Exchange): object[] =>
      stubsNear(MockRequest.from(exchange.request), loggedRequest(exchange));
    response.json({ nearMisses: unmatched().flatMap(near) });
  });
  router.get('/requests/:id', ({ params }, response) => {
    const [event] = log.events(byId(params.id));
    if (!event) throw new AdminError(404, `No request has the id ${JSON.stringify(params.id)}.`);
    response.json(event);
  });
  router.delete('/requests/:id', ({ params }, response) => (log.remove(byId(params.id)), void response.json({})));

  router.post('/near-misses/request', (request, response) => {
    const { body } = readCall(request);
    const text = (name: string): string | undefined => body.at(name).ifGiven?.text();
    const lines = Object.entries(
      body.at('headers').map((value) =>
        value
          .oneOrMore()
          .map((line) => line.text())
          .join(', '),
      ) ?? {},
    );
    const described = MockRequest.from({
      method: text('method') ?? 'GET',
      url: text('absoluteUrl') ?? core.origin + body.at('url').text(),
      headers: Object.fromEntries(lines.map(([name, value]) => [name.toLowerCase(), value])),
      body: text('bodyAsBase64') ? Buffer.from(text('bodyAsBase64') ?? '', 'base64') : Buffer.from(text('body') ?? ''),
    });
    response.json({ nearMisses: stubsNear(described, body.value) });
  });
  router.post('/near-misses/request-pattern', (request, response) => {
    const { body } = readCall(request);
    const rules = toRules(toRequest(body));
    const misses = log.all().map((exchange) => ({
      exchange,
      matchResult: { distance: distance(rules, MockRequest.from(exchange.request)) },
    }));
    const nearMisses = nearest(misses).map(({ exchange, matchResult }) => ({
      request: loggedRequest(exchange),
      requestPattern: body.value,
      matchResult,
    }));
    response.json({ nearMisses });
  });
  return router;
}

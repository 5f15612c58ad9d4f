import { isDeepStrictEqual } from 'node:util';
import { Router, type Request, type RequestHandler } from 'express';
import { AdminError } from '../../../admin/operation.js';
import type { Core } from '../../../core.js';
import type { Stub } from '../../../stubs/stub.js';
import { idOf, swapState } from '../mapping.js';
import { page, readCall, type Call } from './call.js';
import { mappingFor, type Mappings } from './mappings.js';

export function mappingRoutes(core: Core, mappings: Mappings): Router {
  const router = Router();
  const read = (request: Request): Call => readCall(request, core.options.helpers);
  const listing = (stubs: Stub[], request: Request): object => ({
    mappings: page(stubs, request).map((stub) => mappings.view(stub)),
    meta: { total: stubs.length },
  });
  const done =
    (action: (request: Request<{ id: string }>) => unknown): RequestHandler<{ id: string }> =>
    async (request, response) => {
      await action(request);
      response.json({});
    };

  router.get(['/', '/mappings'], (request, response) => void response.json(listing(mappings.all(), request)));
  router.post(['/mappings', '/mappings/new'], (request, response) => {
    const { body, document } = read(request);
    const stub = mappings.compile(body, document);
    mappings.put(stub);
    response.status(201).json(mappings.view(stub));
  });
  router.delete(
    '/mappings',
    done(() => core.dispatch.stubs.remove(() => true)),
  );
  router.post(
    ['/reset', '/mappings/reset'],
    done(() => mappings.reset()),
  );
  router.post(
    '/mappings/import',
    done((request) => importAll(read(request), mappings)),
  );
  router.post('/mappings/find-by-metadata', (request, response) => {
    response.json(listing(mappings.withMetadata(read(request).body), request));
  });
  router.post(
    '/mappings/remove-by-metadata',
    done((request) => mappings.remove(mappings.withMetadata(read(request).body))),
  );
  router.post(
    '/mappings/remove',
    done((request) => {
      const { body } = read(request);
      const sameRequest = (stub: Stub): boolean =>
        isDeepStrictEqual(mappingFor(stub).request, body.at('request').value);
      const stub = mappings.find(idOf(body)) ?? mappings.all().find(sameRequest);
      mappings.remove(stub ? [stub] : []);
    }),
  );
  router.get('/mappings/:id', ({ params }, response) => void response.json(mappings.view(mappings.get(params.id))));
  router.delete(
    '/mappings/:id',
    done(({ params }) => mappings.remove([mappings.get(params.id)])),
  );
  const edit: RequestHandler<{ id?: string }> = (request, response) => {
    const { body, document } = read(request);
    const stub = mappings.compile(body, document, mappings.idOf(mappings.get(request.params.id ?? idOf(body))));
    mappings.put(stub);
    response.json(mappings.view(stub));
  };
  router.put('/mappings/:id', edit).post('/mappings/edit', edit);

  const scenario = (name: string): { stubs: Stub[]; possibleStates: string[] } => {
    const stubs = mappings.all().filter(({ definition }) => definition.scenario === name);
    if (stubs.length === 0) throw new AdminError(404, `No mapping is in the scenario ${JSON.stringify(name)}.`);
    const named = stubs.flatMap(({ definition }) => [definition.state ?? [], definition.nextState ?? []].flat());
    return { stubs, possibleStates: [...new Set(named.map(swapState))] };
  };
  const { stubs: set } = core.dispatch;
  router.get('/scenarios', (_, response) => {
    const scenarios = [...new Set(mappings.all().flatMap(({ definition }) => definition.scenario ?? []))].map(
      (name) => {
        const { stubs, possibleStates } = scenario(name);
        const state = swapState(set.stateOf(name));
        return { id: name, name, state, possibleStates, mappings: stubs.map((stub) => mappings.view(stub)) };
      },
    );
    response.json({ scenarios });
  });
  router.post(
    '/scenarios/reset',
    done(() => set.states.clear()),
  );
  router.put(
    '/scenarios/:id/state',
    done((request) => {
      const states = [...new Set(['Started', ...scenario(request.params.id).possibleStates])];
      const field = read(request).body.at('state');
      const state = field.ifGiven?.text() ?? 'Started';
      if (!states.includes(state)) field.mustBe(`one of ${states.join(', ')}`);
      set.states.set(request.params.id, swapState(state));
    }),
  );
  return router;
}

/** Here the first of two equal mappings wins. If one is wrong, none is added. */
function importAll({ body, document }: Call, mappings: Mappings): void {
  const options = body.at('importOptions');
  const policy = options.at('duplicatePolicy');
  if (policy.given && policy.value !== 'OVERWRITE' && policy.value !== 'IGNORE') policy.mustBe('OVERWRITE or IGNORE');
  const stubs = body
    .at('mappings')
    .items()
    .reverse()
    .map((mapping) => mappings.compile(mapping, document));
  const ids = new Set(stubs.map(({ id }) => id));
  if (options.at('deleteAllNotInImport').flag())
    mappings.remove(mappings.all().filter((stub) => !ids.has(mappings.idOf(stub))));
  mappings.put(...stubs.filter(({ id }) => policy.value !== 'IGNORE' || !mappings.find(id)));
}

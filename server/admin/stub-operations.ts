import { z } from 'zod';
import { matchSchema, repliesSchema, replySchema, stubSchema } from '../fixtures/native/schema.js';
import { formatProblem, type Problem } from '../fixtures/problem.js';
import { checkMatch } from '../match/check.js';
import type { MockServer } from '../server.js';
import type { Stub, StubSource } from '../stubs/stub.js';
import { AdminError } from './errors.js';
import { operation } from './operation.js';
import { stubView, stubViewSchema } from './views.js';

const created = z.object({ id: z.string() });

function stubById({ core }: MockServer, id: string | undefined): Stub {
  const { stubs, intercepts, fallbacks } = core.dispatch;
  const stub = [stubs, intercepts, fallbacks].flatMap((set) => set.all()).findLast((candidate) => candidate.id === id);
  if (!stub) throw new AdminError(404, `No stub has the id ${JSON.stringify(id)}.`);
  return stub;
}

export const stubOperations = {
  listStubs: operation('GET /stubs', {
    summary: 'List the stubs, with their hit counts.',
    result: z.object({ stubs: z.array(stubViewSchema) }),
    run: ({ server }) => ({ stubs: server.core.dispatch.stubs.all().map(stubView) }),
  }),
  addStubs: operation('POST /stubs', {
    summary: 'Add a stub, or a list of them, until the next reset. If one is wrong, none is added.',
    body: z.union([stubSchema, z.array(stubSchema)]),
    result: z.object({ ids: z.array(z.string()) }),
    status: 201,
    run({ server: { core }, body }) {
      for (const { request } of [body].flat()) checkMatch(request);
      const stubs = [body].flat().map((definition) => core.compile(definition));
      for (const stub of stubs) core.dispatch.stubs.add(stub);
      return { ids: stubs.map(({ id }) => id) };
    },
  }),
  addDescription: operation('POST /descriptions', {
    summary: 'Answer from an OpenAPI description, in JSON or YAML, until the next reset.',
    body: z.string(),
    takesText: true,
    result: z.object({ ids: z.array(z.string()), warnings: z.array(z.string()) }),
    status: 201,
    async run({ server: { core }, body }) {
      const { fixtureOfText } = await import('../fixtures/openapi/load.js');
      const problems: Problem[] = [];
      const fixture = fixtureOfText('description', body, (problem) => problems.push(problem));
      const source: StubSource = { layer: 'added', precedence: fixture.precedence, yields: true };
      const stubs = fixture.stubs.map((definition) => core.compile(definition, source));
      for (const stub of stubs) core.dispatch.stubs.add(stub);
      return {
        ids: stubs.map(({ id }) => id),
        warnings: [...problems, ...(fixture.lint?.() ?? [])].map(formatProblem),
      };
    },
  }),
  getStub: operation('GET /stubs/:id', {
    summary: 'Show one stub, intercept or fallback.',
    result: stubViewSchema,
    run: ({ server, params }) => stubView(stubById(server, params.id)),
  }),
  removeStub: operation('DELETE /stubs/:id', {
    summary: 'Remove one stub, intercept or fallback.',
    run({ server, params }) {
      const unwanted = stubById(server, params.id);
      const { stubs, intercepts, fallbacks } = server.core.dispatch;
      for (const set of [stubs, intercepts, fallbacks]) set.remove((stub) => stub === unwanted);
    },
  }),
  addIntercept: operation('POST /intercepts', {
    summary: 'Answer matching requests ahead of the queue and of every stub.',
    body: z.strictObject({ request: matchSchema, reply: repliesSchema }),
    result: created,
    status: 201,
    run: ({ server, body }) => ({ id: server.intercept(body.request, body.reply).id }),
  }),
  enqueue: operation('POST /queue', {
    summary: 'Queue a reply, or a list of them, for the next requests.',
    body: z.union([replySchema, z.array(replySchema)]),
    run: ({ server, body }) => server.enqueue(...[body].flat()),
  }),
  setFallback: operation('PUT /fallback', {
    summary: 'Answer what nothing else does, in place of the 404.',
    body: repliesSchema,
    result: created,
    run: ({ server, body }) => ({ id: server.fallback(body).id }),
  }),
  getState: operation('GET /states/:scenario', {
    summary: 'Show the state of a scenario. Stubs that name none are in the scenario "default".',
    result: z.object({ state: z.string() }),
    run: ({ server, params }) => ({ state: server.state(params.scenario) }),
  }),
  setState: operation('PUT /states/:scenario', {
    summary: 'Move a scenario to a state.',
    body: z.strictObject({ state: z.string() }),
    run: ({ server, params, body }) => server.setState(body.state, params.scenario),
  }),
};

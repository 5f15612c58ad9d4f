import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Exchange } from '../../common/exchange/exchange.js';
import { displayPath } from '../../common/files.js';
import { streamAskedFor } from '../../common/exchange/stream.js';
import { operationOf } from '../../common/graphql/label.js';
import { resultsFor } from '../../common/graphql/replies.js';
import { AdminError } from '../admin/errors.js';
import type { Core } from '../core.js';
import { loadFixtures } from '../fixtures/load.js';
import { slug } from '../fixtures/native/payload.js';
import { FixtureWriter } from '../fixtures/native/writer.js';
import { MockRequest } from '../model/request.js';
import type { Reply, StubDefinition } from '../model/types.js';
import { isBodiless } from '../reply/body.js';
import { matchOf } from './matches.js';
import type { Change } from './protocol.js';
import { typedBody } from './typed-body.js';

type Draft = { status: number; body?: string };
type Saved = Extract<Change, { type: 'fixture' }>;

/** A double click sends two saves, and the second must see the first one's stub. */
let saves: Promise<unknown> = Promise.resolve();

/** Writes a new fixture file that answers this request, and serves it at once. No file is ever replaced. */
export function saveMiss(core: Core, miss: Exchange, draft: Draft): Promise<Saved> {
  const request = MockRequest.from(miss.request);
  const saving = saves.then(() => save(core, request, replyOf(request, draft)));
  saves = saving.catch(() => undefined);
  return saving;
}

async function save(core: Core, request: MockRequest, reply: Reply): Promise<Saved> {
  const { stubs } = core.dispatch;
  const answering = stubs.find(request);
  if (answering && !answering.dispatcher) throw new AdminError(409, `${answering.description} already answers this.`);
  const definition = { request: matchOf(request, core), reply };
  // Throws before anything is written, since one broken file would stop every later reload.
  core.compile(definition);

  const paths = (core.options.fixtures ?? []).map((path) => resolve(path));
  const served = paths.find((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
  const folder = served ?? (paths[0] ? dirname(paths[0]) : resolve('fixtures'));
  const file = await writeNew(folder, operationOf(request) ?? `${request.method} ${request.path}`, definition);

  // A reload replaces the base layer with what the served paths hold, which would drop a file from elsewhere.
  const layer = served ? 'base' : 'loaded';
  const { fixtures } = await loadFixtures([file], layer);
  if (!stubs.all().some(({ source }) => source.file === file)) core.install(fixtures, layer);
  return { type: 'fixture', match: definition.request, file: displayPath(file), served: served !== undefined };
}

/** The least that such a request's client can take. A stream begins with no message. */
export function placeholderBody(request: MockRequest): string {
  if (streamAskedFor(request)) return '';
  return JSON.stringify(operationOf(request) ? resultsFor(request, { data: {} }) : {});
}

function replyOf(
  request: MockRequest,
  { status, body = isBodiless(status) ? '' : placeholderBody(request) }: Draft,
): Reply {
  const stream = status === 200 && streamAskedFor(request);
  const script = body === '' || { steps: [{ text: body }] };
  if (stream) return stream === 'websocket' ? { webSocket: script } : { eventStream: script };
  return { status, ...typedBody(status, body) };
}

async function writeNew(folder: string, route: string, stub: StubDefinition): Promise<string> {
  // Short enough that the writer keeps the number at its end. The end of a path says most.
  const name = slug(route.length > 50 ? `${route.slice(0, 20)} ${route.slice(-29)}` : route, 'miss');
  for (let copy = 1; ; copy++) {
    try {
      return await new FixtureWriter(folder).write(copy === 1 ? name : `${name}-${copy}`, { stubs: [stub] });
    } catch (error) {
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (!syscall) throw error;
      if (code !== 'EEXIST' || syscall !== 'link')
        throw new AdminError(500, `${folder} cannot be written to (${code}).`);
    }
  }
}

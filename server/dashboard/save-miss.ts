import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Exchange } from '../../common/exchange/exchange.js';
import { displayPath } from '../../common/files.js';
import { isSecretName } from '../../common/secrets/names.js';
import { AdminError } from '../admin/errors.js';
import type { Core } from '../core.js';
import { loadFixtures } from '../fixtures/load.js';
import { slug } from '../fixtures/native/payload.js';
import { FixtureWriter } from '../fixtures/native/writer.js';
import { parseExactJson } from '../model/json.js';
import { hasWildcards } from '../model/path.js';
import { MockRequest } from '../model/request.js';
import type { Match, Reply, StubDefinition } from '../model/types.js';
import type { SavedFixture } from './protocol.js';

/** A double click sends two saves, and the second must see the first one's stub. */
let saves: Promise<unknown> = Promise.resolve();

/** Writes a new fixture file that answers this request, and serves it at once. No file is ever replaced. */
export function saveMiss(core: Core, miss: Exchange, draft: { status: number; body: string }): Promise<SavedFixture> {
  const saving = saves.then(() => save(core, MockRequest.from(miss.request), replyOf(draft.status, draft.body)));
  saves = saving.catch(() => undefined);
  return saving;
}

async function save(core: Core, request: MockRequest, reply: Reply): Promise<SavedFixture> {
  const { stubs } = core.dispatch;
  const answering = stubs.find(request);
  if (answering && !answering.dispatcher) throw new AdminError(409, `${answering.description} already answers this.`);
  const definition = { request: matchOf(request, core), reply };
  // Throws before anything is written, since one broken file would stop every later reload.
  core.compile(definition);

  const paths = (core.options.fixtures ?? []).map((path) => resolve(path));
  const served = paths.find((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
  const folder = served ?? (paths[0] ? dirname(paths[0]) : resolve('fixtures'));
  const file = await writeNew(folder, `${request.method} ${request.path}`, definition);

  // A reload replaces the base layer with what the served paths hold, which would drop a file from elsewhere.
  const layer = served ? 'base' : 'loaded';
  const { fixtures } = await loadFixtures([file], layer);
  if (!stubs.all().some(({ source }) => source.file === file)) core.install(fixtures, layer);
  return { file: displayPath(file), served: served !== undefined };
}

/** A parameter that holds a secret is left out: it must not reach the disk, and the next one will differ. */
function matchOf({ method, host, port, path, query }: MockRequest, { origin }: Core): Match {
  const proxiedHost = String(port) === new URL(origin).port ? '' : host;
  const kept = new URLSearchParams([...query].filter(([name, value]) => !isSecretName(name, value)));
  const search = kept.size > 0 ? `?${kept.toString()}` : '';
  if (!hasWildcards(path)) return `${method} ${proxiedHost}${path}${search}`;
  return { route: `${method} ${proxiedHost}/*${search}`, path: { equals: path } };
}

function replyOf(status: number, body: string): Reply {
  if (body === '' || status === 204 || status === 304) return { status };
  const json = parseExactJson(body);
  return json === undefined ? { status, text: body } : { status, json };
}

async function writeNew(folder: string, route: string, stub: StubDefinition): Promise<string> {
  // Short enough that the writer keeps the number at its end.
  const name = slug(route, 'miss').slice(0, 50);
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

import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { ClientRequest, OutgoingHttpHeaders } from 'node:http';
import { gzipSync } from 'node:zlib';
import type Nock from 'nock';
import type { Core } from '../../core.js';
import { EnvironmentError } from '../../errors.js';
import { FixtureError, type Problem } from '../../fixtures/problem.js';
import { faultKind } from '../../reply/validate.js';
import { MockRequest } from '../../request.js';
import { MockServer, type ServerOptions } from '../../server.js';
import { drawDelayMs, pause } from '../../wire/pace.js';
import { authorityOf, loadSound, namesIn, placedStubs, refusal, toOrigin, wireFields } from './refusals.js';

export interface InterceptOptions extends Pick<ServerOptions, 'helpers' | 'seed'> {
  /** Where the code under test sends the requests of stubs that name no host. */
  origin?: string | string[];
}

export interface Interception {
  /** Takes these interceptors out of nock, and leaves all others. */
  remove(): void;
}

const usualMethods = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'];
const socketErrors = new Map([
  ['reset', 'read ECONNRESET'],
  ['close', 'socket hang up'],
]);

/**
 * Installs fixtures as nock interceptors. The server's own matching and rendering run behind them, so patterns,
 * templates, states and the issuer all work. A request that no stub fits is left to nock.
 */
export async function interceptWithNock(
  paths: string | string[],
  options: InterceptOptions = {},
): Promise<Interception> {
  const { default: nock } = await import('nock').catch((cause: unknown) => {
    throw new EnvironmentError('backcourt/nock needs nock. Run: npm install --save-dev nock', { cause });
  });
  const { helpers, seed } = options;
  const fixtures = await loadSound(paths, helpers);
  const origins = new Set([options.origin ?? []].flat().map((text) => toOrigin(text).origin));
  const hasOrigin = origins.size > 0;
  const methods = new Set(usualMethods);
  const problems: Problem[] = [];
  for (const { stub, place, isFallback } of placedStubs(fixtures)) {
    const names = namesIn(stub.rules, ['clientIp']);
    for (const { reply } of stub.steps) {
      const fault = faultKind(reply);
      names.push(...namesIn(reply, wireFields), ...(fault && !socketErrors.has(fault) ? [`the fault "${fault}"`] : []));
    }
    if (names.length > 0) problems.push(refusal(place(), stub.description, names, 'Use startServer for this stub.'));
    const authority = authorityOf(stub);
    if (!authority && !hasOrigin && !isFallback) {
      problems.push(refusal(place(), stub.description, ['a stub for any host'], 'Give the option "origin".'));
    }
    for (const scheme of authority ? ['http', 'https'] : []) origins.add(new URL(`${scheme}://${authority}`).origin);
    for (const method of [stub.rules.method ?? []].flat()) methods.add(method);
  }
  if (problems.length > 0) throw new FixtureError(problems);

  const { core } = new MockServer({ helpers, seed });
  core.origin = [...origins][0] ?? '';
  core.install(fixtures, 'base');
  const interceptors = [...origins].flatMap((origin) => interceptOrigin(nock(origin), origin, [...methods], core));
  return { remove: () => interceptors.forEach((interceptor) => nock.removeInterceptor(interceptor)) };
}

function interceptOrigin(scope: Nock.Scope, origin: string, methods: string[], core: Core): Nock.Interceptor[] {
  // nock hands its callbacks a parsed body. The text is shown just before each of them, in the same tick.
  let bodyText = '';
  scope.persist().filteringRequestBody((text) => (bodyText = text));
  scope.on('request', (_request, _interceptor, text: string) => (bodyText = text));
  const toRequest = (method: string, target: string, sent: OutgoingHttpHeaders): MockRequest => {
    const headers = Object.entries(sent).map(
      ([name, value]) => [name.toLowerCase(), [value].flat().join(', ')] as const,
    );
    const bytes = /[^\da-f]/.test(bodyText) || bodyText.length % 2 === 1 ? undefined : Buffer.from(bodyText, 'hex');
    const isText = /^text\/|json|urlencoded/.test(String(sent['content-type']));
    const body = bytes && !isText && !isUtf8(bytes) ? bytes : Buffer.from(bodyText);
    return new MockRequest(method, origin, target, Object.fromEntries(headers), body);
  };
  // It fits every path. nock tells interceptors apart by this pattern's text.
  const anyPath = new RegExp(`^|backcourt ${randomUUID()}`);
  return methods.map((method) => {
    const interceptor = scope.intercept(
      anyPath,
      method,
      function (this: { path: string; headers: OutgoingHttpHeaders }) {
        const request = toRequest(method, this.path, this.headers);
        return Boolean(core.dispatch.stubs.find(request) ?? core.dispatch.fallbacks.find(request));
      },
    );
    interceptor.optionally().reply(function (this: { req: ClientRequest }, target) {
      return answer(core, toRequest(method, target, this.req.getHeaders()));
    });
    return interceptor;
  });
}

async function answer(core: Core, request: MockRequest): Promise<Nock.ReplyFnResult> {
  const outcome = await core.dispatch.answer(request);
  const { response, headerList, body, gzip } = core.renderer.render(outcome, request);
  await pause(drawDelayMs(outcome.reply.delayMs, core.random));
  const failure = socketErrors.get(faultKind(outcome.reply) ?? '');
  if (failure) throw Object.assign(new Error(failure), { code: 'ECONNRESET' });
  const file = body.file && readFileSync(body.file.path);
  return [response.status, file ? (gzip ? gzipSync(file) : file) : body.bytes, headerList];
}

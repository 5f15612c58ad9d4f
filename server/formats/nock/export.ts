import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { FixtureError, type Problem } from '../../fixtures/problem.js';
import { hasWildcards } from '../../match/path.js';
import { isRules } from '../../match/value.js';
import { readBody } from '../../reply/body.js';
import { addCacheHeaders } from '../../reply/caching.js';
import { ReplyHeaders } from '../../reply/headers.js';
import { parseJson } from '../../request.js';
import type { Step, Stub } from '../../stubs/stub.js';
import type { MatchRules, ValueMatcher, ValueRules } from '../../types.js';
import { defined } from '../field.js';
import { authorityOf, loadSound, namesIn, placedStubs, refusal, toOrigin, wireFields } from './refusals.js';

export interface ExportOptions {
  /** For stubs that name no host. It also gives its scheme to those that name its host; the rest get `https`. */
  origin?: string;
  /** A definition answers once. This many stand for a reply that never runs out. 1 by default. */
  repeat?: number;
  /** With this, a stub that nock cannot express is reported here and left out. Without it, the export fails. */
  onRefused?: (problem: Problem) => void;
}

type Json = JsonValue[] | { [key: string]: JsonValue };
type JsonValue = string | number | boolean | null | Json;

/** What `nock.define` reads. */
export interface NockDefinition {
  scope: string;
  method: string;
  path: string;
  body?: string | Json;
  reqheaders?: Record<string, string>;
  badheaders?: string[];
  status: number;
  rawHeaders: string[];
  response: string | Json;
  responseIsBinary: boolean;
}

type RequestPart = Pick<NockDefinition, 'scope' | 'path' | 'body' | 'reqheaders' | 'badheaders'>;
/** Notes what cannot be expressed, and gives a stand-in so that the rest is looked at too. */
type Refuse = (name: string) => '';

const dynamicFields = [
  'template',
  'revalidate',
  'expiresInSeconds',
  'auth',
  'delayMs',
  'fault',
  ...wireFields,
] as const;
const way = 'Use interceptWithNock or the server for it.';

/** Fixtures of any format as nock definitions, with the stub that would win first. */
export async function toNockDefinitions(
  paths: string | string[],
  options: ExportOptions = {},
): Promise<NockDefinition[]> {
  const origin = options.origin === undefined ? undefined : toOrigin(options.origin);
  const fixtures = await loadSound(paths);
  const problems = fixtures.flatMap(({ fixture }) =>
    fixture.issuer ? [refusal(fixture.locate(['issuer']), 'The issuer', ['"issuer"'], way)] : [],
  );
  const exported = placedStubs(fixtures).flatMap(({ stub, place }) => {
    const names = [
      ...namesIn(stub.definition, ['state', 'auth']),
      ...stub.steps.flatMap(({ reply }) => namesIn(reply, dynamicFields)),
    ];
    const refuse: Refuse = (name) => (names.push(name), '');
    const methods = [stub.rules.method ?? refuse('a stub for any method')].flat();
    const request = toRequest(stub, origin, refuse);
    if (names.length === 0) return [{ stub, methods, request }];
    problems.push(refusal(place(), stub.description, names, way));
    return [];
  });
  if (options.onRefused) problems.forEach(options.onRefused);
  else if (problems.length > 0) throw new FixtureError(problems);
  return exported
    .sort((a, b) => (a.stub.outranks(b.stub) ? -1 : 1))
    .flatMap(({ stub: { steps }, methods, request: { scope, ...request } }) =>
      steps.flatMap((step) => {
        const length = step.reply.times ?? (step === steps.at(-1) ? (options.repeat ?? 1) : 1);
        return methods.flatMap((method) =>
          Array.from({ length }, () => ({ scope, method, ...request, ...toResponse(step) })),
        );
      }),
    );
}

const onlyKeys = (rules: ValueRules, ...keys: string[]): boolean =>
  Object.keys(rules).every((key) => keys.includes(key));

/** The one value that a matcher accepts, if that is all it does. */
function literal(matcher: ValueMatcher): string | undefined {
  if (typeof matcher !== 'object') return String(matcher);
  return isRules(matcher) && onlyKeys(matcher, 'equals') ? matcher.equals?.toString() : undefined;
}

const isAbsent = (matcher: ValueMatcher): boolean => isRules(matcher) && matcher.absent === true;

function literalPairs(kind: string, matchers: Record<string, ValueMatcher>, refuse: Refuse): [string, string][] {
  return Object.entries(matchers).flatMap(([name, matcher]) => {
    const all = isAbsent(matcher) ? [] : (isRules(matcher) && (matcher.exactly ?? matcher.includes)) || [matcher];
    return all.map((one): [string, string] => [name, literal(one) ?? refuse(`the matcher of the ${kind} "${name}"`)]);
  });
}

function toRequest(stub: Stub, origin: URL | undefined, refuse: Refuse): RequestPart {
  const { rules } = stub;
  const { host, path, url, query = {}, headers = {} } = rules;
  namesIn(rules, ['params', 'cookies', 'multipart', 'clientIp']).forEach(refuse);
  if (host !== undefined && typeof host !== 'string') refuse('a pattern for the host');
  const authority = authorityOf(stub) ?? origin?.host ?? refuse('a stub for any host (give an origin)');
  const scheme = rules.scheme ?? (authority === origin?.host ? origin.protocol.slice(0, -1) : 'https');
  const written = url ?? (typeof path === 'string' && hasWildcards(path) ? undefined : path);
  const target = (written === undefined ? undefined : literal(written)) ?? refuse('a pattern for the path');
  const search = url === undefined ? new URLSearchParams(literalPairs('parameter', query, refuse)).toString() : '';
  const wanted = literalPairs('header', headers, refuse);
  const unwanted = Object.keys(headers).filter((name) => isAbsent(headers[name] as ValueMatcher));
  return defined({
    scope: `${scheme}://${authority}${/:\d+$/.test(authority) ? '' : scheme === 'https' ? ':443' : ':80'}`,
    path: target.replace(/[^!-~]+/g, encodeURI) + (search && `?${search}`),
    body: toBody(rules, refuse) as RequestPart['body'],
    reqheaders: wanted.length > 0 ? Object.fromEntries(wanted) : undefined,
    badheaders: unwanted.length > 0 ? unwanted.map((name) => name.toLowerCase()) : undefined,
  });
}

function toBody({ body, json, form, exactForm }: MatchRules, refuse: Refuse): unknown {
  if (json !== undefined) return refuse('"json", which allows extra fields (body: { json } does not)');
  if (form && !exactForm) return refuse('"form" without "exactForm"');
  if (form) return Object.fromEntries(literalPairs('form field', form, refuse));
  if (body === undefined) return undefined;
  const exactly = (matcher: ValueMatcher): unknown => {
    if (!isRules(matcher)) return literal(matcher);
    if (isAbsent(matcher)) return '';
    if (onlyKeys(matcher, 'equals', 'ignoreLineBreaks')) return matcher.equals?.toString();
    if (onlyKeys(matcher, 'form')) return matcher.form;
    if (onlyKeys(matcher, 'json'))
      return JSON.stringify(matcher.json).includes('${json-unit.') ? undefined : matcher.json;
    if (onlyKeys(matcher, 'base64')) {
      const bytes = Buffer.from(matcher.base64 ?? '', 'base64');
      return bytes.toString(isUtf8(bytes) ? 'utf8' : 'hex');
    }
    // One value in two spellings, such as JSON and a form, is what nock's own matching accepts.
    const spellings = (onlyKeys(matcher, 'any') && matcher.any?.map(exactly)) || [];
    const texts = spellings.map((one) =>
      JSON.stringify(one, (_, item: object | string | number) => (typeof item === 'object' ? item : String(item))),
    );
    return new Set(texts).size === 1 ? spellings[0] : undefined;
  };
  return exactly(body) ?? refuse('the matcher of the body');
}

function toResponse({ reply, folders = [] }: Step): Omit<NockDefinition, keyof RequestPart | 'method'> {
  const body = readBody(reply, folders);
  const headers = new ReplyHeaders(reply.headers);
  const type = reply.contentType ?? body.type;
  if (type) headers.setIfAbsent('Content-Type', type);
  addCacheHeaders(reply, headers, 0);
  let bytes = body.file ? readFileSync(body.file.path) : body.bytes;
  if (reply.gzip === 'always') {
    bytes = gzipSync(bytes);
    headers.set('Content-Encoding', 'gzip');
  }
  if (bytes.length > 0) headers.delete('Content-Length');
  const head = { status: reply.status ?? 200, rawHeaders: headers.toList() };
  const text = bytes.toString();
  const parsed = parseJson(text);
  // nock parses a response that is JSON and writes it again, so only what survives that can be given as it is.
  const survives =
    parsed === undefined ||
    (typeof parsed === 'object' && parsed && JSON.stringify(parsed) === text && headers.get('Content-Type'));
  if (headers.get('Content-Encoding')) return { ...head, response: [bytes.toString('hex')], responseIsBinary: false };
  if (isUtf8(bytes) && survives) return { ...head, response: (parsed ?? text) as string, responseIsBinary: false };
  return { ...head, response: bytes.toString('hex'), responseIsBinary: true };
}

import { namesSite } from '../../common/addresses.js';
import type { Part } from '../../common/exchange/multipart.js';
import type { MatchRules, PartMatch, ValueMatcher } from '../model/match-fields.js';
import { hasWildcards, normalizePath, pathParams, patternToRegExp } from '../model/path.js';
import type { MockRequest } from '../model/request.js';
import { UnjudgedError } from '../model/unjudged.js';
import { allHold, type Condition } from './condition.js';
import { graphqlCondition } from './graphql.js';
import { compileValues, isRules, toRegExp } from './value.js';

export { allHold, type Condition };

type Reader = Condition['read'];

const listOf = <T>(value: T | undefined): T[] => (value === undefined ? [] : [value]);
const bodyOf = ({ body }: { body: Buffer }): Buffer[] => (body.length > 0 ? [body] : []);

function condition(subject: string, matcher: ValueMatcher, read: Reader, expected: unknown = matcher): Condition {
  const test = compileValues(matcher);
  return { subject, expected, read, holds: (request) => test(read(request)) };
}

const ifGiven = (subject: string, matcher: ValueMatcher | undefined, read: Reader): Condition[] =>
  matcher === undefined ? [] : [condition(subject, matcher, read)];

function named(
  kind: string,
  matchers: Record<string, ValueMatcher> | undefined,
  read: (request: MockRequest, name: string) => string[],
): Condition[] {
  return Object.entries(matchers ?? {}).map(([name, matcher]) =>
    condition(`${kind} ${name}`, matcher, (request) => read(request, name)),
  );
}

/** For a condition that reads the body, which says nothing true of a body that could not be decoded. */
const onBody = (inner: Condition): Condition => ({
  ...inner,
  holds(request) {
    if (!request.bodyError) return inner.holds(request);
    throw new UnjudgedError(`Whether ${request.method} ${request.path} fits cannot be told. ${request.bodyError}`);
  },
});

/** Recordings hold a compressed upload as the bytes that were sent, so `base64` fits those too. */
function bodyCondition(matcher: ValueMatcher): Condition {
  const decoded = onBody(condition('body', matcher === '' ? { absent: true } : matcher, bodyOf));
  const sent = bytesIn(matcher);
  if (sent.length === 0) return decoded;
  return {
    ...decoded,
    holds: (request) => sent.some((bytes) => bytes.equals(request.rawBody)) || decoded.holds(request),
  };
}

function bytesIn(matcher: ValueMatcher): Buffer[] {
  if (!isRules(matcher) || Object.keys(matcher).length !== 1) return [];
  return matcher.any?.flatMap(bytesIn) ?? listOf(matcher.base64).map((text) => Buffer.from(text, 'base64'));
}

function onlyNames(kind: string, allowed: object, read: (request: MockRequest) => URLSearchParams): Condition {
  const extras = (request: MockRequest): string[] =>
    [...read(request).keys()].filter((n) => !Object.hasOwn(allowed, n));
  return condition(`any other ${kind}`, { absent: true }, extras);
}

function siteOf({ host, port, scheme }: MockRequest): string | undefined {
  if (!namesSite(host)) return undefined;
  return port === (scheme === 'https' ? 443 : 80) ? host : `${host}:${port}`;
}

function methodCondition({ method }: MatchRules): Condition[] {
  return listOf(method).map((name) => condition('method', { any: [name].flat() }, (request) => [request.method], name));
}

export function pathCondition({ path }: MatchRules): Condition[] {
  if (typeof path !== 'string') return ifGiven('path', path, (request) => [request.path]);
  const matcher = hasWildcards(path) ? patternToRegExp(path) : normalizePath(path);
  return [condition('path', matcher, (request) => [normalizePath(request.path)], path)];
}

/** The pattern from which `request.params` is read. */
export function paramsPattern({ path }: MatchRules): string | RegExp | undefined {
  if (typeof path === 'string' || path instanceof RegExp) return path;
  return isRules(path) && path.regex !== undefined ? toRegExp(path.regex, path.ignoreCase) : undefined;
}

/** Everything but the method and the path, cheapest first. */
export function otherConditions(rules: MatchRules): Condition[] {
  const { query, body, json, form } = rules;
  const site = rules.site === undefined ? undefined : rules.site.toLowerCase();
  const pattern = rules.params && paramsPattern(rules);
  const all = [
    ...ifGiven('scheme', rules.scheme, (request) => [request.scheme]),
    ...ifGiven('host', rules.host, (request) => [request.host]),
    ...ifGiven('site', site, (request) => listOf(siteOf(request) ?? site)),
    ...ifGiven('client address', rules.clientIp, (request) => listOf(request.clientIp)),
    ...ifGiven('port', rules.port, (request) => [String(request.port)]),
    ...ifGiven('url', rules.url, (request) => [request.target]),
    ...named('path parameter', rules.params, ({ path }, name) => listOf(pathParams(pattern ?? '', path)[name])),
    ...named('query parameter', query, (request, name) => request.query.getAll(name)),
    ...named('header', rules.headers, (request, name) => request.headerValues(name)),
    ...named('cookie', rules.cookies, (request, name) => request.cookies.getAll(name)),
    ...named('form field', form, (request, name) => request.form().getAll(name)).map(onBody),
  ];
  if (rules.graphql !== undefined) all.push(graphqlCondition(rules.graphql));
  if (rules.exactQuery) all.push(onlyNames('query parameter', query ?? {}, (request) => request.query));
  if (rules.exactForm) all.push(onBody(onlyNames('form field', form ?? {}, (request) => request.form())));
  if (body !== undefined) all.push(bodyCondition(body));
  if (json !== undefined) all.push(onBody(condition('JSON body', { json, ignoreExtra: true }, bodyOf, json)));
  return all.concat(rules.multipart?.map(partCondition).map(onBody) ?? []);
}

export const readsBody = ({ body, json, form, exactForm, multipart, graphql }: MatchRules): boolean =>
  (body ?? json ?? form ?? exactForm ?? multipart ?? graphql) !== undefined;

function partCondition(match: PartMatch): Condition {
  const on = (matcher: ValueMatcher | undefined, read: (part: Part) => (string | Buffer)[]) =>
    listOf(matcher)
      .map(compileValues)
      .map((test) => (part: Part) => test(read(part)));
  const tests = [
    ...on(match.name, (part) => listOf(part.name)),
    ...on(match.fileName, (part) => listOf(part.fileName)),
    ...on(match.body, bodyOf),
    ...Object.entries(match.headers ?? {}).flatMap(([name, matcher]) =>
      on(matcher, (part) => listOf(part.headers[name.toLowerCase()])),
    ),
  ];
  const fits = (part: Part): boolean => tests.every((test) => test(part));
  return {
    subject: match.every ? 'every part' : 'one part',
    expected: match,
    read: (request) => request.parts().map((part) => part.name ?? '(unnamed)'),
    holds(request) {
      const parts = request.parts();
      return match.every ? parts.length > 0 && parts.every(fits) : parts.some(fits);
    },
  };
}

export function allConditions(rules: MatchRules): Condition[] {
  return [...methodCondition(rules), ...pathCondition(rules), ...otherConditions(rules)];
}

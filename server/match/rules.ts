import { METHODS } from 'node:http';
import { InputError } from '../../common/errors.js';
import { isFields, isAsymmetric, show } from '../../common/show.js';
import { unknownWord } from '../../common/spelling.js';
import { escapeRegExp } from '../../common/text.js';
import type { Match, MatchRules, ValueMatcher } from '../model/match-fields.js';
import { describeGraphql } from './graphql.js';

/** Any form of match as rules, with `route` spelt out and the methods in upper case. */
export function toRules(match: Match): MatchRules {
  const rules = spellOut(match);
  const twice = typeof rules.path === 'string' && /\/(:[A-Za-z_]\w*)\b.*\/\1\b/.exec(rules.path);
  if (twice) throw new InputError(`The path ${show(rules.path)} names ${twice[1]} twice. Rename one.`);
  return rules;
}

function spellOut(match: Match): MatchRules {
  if (typeof match === 'string') return parseRoute(match);
  if (match instanceof RegExp) return { path: match };
  const { route, method, ...rest } = match;
  const base = route === undefined ? {} : parseRoute(route);
  const rules: MatchRules = { ...base, ...rest };
  if (base.query && rest.query) rules.query = { ...base.query, ...rest.query };
  if (method !== undefined) rules.method = Array.isArray(method) ? method.map(knownMethod) : optionalMethod(method);
  if (typeof rest.host === 'string') rules.host = hostMatcher(rest.host);
  if (typeof rest.path === 'string' && !/^[/*][^?]*$/.test(rest.path)) {
    throw new InputError(`The path "${rest.path}" must start with "/" and hold no "?". Parameters go under "query".`);
  }
  return rules;
}

const routeSyntax =
  /^(?:(?<method>[A-Za-z-]+)\s+)?(?:(?<scheme>https?|wss?):\/\/)?(?<host>\[[^\]]+\]|[^/\s:?]*)(?::(?<port>\d+))?(?<path>\/[^?]*)?(?:\?(?<query>.*))?$/;

function parseRoute(route: string): MatchRules {
  const parts = routeSyntax.exec(route.trim())?.groups ?? {};
  const { method, scheme, host, path } = parts;
  const lacksSpace = !method && !scheme && /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS|ANY)\*?$/i.test(host ?? '');
  if (lacksSpace || (path === undefined && host !== '*' && scheme === undefined)) {
    throw new InputError(
      `The route ${JSON.stringify(route)} is not understood. Write it as "GET /feed", "POST api.example.test/posts/:id" or "/img/*".`,
    );
  }
  const rules: MatchRules = {
    method: method && optionalMethod(method),
    path: path ?? (host === '*' ? undefined : '/'),
  };
  // A WebSocket begins as an HTTP request.
  if (scheme) rules.scheme = scheme.replace('ws', 'http') as MatchRules['scheme'];
  if (host && host !== '*') rules.host = hostMatcher(host);
  if (parts.port) rules.port = Number(parts.port);
  if (parts.query) rules.query = queryMatchers(new URLSearchParams(parts.query));
  return rules;
}

function queryMatchers(query: URLSearchParams): Record<string, ValueMatcher> {
  return Object.fromEntries(
    [...query].map(([name, value]) => [name, query.getAll(name).length > 1 ? { includes: query.getAll(name) } : value]),
  );
}

function hostMatcher(host: string): ValueMatcher {
  const lower = host.toLowerCase();
  return lower.includes('*') ? { regex: `^${lower.split('*').map(escapeRegExp).join('.*')}$` } : lower;
}

function optionalMethod(method: string): string | undefined {
  return method.toUpperCase() === 'ANY' ? undefined : knownMethod(method);
}

/** Returns Node's own string, which a request's method can then be compared with by identity. */
function knownMethod(method: string): string {
  const upper = method.toUpperCase();
  const known = METHODS.find((name) => name === upper);
  if (known) return known;
  throw new InputError(unknownWord('The method', method, ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS']));
}

const shownInFull = ['route', 'method', 'site', 'host', 'path', 'url', 'graphql'];

const holdsMatcher = (value: unknown): boolean =>
  isAsymmetric(value) || (typeof value === 'object' && Object.values(value ?? {}).some(holdsMatcher));

/** One line for people, such as `GET /feed` or `POST /posts (with headers, json)`. */
export function describeMatch(match: Match): string {
  if (typeof match === 'string' || match instanceof RegExp) return String(match);
  const { route, method, host = match.site } = match;
  const text = (value: unknown): string => {
    const plain = isFields(value) && Object.keys(value).join() === 'equals' ? value.equals : value;
    return typeof plain === 'string' ? plain : show(value);
  };
  const place = route ?? `${host === undefined ? '' : text(host)}${text(match.path ?? match.url ?? '/*')}`;
  const more = Object.entries(match)
    .filter(([name]) => !shownInFull.includes(name))
    .map(([name, value]) => (holdsMatcher(value) ? `${name}: ${show(value)}` : name))
    .join(', ');
  const line = `${method ? `${[method].flat().join('|').toUpperCase()} ` : ''}${place}`;
  const operation = match.graphql && describeGraphql(match.graphql);
  const subject = operation && line === '/*' ? `GraphQL ${operation}` : `${line}${operation ? ` (${operation})` : ''}`;
  return `${subject}${more && ` (with ${more})`}`;
}

// The matches that the page makes from a request.
import { matchOfLabel, operationOf } from '../../common/graphql/label.js';
import { isSecretName } from '../../common/secrets/names.js';
import type { Core } from '../core.js';
import { isMatch } from '../match/check.js';
import { hasWildcards } from '../model/path.js';
import type { MockRequest } from '../model/request.js';
import type { Match, MatchRules } from '../model/types.js';
import { unlessUnjudged } from '../model/unjudged.js';
import type { Stub } from '../stubs/stub.js';

/** Its GraphQL operation, or else its method and path with this query. */
export function routeOf(request: MockRequest, { origin }: Core, query = new URLSearchParams()): Match {
  const operation = operationOf(request);
  if (operation) return { graphql: matchOfLabel(operation) };
  const { method, host, port, path } = request;
  const proxiedHost = String(port) === new URL(origin).port ? '' : host;
  const search = query.size > 0 ? `?${query.toString()}` : '';
  const route = `${method} ${proxiedHost}${path}${search}`;
  if (!hasWildcards(path) && isMatch(route)) return route;
  const values = [...new Set(query.keys())].map((name) => [name, query.get(name) as string] as const);
  const rest = { ...(proxiedHost && { host }), ...(query.size > 0 && { query: Object.fromEntries(values) }) };
  return { method, path: { equals: path }, ...rest };
}

/** A parameter that holds a secret is left out: it must not reach the disk, and the next one will differ. */
export const matchOf = (request: MockRequest, core: Core): Match =>
  routeOf(request, core, new URLSearchParams([...request.query].filter(([name, value]) => !isSecretName(name, value))));

/** With no further parameter, since a stub that is added for `/feed` would also outrank the fixture of `/feed?page=2`. */
export function exactMatchOf(request: MockRequest, core: Core): Match {
  const match = matchOf(request, core);
  if (operationOf(request)) return match;
  const secrets = [...request.query].filter(([name, value]) => isSecretName(name, value));
  const query = Object.fromEntries(secrets.map(([name]) => [name, { absent: false }]));
  const rules = typeof match === 'string' ? { route: match } : match;
  return {
    ...rules,
    ...(secrets.length > 0 && { query: { ...(rules as MatchRules).query, ...query } }),
    exactQuery: true,
  };
}

/** What would answer the request now. A function is passed over, since only calling it would tell. */
export function answeringStub({ dispatch: { stubs, fallbacks } }: Core, request: MockRequest): Stub | undefined {
  return unlessUnjudged(() => {
    for (const set of [stubs, fallbacks]) {
      let stub = set.find(request);
      while (stub?.dispatcher) stub = set.find(request, stub);
      if (stub) return stub;
    }
    return undefined;
  });
}

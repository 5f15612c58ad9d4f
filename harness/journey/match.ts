import { isMatch, type MatchRules } from '../../server/match/route.js';
import type { Redactor } from '../../server/record/index.js';
import { matchFor, onOperation, routeOf, targetOf, type Route, type Target } from '../trace/target.js';

const plainPath = /^[\w/.~:-]+$/;
const randomId = /[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}/i;

/** SDKs make up an id for each install and put it in their paths, and each test begins with a new install. */
function withoutRandomIds<T>(pattern: T, pathname: string): T | string {
  const path = pattern ?? pathname;
  if (typeof path !== 'string') return pattern;
  const segments = path.split('/').map((segment, index) => (randomId.test(segment) ? `:id${index}` : segment));
  const general = segments.join('/');
  return general !== path && plainPath.test(general) ? general : pattern;
}

/**
 * A match for this request, whatever the secrets in its path are, and unless `keepsIds` its random ids. `name` is the
 * same for equal matches.
 */
export function redactedMatch(
  request: Target,
  redactor: Redactor,
  { keepsIds }: { keepsIds?: boolean } = {},
): { name: string; match: MatchRules | string } {
  const { method } = request;
  const { hostname: host, pathname } = new URL(request.url);
  const path = keepsIds ? redactor.path(pathname) : withoutRandomIds(redactor.path(pathname), pathname);
  const isRoute = typeof path === 'string' && plainPath.test(path) && isMatch(`${method} ${host}${path}`);
  const place = isRoute ? `${method} ${host}${path}` : path ? { method, host, path } : matchFor(routeOf(request));
  const match = onOperation(place, targetOf(request).operation);
  return { name: JSON.stringify(match), match };
}

/** A host that a route cannot name, such as one without a dot, is left out. No route has `//` in its path. */
export function routeFor(match: MatchRules | string): Route | undefined {
  if (typeof match === 'string') return match;
  const { method, path, route, graphql } = match;
  if (graphql !== undefined) return { ...(route && { route }), graphql };
  const exact = typeof path === 'object' && 'equals' in path ? path.equals : undefined;
  return typeof method === 'string' && typeof exact === 'string' && /^(\/[\w.~-]+)*\/?$/.test(exact)
    ? `${method} ${exact}`
    : undefined;
}

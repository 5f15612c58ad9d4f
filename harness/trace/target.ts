import { matchOfLabel, operationOf, withOperation } from '../../common/graphql/label.js';
import type { MatchRules } from '../../server/match/route.js';

/** A request, as it is recognised in another run. The query is left out, since it may hold a time or a nonce. */
export interface Target {
  method: string;
  url: string;
  /** Each GraphQL operation is a request of its own. Of an arrival or a GET, it is read from the request itself. */
  operation?: string;
}

/** What a claim about the app names: a route, or a GraphQL operation, on one route or on any. */
export type Route = string | (Pick<MatchRules, 'route'> & Required<Pick<MatchRules, 'graphql'>>);

/** Without its GraphQL operation. */
export function routeOf({ method, url }: Target): Target {
  return { method, url: url.replace(/[?#].*/s, '') };
}

export function targetOf(request: Target): Target {
  const operation = operationOf(request);
  return { ...routeOf(request), ...(operation && { operation }) };
}

export function nameOf(request: Target): string {
  return withOperation(`${request.method} ${request.url}`, operationOf(request));
}

/** Equal for two requests that are the same one in another run. */
export const targetName = (request: Target): string => nameOf(targetOf(request));

/** A target that names no operation stands for all on its route. Which one a call ran is known only once it arrives. */
export function standsFor(wide: Target, target: Target): boolean {
  return nameOf(wide) === nameOf(wide.operation === undefined ? routeOf(target) : target);
}

export function matchFor({ method, url, operation }: Target): MatchRules | string {
  const { hostname, pathname } = new URL(url);
  // In a route, a host without a dot is taken for a path that lacks its slash.
  const isRoute = /^[\w/.~-]+$/.test(pathname) && /\.|^localhost$/.test(hostname);
  return onOperation(
    isRoute ? `${method} ${hostname}${pathname}` : { method, host: hostname, path: { equals: pathname } },
    operation,
  );
}

export function onOperation(match: MatchRules | string, operation: string | undefined): MatchRules | string {
  if (operation === undefined) return match;
  return { ...(typeof match === 'string' ? { route: match } : match), graphql: matchOfLabel(operation) };
}

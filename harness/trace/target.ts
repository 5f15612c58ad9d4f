import type { MatchRules } from '../../server/match/route.js';

/** A request, as it is recognised in another run. The query is left out, since it may hold a time or a nonce. */
export interface Target {
  method: string;
  url: string;
}

export function targetOf({ method, url }: Target): Target {
  return { method, url: url.replace(/[?#].*/s, '') };
}

export function nameOf({ method, url }: Target): string {
  return `${method} ${url}`;
}

export function matchFor({ method, url }: Target): MatchRules | string {
  const { hostname, pathname } = new URL(url);
  // In a route, a host without a dot is taken for a path that lacks its slash.
  return /^[\w/.~-]+$/.test(pathname) && /\.|^localhost$/.test(hostname)
    ? `${method} ${hostname}${pathname}`
    : { method, host: hostname, path: { equals: pathname } };
}

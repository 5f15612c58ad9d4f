import type { MatchRules } from '../../../server/match/route.js';
import type { Redactor } from '../../../server/record/index.js';
import type { JourneyResult } from '../../journey/journey.js';
import { launchSource, literal, stepSource } from '../../journey/source.js';
import type { LaunchOptions } from '../../session/intent.js';
import type { Target } from '../../trace/target.js';
import type { Timeline } from '../../trace/types.js';
import { cacheMatchers } from '../../wdio/matchers/cache.js';
import { outcomeMatchers } from '../../wdio/matchers/outcomes.js';
import { redactedMatch } from './redaction.js';
import { screenClaims } from './screen-claims.js';

/** A claim that none is sent would pass while a timer is about to send one. */
const noRequests = '// No request was seen, so nothing about the network is asserted yet.';

type Runs = [JourneyResult, JourneyResult];

/** Strongest first. No failure is claimed, since it may come of a made-up reply. */
const appClaims = { toHaveDelivered: outcomeMatchers.toHaveDelivered, toHaveFetched: cacheMatchers.toHaveFetched };

/** A host that a route cannot name, such as one without a dot, is left out. No route has `//` in its path. */
function routeFor(match: MatchRules | string): string | undefined {
  if (typeof match === 'string') return match;
  const { method, path } = match;
  const exact = typeof path === 'object' && 'equals' in path ? path.equals : undefined;
  return typeof method === 'string' && typeof exact === 'string' && /^(\/[\w.~-]+)*\/?$/.test(exact)
    ? `${method} ${exact}`
    : undefined;
}

/** The matchers themselves are asked, so the claim fits whichever client made the call. */
function appClaim(route: string, timelines: Timeline[]): string[] {
  const [name] =
    Object.entries(appClaims).find(([, matcher]) =>
      timelines.every((timeline) => matcher.claim({}, route).judge(timeline, {}).holds),
    ) ?? [];
  return name ? [`await expect(app).${name}(${literal(route)});`] : [];
}

function requestClaims([{ timeline }, again]: Runs, redactor: Redactor): string[] {
  const nameOf = (request: Target): string => redactedMatch(request, redactor).name;
  const arrivals = ({ exchanges }: Timeline, name: string): number =>
    exchanges.filter(({ request }) => nameOf(request) === name).length;
  const matches = timeline.exchanges.map(({ request }) => redactedMatch(request, redactor));
  return [...new Map(matches.map(({ name, match }) => [name, match]))].flatMap(([name, match]) => {
    const times = arrivals(timeline, name);
    const timesAgain = arrivals(again.timeline, name);
    if (timesAgain === 0) return [];
    const received = `await expect(backend).toHaveReceived(${literal(match)}${times === timesAgain ? `, { times: ${times} }` : ''});`;
    const route = routeFor(match);
    return [received, ...(route ? appClaim(route, [timeline, again.timeline]) : [])];
  });
}

export const claimsOf = (runs: Runs, redactor: Redactor): string[] => [
  ...requestClaims(runs, redactor),
  ...screenClaims(runs, redactor),
];

/** A spec that asserts what both runs agree on. */
export function firstSpec(title: string, launch: LaunchOptions, runs: Runs, redactor: Redactor): string {
  const actions = [
    launchSource(launch),
    ...runs[0].done.flatMap((step) => [...stepSource(step), 'await app.idle();']).slice(0, -1),
  ];
  const requests = requestClaims(runs, redactor);
  const paragraphs = [actions, requests.length > 0 ? requests : [noRequests], screenClaims(runs, redactor)];
  const body = paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => `    ${line}\n`).join(''));
  const usesClock = runs[0].done.some(({ type }) => type === 'run-for');
  return [
    `import { app, backend${usesClock ? ', clock' : ''} } from 'backcourt/wdio';\n\n`,
    `describe(${literal(title)}, () => {\n`,
    `  it('${requests.length > 0 ? 'makes its requests and shows its screen' : 'starts'}', async () => {\n`,
    body.join('\n'),
    '  });\n});\n',
  ].join('');
}

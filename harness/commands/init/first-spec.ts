import { withoutHandshakes } from '../../../common/graphql/replies.js';
import { compileMatch, countedFor, unlessUnjudged, type MatchRules } from '../../../server/match/route.js';
import type { Redactor } from '../../../server/record/index.js';
import type { JourneyResult } from '../../journey/journey.js';
import { redactedMatch, routeFor } from '../../journey/match.js';
import { launchSource, literal, stepSource } from '../../journey/source.js';
import type { LaunchOptions } from '../../session/intent.js';
import type { Route, Target } from '../../trace/target.js';
import type { Timeline } from '../../trace/types.js';
import { cacheMatchers } from '../../wdio/matchers/cache.js';
import { outcomeMatchers } from '../../wdio/matchers/outcomes.js';
import { screenClaims } from './screen-claims.js';

/** A claim that none is sent would pass while a timer is about to send one. */
const noRequests = '// No request was seen, so nothing about the network is asserted yet.';

type Runs = [JourneyResult, JourneyResult];

/** Strongest first. No failure is claimed, since it may come of a made-up reply. */
const appClaims = { toHaveDelivered: outcomeMatchers.toHaveDelivered, toHaveFetched: cacheMatchers.toHaveFetched };

/** The matchers themselves are asked, so the claim fits whichever client made the call. */
function appClaim(route: Route, timelines: Timeline[]): string[] {
  const [name] =
    Object.entries(appClaims).find(([, matcher]) =>
      timelines.every((timeline) => unlessUnjudged(() => matcher.claim({}, route).judge(timeline, {}).holds)),
    ) ?? [];
  return name ? [`await expect(app).${name}(${literal(route)});`] : [];
}

function requestClaims([{ timeline }, again]: Runs, redactor: Redactor): string[] {
  const nameOf = (request: Target): string => redactedMatch(request, redactor).name;
  const arrivals = ({ exchanges }: Timeline, name: string, match: MatchRules | string): number => {
    if (typeof match === 'string' || match.graphql === undefined)
      return exchanges.filter(({ request }) => nameOf(request) === name).length;
    // An operation also counts within a batch.
    const fits = compileMatch(match);
    return unlessUnjudged(() => countedFor([match], exchanges).filter(({ request }) => fits(request)).length) ?? 0;
  };
  const matches = withoutHandshakes(timeline.exchanges).map(({ request }) => redactedMatch(request, redactor));
  return [...new Map(matches.map(({ name, match }) => [name, match]))].flatMap(([name, match]) => {
    const times = arrivals(timeline, name, match);
    const timesAgain = arrivals(again.timeline, name, match);
    if (times === 0 || timesAgain === 0) return [];
    const received = `await expect(backend).toHaveReceived(${literal(match)}${times === timesAgain ? `, { times: ${times} }` : ''});`;
    const route = routeFor(match);
    const sends = [timeline, again.timeline].every(({ exchanges }) =>
      exchanges.some(
        ({ request, stream }) => nameOf(request) === name && stream?.messages.some(({ from }) => from === 'app'),
      ),
    );
    return [
      received,
      ...(route ? appClaim(route, [timeline, again.timeline]) : []),
      ...(sends ? [`await expect(app).toHaveSentMessage(${literal(match)});`] : []),
    ];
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

import { groupBy } from '../../common/lists.js';
import type { Match } from '../../server/index.js';
import { compileMatch, unlessUnjudged } from '../../server/match/route.js';
import type { Redactor } from '../../server/record/index.js';
import { redactedMatch, routeFor } from '../journey/match.js';
import type { Allowance, Finding } from '../trace/findings.js';
import { routeOf } from '../trace/target.js';
import type { Timeline } from '../trace/types.js';

type Place = Pick<Allowance, 'host' | 'route'>;

/** So many files of one folder are the pictures of a list, and would bury the steps. */
const manyFiles = 3;

const folderOf = (route: string): string => route.replace(/\/[^/]*\.\w+$/, '/*');

/** Where the requests went that would fail the spec as misses, and that none of `answers` fits. */
export function unansweredPlaces(
  timeline: Timeline,
  findings: Finding[],
  answers: Match[],
  redactor: Redactor,
): Place[] {
  const tests = answers.map(compileMatch);
  const missed = new Set(
    findings.flatMap(({ rule, level, requests }) => (rule === 'unmatched' && level === 'fail' ? requests : [])),
  );
  const routes = new Set<string>();
  const hosts = new Set<string>();
  for (const { unmatched, request } of timeline.requests.flatMap(({ number, arrivals }) =>
    missed.has(number) ? arrivals : [],
  )) {
    if (!unmatched || tests.some((fits) => unlessUnjudged(() => fits(request)))) continue;
    const route = routeFor(redactedMatch(routeOf(request), redactor).match);
    if (typeof route === 'string') routes.add(route);
    else hosts.add(new URL(request.url).hostname);
  }
  const gathered = groupBy([...routes], folderOf).flatMap((same) =>
    same.length < manyFiles ? same : folderOf(same[0]),
  );
  return [...gathered.map((route) => ({ route })), ...[...hosts].map((host) => ({ host }))];
}

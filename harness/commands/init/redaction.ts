import type { MatchRules } from '../../../server/match/route.js';
import type { Redactor } from '../../../server/record/index.js';
import type { JourneyStep } from '../../journey/step.js';
import type { LaunchOptions } from '../../session/intent.js';
import { matchFor, targetOf, type Target } from '../../trace/target.js';

/** What is done to the app. */
export interface Actions {
  launch: LaunchOptions;
  steps: JourneyStep[];
}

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

/** A match for this request, whatever the random ids and secrets in its path are. `name` is the same for equal matches. */
export function redactedMatch(request: Target, redactor: Redactor): { name: string; match: MatchRules | string } {
  const { method } = request;
  const { hostname: host, pathname } = new URL(request.url);
  const path = withoutRandomIds(redactor.path(pathname), pathname);
  const isRoute = typeof path === 'string' && plainPath.test(path);
  const match = isRoute ? `${method} ${host}${path}` : path ? { method, host, path } : matchFor(targetOf(request));
  return { name: JSON.stringify(match), match };
}

/** With a stand-in for each secret that is given to the app. */
export function redactedActions({ launch, steps }: Actions, redactor: Redactor): Actions {
  const extras = Object.entries(launch.extras ?? {}).map(
    ([name, value]) => [name, typeof value === 'string' ? redactor.field(name, value) : value] as const,
  );
  return {
    launch: {
      ...launch,
      ...(launch.extras && { extras: Object.fromEntries(extras) }),
      ...(launch.deepLink && { deepLink: redactor.text(launch.deepLink) }),
    },
    steps: steps.map((step) =>
      step.type === 'type' ? { ...step, text: redactor.field(step.target, step.text) } : step,
    ),
  };
}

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

/** A match for this request, whatever the secrets in its path are. `name` is the same for equal matches. */
export function redactedMatch(request: Target, redactor: Redactor): { name: string; match: MatchRules | string } {
  const { method } = request;
  const { hostname: host, pathname } = new URL(request.url);
  const path = redactor.path(pathname);
  const isRoute = typeof path === 'string' && /^[\w/.~:-]+$/.test(path);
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

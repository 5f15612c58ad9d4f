import type { Redactor } from '../../../server/record/index.js';
import type { JourneyStep } from '../../journey/step.js';
import type { LaunchOptions } from '../../session/intent.js';

/** What is done to the app. */
export interface Actions {
  launch: LaunchOptions;
  steps: JourneyStep[];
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

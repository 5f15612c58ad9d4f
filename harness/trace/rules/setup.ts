import { groupBy } from '../../../common/lists.js';
import { ofType } from '../events.js';
import { nameOf } from '../target.js';
import type { Timeline } from '../types.js';
import { perRequest, type Rule } from './rule.js';

/** A dispatcher that threw has not answered either. */
export const unmatched: Rule = {
  harm: 'The app got an error that the test did not plan, so the test may pass or fail for the wrong reason.',
  fix: 'Add a stub or a fixture for it, or correct the URL in the app.',
  find(timeline) {
    const misses = perRequest(timeline, ({ arrivals }) =>
      arrivals
        .map(({ unmatched, error }) => unmatched ?? error)
        .find(Boolean)
        ?.trim(),
    );
    return groupBy(misses, ({ text }) => text).map((same) => ({
      text: same[0]?.text ?? '',
      requests: same.flatMap(({ requests }) => requests),
    }));
  },
};

const pinning = "the app's certificate pinning refused the mock";

const causes: [RegExp, string][] = [
  [/(SSL|Certificate)\w*Exception.*\b(pin(s|ned|ning)?|fingerprint|thumbprint)\b/is, pinning],
  [/cleartext/i, "the app's cleartext policy forbids http to that host"],
  [/MalformedURLException|ClassCastException|UnknownServiceException|URISyntaxException/, 'its scheme or URL is wrong'],
  [/ConnectException|UnknownHostException|NoRouteToHost|Connection refused/, 'nothing listens at that host and port'],
  [/SSLPeerUnverified|CertificateException|CertPathValidator|pinning/i, "the app refused the mock's certificate"],
  [/SecurityException|EPERM/, 'the app may not use the network'],
];

function wasOffline({ steps }: Timeline, from: number, to: number): boolean {
  const switches = steps.filter(({ type }) => type === 'offline' || type === 'online');
  return switches.some(
    ({ type, at }, index) => type === 'offline' && at <= to && (switches[index + 1]?.at ?? Infinity) >= from,
  );
}

export const neverArrived: Rule = {
  harm: 'The test exercises an error path by accident, and the stub for this call is never used.',
  fix: "Correct the scheme, host or port, or allow cleartext for that host in the app's network security config. For pinning, use a build without it.",
  find: (timeline) => [
    ...[...new Set(ofType(timeline.events, 'pin-refusal').map(({ error }) => error.split('\n')[0]))].map((error) => ({
      text: `A call beside Volley never reached the mock: ${pinning} (${error}).`,
      requests: [],
    })),
    ...perRequest(timeline, (request) => {
      const { error, startedAt, endedAt = Infinity } = request.attempts.at(-1) ?? {};
      if (!error || !startedAt || request.arrivals.length > 0 || wasOffline(timeline, startedAt, endedAt))
        return undefined;
      const cause = causes.find(([pattern]) => pattern.test(error))?.[1];
      return cause && `${nameOf(request)} never reached the mock: ${cause} (${error}).`;
    }),
  ],
};

export const crash: Rule = {
  harm: 'The app closes in front of the user.',
  fix: 'Handle the case at the top of the stack.',
  find: ({ events }) =>
    ofType(events, 'crash').map(({ thread, stack }) => ({
      text: `The app crashed on thread ${thread}: ${stack.trim().split('\n').slice(0, 30).join('\n')}`,
      requests: [],
    })),
};

import { askedForDocumentStub, withoutHandshakes } from '../../../common/graphql/replies.js';
import { groupBy } from '../../../common/lists.js';
import { ofType } from '../events.js';
import { nameOf, targetName } from '../target.js';
import type { Timeline, TimelineRequest } from '../types.js';
import { actsOf, arrivalsOf, sentBy, type Evidence, type Rule } from './rule.js';

/** One piece of evidence for each text that the server put on an exchange, and each place, since only one may be allowed. */
function toldByServer(timeline: Timeline, field: 'unmatched' | 'error'): Evidence[] {
  const all = timeline.requests.flatMap((request) => {
    const told = request.arrivals.filter((exchange) => exchange[field]);
    // Volley's retries go to one place. Another client's interceptor may send each attempt elsewhere.
    return (request.client === 'volley' ? told.slice(0, 1) : told).map((exchange) => ({
      text: exchange[field]?.trim() ?? '',
      request,
      sent: exchange.request,
    }));
  });
  return groupBy(all, ({ text, request, sent }) => [text, ...[request, sent].map(targetName)].join()).map((same) => ({
    text: same[0].text,
    requests: [...new Set(same.map(({ request }) => request))],
    sent: same[0].sent,
  }));
}

/** The server asked for a document in place of saying that it had no stub, and the app has none to send. */
function unsentDocuments({ requests, exchanges, endsAtRest }: Timeline): Evidence[] {
  if (endsAtRest || !exchanges.some(({ stub }) => stub === askedForDocumentStub)) return [];
  const open = new Set(withoutHandshakes(exchanges).filter(({ stub }) => stub === askedForDocumentStub));
  const ended = requests.filter(({ outcome }) => outcome !== 'pending' && outcome !== 'cancelled');
  const unsent = arrivalsOf(ended).filter(({ exchange }) => open.has(exchange));
  return groupBy(unsent, ({ exchange }) => nameOf(exchange.request)).map(([{ request, exchange }]) => ({
    text: `No stub answers ${nameOf(exchange.request)}. Asked for its document, the app sent none. Match it by "hash".`,
    requests: [request],
    sent: exchange.request,
  }));
}

export const unmatched: Rule = {
  needs: 'journal',
  harm: 'The app got an error that the test did not plan, so the test may pass or fail for the wrong reason.',
  fix: 'Add a stub or a fixture for it, or correct the URL in the app.',
  find: (timeline) => [...toldByServer(timeline, 'unmatched'), ...unsentDocuments(timeline)],
};

export const stubError: Rule = {
  needs: 'journal',
  harm: 'The stub did not do what the test meant it to, or a check inside it failed.',
  fix: 'Correct the dispatcher, the template or the pattern. To answer with an error, return a reply with that status.',
  find: (timeline) => toldByServer(timeline, 'error'),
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

function failureToArrive(timeline: Timeline, request: TimelineRequest): Evidence[] {
  const attempt = request.attempts.at(-1);
  if (!attempt?.error || wasOffline(timeline, attempt.startedAt, attempt.endedAt ?? Infinity)) return [];
  const { error, reason } = attempt;
  const isVolley = request.client === 'volley';
  const { arrivals } = reason === 'redirect' && !isVolley ? attempt : request;
  // While the device is online every name resolves, so the app's own Dns or interceptor has refused this one.
  const wasMeant = !isVolley && (request.outcome === 'cancelled' || error.includes('UnknownHostException'));
  const cause = causes.find(([pattern]) => pattern.test(error))?.[1];
  if (!cause || arrivals.length > 0 || wasMeant) return [];
  const sent = sentBy(request, attempt);
  // Libraries make calls of their own through these clients, and a suite that passes with one that fails must stay green.
  const isMild = !isVolley && cause !== pinning;
  return [{ text: `${nameOf(sent)} never reached the mock: ${cause} (${error}).`, requests: [request], sent, isMild }];
}

export const neverArrived: Rule = {
  needs: 'attempts',
  harm: 'The test exercises an error path by accident, and the stub for this call is never used.',
  fix: "Correct the scheme, host or port, or allow cleartext for that host in the app's network security config. For pinning, use a build without it.",
  find: (timeline) => [
    ...[...new Set(ofType(timeline.events, 'pin-refusal').map(({ error }) => error.split('\n')[0]))].map((error) => ({
      text: `A call never reached the mock: ${pinning} (${error}).`,
      requests: [],
    })),
    ...timeline.requests.flatMap((request) => failureToArrive(timeline, request)),
  ],
};

const stackLines = 30;

/** The causes and the device's notes come last, and often say the most. */
function shortened(stack: string): string {
  const lines = stack.trim().split('\n');
  return lines.filter((line, index) => index < stackLines || /^\s*(Caused by|Suppressed): /.test(line)).join('\n');
}

export const crash: Rule = {
  needs: 'process',
  harm: 'The app closes in front of the user.',
  fix: 'Handle the case at the top of the stack.',
  find: ({ events }) =>
    ofType(events, 'crash').map(({ thread, stack }) => ({
      text: `The app crashed on thread ${thread}: ${shortened(stack)}`,
      requests: [],
    })),
};

export const appExit: Rule = {
  needs: 'process',
  harm: 'The app closes in front of the user, and nothing that the test claims after that says anything about it.',
  fix: 'Finish the activity, and leave the process to Android. If the app restarts itself on purpose, allow this rule in that test.',
  find: (timeline) =>
    ofType(timeline.events, 'exit')
      .filter(({ call, at }) => call !== undefined || !actsOf(timeline).findLast((step) => step.at <= at)?.mayKill)
      .map(({ call, stack = '' }) => ({
        text: call
          ? `The app ended its own process with ${call}.\n${stack.trim().split('\n').slice(0, 10).join('\n')}`.trim()
          : "The app's process ended, though the test did not ask for it: it was killed, or crashed in native code.",
        requests: [],
      })),
};

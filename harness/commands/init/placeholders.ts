import type { JournalRequest } from '../../../common/exchange/exchange.js';
import { streamAskedFor } from '../../../common/exchange/stream.js';
import { failedResult, resultsFor } from '../../../common/graphql/replies.js';
import { operationsOf } from '../../../common/graphql/request.js';
import { greyPixel } from '../../../common/picture.js';
import type { Match, Reply } from '../../../server/index.js';
import type { Redactor } from '../../../server/record/index.js';
import { ofType } from '../../trace/events.js';
import { targetOf, type Target } from '../../trace/target.js';
import type { Timeline, TimelineRequest } from '../../trace/types.js';
import { redactedMatch } from '../../journey/match.js';

const picture: Reply = { base64: greyPixel, contentType: 'image/png' };
/** For an app that no made-up body satisfies. It has a path for errors, if nothing else. */
const refusal: Reply = { status: 404, json: { error: 'Put a real reply here.' } };

function candidatesFor(request: TimelineRequest, sent: JournalRequest): Reply[] {
  const stream = streamAskedFor(sent);
  if (stream) return [stream === 'websocket' ? { webSocket: true } : { eventStream: true }];
  if (operationsOf(sent).length > 0)
    return [...[{ data: {} }, failedResult].map((result) => ({ json: resultsFor(sent, result) })), refusal];
  const kind = ofType(request.events, 'request')[0]?.kind ?? '';
  if (/Image/.test(kind) || /\.(png|jpe?g|webp|gif)$/i.test(targetOf(request).url)) return [picture, refusal];
  return /Array/.test(kind) ? [{ json: [] }, { json: {} }, refusal] : [{ json: {} }, { json: [] }, refusal];
}

interface Guess {
  target: Target;
  /** Those that the app has not yet refused. */
  replies: Reply[];
}

/** Made-up replies for the requests that nothing answers. Each is replaced by the next guess until the app takes one. */
export class Placeholders {
  readonly #guesses = new Map<string, Guess>();

  constructor(private readonly redactor: Redactor) {}

  #nameOf(request: Target): string {
    return redactedMatch(request, this.redactor).name;
  }

  stubs(): { request: Match; reply: Reply }[] {
    return [...this.#guesses.values()].map(({ target, replies: [reply = refusal] }) => ({
      request: redactedMatch(target, this.redactor).match,
      reply,
    }));
  }

  /** Learns from one run, and says whether another would go differently. */
  revise(timeline: Timeline): boolean {
    const misses = timeline.requests.flatMap((request) =>
      request.arrivals
        .filter(({ unmatched }) => unmatched)
        .map((miss) => ({ request, sent: miss.request, target: targetOf(miss.request) })),
    );
    const fresh = misses.filter(({ target }) => !this.#guesses.has(this.#nameOf(target)));
    for (const { request, sent, target } of fresh)
      this.#guesses.set(this.#nameOf(target), { target, replies: candidatesFor(request, sent) });
    if (fresh.length > 0) return true;

    const crashed = ofType(timeline.events, 'crash').length > 0;
    // A guess is for the URL that arrived, which an interceptor may have made of the app's.
    const guessFor = (request: TimelineRequest): Guess | undefined =>
      this.#guesses.get(this.#nameOf(request.arrivals.at(-1)?.request ?? request));
    const guessed = timeline.requests.filter((request) => (guessFor(request)?.replies.length ?? 0) > 1);
    const rejected = crashed
      ? guessed.filter(({ arrivals }) => arrivals.length > 0).slice(-1)
      : guessed.filter(({ error }) => error);
    for (const guess of new Set(rejected.map(guessFor))) guess?.replies.shift();
    return rejected.length > 0;
  }
}

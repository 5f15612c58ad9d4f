import { isDeepStrictEqual } from 'node:util';
import type { Exchange } from '../../common/exchange/exchange.js';
import { MockRequest } from '../model/request.js';
import type { MatchRules, Reply, StubDefinition } from '../model/types.js';
import { recordedReply } from './recorded-reply.js';
import { RequestRules } from './request-rules.js';
import { Secrets, type SecretOptions } from './secrets.js';

export interface RecordingOptions extends SecretOptions {
  /** Query parameters, form fields and JSON keys that change from run to run, and are not to be matched on. */
  ignore?: string[];
}

export interface Take {
  /** The fixture file that it belongs in. */
  group: string;
  where: Pick<MatchRules, 'site' | 'host' | 'port'>;
  request: MockRequest;
  /** Unset until the upstream has answered. */
  reply?: Reply;
}

interface Cleaned {
  request: MatchRules;
  reply: Reply;
  secretsKnown: number;
}

/** Requests and their replies in order of arrival, and the stubs that would replay them. */
export class Recording {
  readonly takes: Take[] = [];
  readonly #secrets: Secrets;
  readonly #rules: RequestRules;
  readonly #cleaned = new WeakMap<Take, Cleaned>();

  constructor(options: RecordingOptions) {
    this.#secrets = new Secrets(options);
    this.#rules = new RequestRules(this.#secrets, options.ignore ?? []);
  }

  static of(exchanges: Exchange[]): Recording {
    const recording = new Recording({});
    for (const { request: sent, response, unmatched, error } of exchanges) {
      if (!response || unmatched || error) continue;
      const request = MockRequest.from(sent);
      const headers = { ...response.headers };
      // The journal holds a body as it was before gzip.
      delete headers['content-encoding'];
      const reply = { status: response.status, headers, bytes: response.body };
      recording.takes.push({ group: '', where: { host: request.host }, request, reply });
    }
    return recording;
  }

  get secretCount(): number {
    return this.#secrets.count;
  }

  /** By group. Sorted by path, so that the order in which requests happened to arrive leaves no trace. */
  stubs(): Map<string, StubDefinition[]> {
    const answered = this.takes.filter(({ reply }) => reply);
    // A value may show itself to be secret only when a later request uses it, so all are seen before any is kept.
    for (const take of answered) if (!this.#cleaned.has(take)) this.#clean(take);
    const sequences = new Map<string, { group: string; request: MatchRules; replies: Reply[] }>();
    for (const take of answered) {
      const { request, reply } = this.#clean(take);
      const key = `${request.route?.split(' ')[1] ?? ''} ${JSON.stringify([request, take.group])}`;
      const sequence = sequences.get(key) ?? { group: take.group, request, replies: [] };
      sequences.set(key, sequence);
      sequence.replies.push(reply);
    }
    const groups = new Map<string, StubDefinition[]>();
    for (const [, { group, request, replies }] of [...sequences].sort(([a], [b]) => (a < b ? -1 : 1))) {
      const stubs = groups.get(group) ?? [];
      groups.set(group, stubs);
      stubs.push({ request, reply: folded(replies) });
    }
    return groups;
  }

  #clean(take: Take): Cleaned {
    const secretsKnown = this.#secrets.count;
    const earlier = this.#cleaned.get(take);
    if (earlier?.secretsKnown === secretsKnown) return earlier;
    const request = { ...this.#rules.of(take.request), ...take.where };
    const cleaned = {
      request,
      reply: recordedReply(take.reply as Reply, take.request.method, this.#secrets),
      secretsKnown,
    };
    this.#cleaned.set(take, cleaned);
    return cleaned;
  }
}

/** Equal neighbours become one reply with `times`. The last has none, so it repeats for ever. */
function folded(replies: Reply[]): Reply[] {
  const runs: { reply: Reply; times: number }[] = [];
  for (const reply of replies) {
    const last = runs.at(-1);
    if (last && isDeepStrictEqual(last.reply, reply)) last.times++;
    else runs.push({ reply, times: 1 });
  }
  return runs.map(({ reply, times }, index) => (times > 1 && index < runs.length - 1 ? { ...reply, times } : reply));
}

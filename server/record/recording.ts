import type { Exchange } from '../../common/exchange/exchange.js';
import { asksForDocument } from '../../common/graphql/replies.js';
import { groupBy } from '../../common/lists.js';
import { operationMatcher, type RecordedOperations } from '../fixtures/recorded-operations.js';
import { collapsed } from '../fixtures/recorded.js';
import { MockRequest } from '../model/request.js';
import type { MatchRules, Reply, StubDefinition } from '../model/types.js';
import { journalledReply, recordedReply } from './recorded-reply.js';
import { RequestRules } from './request-rules.js';
import { Secrets, type SecretOptions } from './secrets.js';

export interface RecordingOptions extends SecretOptions {
  /** Query parameters, form fields and JSON keys that change from run to run, and are not to be matched on. */
  ignore?: string[];
}

export interface RecordedExchange {
  /** The fixture file that it belongs in. */
  group: string;
  where: Pick<MatchRules, 'site' | 'host' | 'port'>;
  request: MockRequest;
  /** Unset until the upstream has answered. */
  reply?: Reply;
}

interface Cleaned {
  request: MatchRules;
  operations?: RecordedOperations;
  reply: Reply;
  secretsKnown: number;
}

/** Requests and their replies in order of arrival, and the stubs that would replay them. */
export class Recording {
  readonly exchanges: RecordedExchange[] = [];
  readonly #secrets: Secrets;
  readonly #rules: RequestRules;
  readonly #cleaned = new WeakMap<RecordedExchange, Cleaned>();

  constructor(options: RecordingOptions) {
    this.#secrets = new Secrets(options);
    this.#rules = new RequestRules(this.#secrets, options.ignore ?? []);
  }

  static of(exchanges: Exchange[]): Recording {
    const recording = new Recording({});
    for (const { request: sent, response, unmatched, error } of exchanges) {
      if (!response || unmatched || error) continue;
      const request = MockRequest.from(sent);
      recording.exchanges.push({ group: '', where: { host: request.host }, request, reply: journalledReply(response) });
    }
    return recording;
  }

  get secretCount(): number {
    return this.#secrets.count;
  }

  /** By group. Sorted by path, so that the order in which requests happened to arrive leaves no trace. */
  stubs(): Map<string, StubDefinition[]> {
    // A stub needs no handshake: it answers a hash with a name, and the server asks for the document of any other.
    const answered = this.exchanges.filter(
      ({ request, reply }) =>
        reply && !asksForDocument({ request, response: reply.bytes && { body: reply.bytes as Buffer } }),
    );
    // A value may show itself to be secret only when a later request uses it, so all are seen before any is kept.
    for (const recorded of answered) if (!this.#cleaned.has(recorded)) this.#clean(recorded);
    const cleaned = answered.map((recorded) => ({ ...this.#clean(recorded), group: recorded.group }));
    const matchOf = operationMatcher(
      cleaned.flatMap(({ operations }) => operations ?? []),
      'always',
    );
    const keyed = cleaned.map(({ request: rules, operations, reply, group }) => {
      const request = operations ? { ...rules, graphql: matchOf(operations) } : rules;
      const key = `${request.route?.replace(/^\w+ /, '') ?? ''} ${JSON.stringify([request, group])}`;
      return { key, group, request, reply };
    });
    keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
    const groups = new Map<string, StubDefinition[]>();
    for (const repeats of groupBy(keyed, ({ key }) => key)) {
      const { group, request } = repeats[0];
      const replies = repeats.map(({ reply }) => reply);
      if (!groups.has(group)) groups.set(group, []);
      groups.get(group)?.push({ request, reply: collapsed(replies, 'repeats') });
    }
    return groups;
  }

  #clean(recorded: RecordedExchange): Cleaned {
    const secretsKnown = this.#secrets.count;
    const earlier = this.#cleaned.get(recorded);
    if (earlier?.secretsKnown === secretsKnown) return earlier;
    const request = { ...this.#rules.of(recorded.request), ...recorded.where };
    const reply = recordedReply(recorded.reply as Reply, recorded.request.method, this.#secrets);
    const cleaned = { request, operations: this.#rules.operations(recorded.request), reply, secretsKnown };
    this.#cleaned.set(recorded, cleaned);
    return cleaned;
  }
}

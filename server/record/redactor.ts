import type { Exchange } from '../../common/exchange/exchange.js';
import { MockRequest } from '../model/request.js';
import type { MatchRules } from '../model/types.js';
import { journalledReply, recordedReply } from './recorded-reply.js';
import { RequestRules } from './request-rules.js';
import { Secrets } from './secrets.js';

/** A recording's stand-ins, for whatever else is written from the same traffic. */
export class Redactor extends Secrets {
  readonly #rules = new RequestRules(this, []);

  learn(exchanges: readonly Exchange[]): void {
    for (const { request, response } of exchanges) {
      this.#rules.of(MockRequest.from(request));
      if (response) recordedReply(journalledReply(response), request.method, this);
    }
  }

  /** A rule that any value of its secrets fits. Nothing if it holds none. */
  path(path: string): MatchRules['path'] {
    return path.split('/').some((segment) => this.isIn(segment)) ? this.#rules.path(path) : undefined;
  }
}

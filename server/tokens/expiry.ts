import type { Exchange } from '../../common/exchange/exchange.js';
import { asksForToken, handsOut, tokensIn } from '../../common/secrets/tokens.js';
import * as is from '../../common/shape.js';
import type { MockRequest } from '../model/request.js';
import type { Timers } from '../model/timers.js';
import type { Reply } from '../model/types.js';
import { expiredChallenge } from './guard.js';

export const expiryFields = {
  /** How many requests with a token are served first. */
  after: is.whole(0),
  /** The app's refresh call, if it carries the old token and does not look like one. */
  refreshRoute: is.string,
};

export type ExpiryOptions = is.Optional<typeof expiryFields>;

/** A refusal and a refresh each take this long, as on a network. Calls that were made together then collide. */
const latencyMs = 250;
/** A refresh within a second of another is a storm, so a token that a refresh gave is not refused sooner. */
const shortestLifeMs = 1100;

const isRefresh = ({ token, request }: Exchange): boolean =>
  token ? token.action === 'refresh' : /refresh|renew/i.test(`${request.url} ${request.body.toString()}`);

/** Every token that the app holds expires at one moment, whoever made it. That is when the app next presents one. */
export class Expiry {
  #toServe: number;
  #expiredAt: number | undefined;
  /** By place, the tokens that were in use. A place that is first used afterwards gets the token that it shows then. */
  readonly #inUse = new Map<string, Set<string>>();

  constructor(
    after: number,
    private readonly timers: Timers,
    private readonly exchanges: () => Exchange[],
    private readonly isTokenEndpoint: (request: MockRequest) => boolean,
  ) {
    this.#toServe = after;
  }

  /** Gives the refusal, or nothing when the request may pass. */
  answer(request: MockRequest): Reply | undefined | Promise<undefined> {
    if (this.isTokenEndpoint(request) || asksForToken(request))
      return this.#expiredAt === undefined ? undefined : this.#delay(request);
    const tokens = tokensIn(request);
    if (tokens.length === 0 || this.#toServe-- > 0) return undefined;
    const exchanges = this.exchanges();
    const expiredAt = (this.#expiredAt ??= this.#expire(exchanges));
    for (const { place, value } of tokens) if (!this.#inUse.has(place)) this.#inUse.set(place, new Set([value]));

    const sources = tokens.map((token) => exchanges.findLast((exchange) => handsOut(exchange, token)));
    // A stub may hand out the same token each time, and it is then as good as new.
    const areExpired = tokens.every(({ place, value }, index) => {
      const givenAt = sources[index]?.respondedAt;
      return givenAt === undefined ? this.#inUse.get(place)?.has(value) : givenAt <= expiredAt;
    });
    if (!areExpired) return undefined;
    const refreshedAt = Math.max(...sources.map((source) => (source && isRefresh(source) && source.respondedAt) || 0));
    return { ...expiredChallenge(), delayMs: Math.max(latencyMs, refreshedAt + shortestLifeMs - this.timers.now()) };
  }

  async #delay(request: MockRequest): Promise<undefined> {
    const exchange = this.exchanges().findLast((each) => each.request === request);
    await this.timers.pause(latencyMs, undefined, { exchange });
  }

  #expire(exchanges: Exchange[]): number {
    for (const { place, value } of exchanges.flatMap(({ request }) => tokensIn(request)))
      this.#inUse.set(place, (this.#inUse.get(place) ?? new Set<string>()).add(value));
    return this.timers.now();
  }
}
